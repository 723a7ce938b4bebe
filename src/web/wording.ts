import type { Interval } from "../billing/core/calendar";
import type { Recurrence } from "../billing/core/recurrence";
import type { Component, Discount, UsageComponent } from "../billing/model/catalogue";
import type { EndReason, Item, Subscription } from "../billing/model/subscription";
import { billingCycle, renewsAt } from "../billing/subscriptions/periods";
import { formatDate } from "../i18n/dates";
import { formatAmount, formatNumber } from "../i18n/numbers";
import type { Customer } from "../store/customers/customers";

/** "1 day", "3 days". */
export function plural(value: number, noun: string): string {
  return `${formatNumber(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** A code such as "past_due" as words: "Past due". */
export function words(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll("_", " ");
}

/** The best name that a customer has. */
export function nameOf({ name, email, username }: Pick<Customer, "name" | "email" | "username">): string {
  return name || email || username || "Guest";
}

function every({ unit, every: times }: Interval): string {
  return times === 1 ? `a ${unit}` : `every ${times} ${unit}s`;
}

function howOften(recurrence: Recurrence | null): string {
  if (!recurrence) return "once";
  return every(recurrence) + (recurrence.count === null ? "" : `, ${plural(recurrence.count, "time")}`);
}

function usageRate(component: UsageComponent, currency: string): string {
  if (component.model === "per_unit") return `${formatAmount(component.unitCents, currency)} each`;
  if (component.model === "package")
    return `${formatAmount(component.packageCents, currency)} per ${formatNumber(component.packageSize)}`;
  const tiers = component.tiers.map(({ upTo, unitCents, flatCents }) => {
    const flat = flatCents === 0 ? "" : ` plus ${formatAmount(flatCents, currency)}`;
    return `${formatAmount(unitCents, currency)} each${flat} ${upTo === null ? "beyond" : `up to ${formatNumber(upTo)}`}`;
  });
  return `${tiers.join(", ")}${component.model === "volume" ? " (by volume)" : ""}`;
}

/** What a price's components cost: "$29.00 a month + api_calls at $0.01 each". */
export function pricing({ components }: { components: Component[] }, currency: string): string {
  const parts = components.map((component) =>
    component.type === "fixed"
      ? `${formatAmount(component.amountCents, currency)} ${howOften(component.recurrence)}`
      : `${component.meter} at ${usageRate(component, currency)}`,
  );
  return parts.join(" + ");
}

/** What an item costs: "5 × $18.00 a month". Its quantity multiplies the fees, and not the usage. */
export function itemPricing({ components, quantity }: Item, currency: string): string {
  const times = (component: Component): string =>
    component.type === "fixed" && quantity > 1 ? `${formatNumber(quantity)} × ` : "";
  return components.map((each) => times(each) + pricing({ components: [each] }, currency)).join(" + ");
}

/** An item with its quantity: "Team × 5". */
export function itemName({ name, quantity }: { name: string; quantity: number }): string {
  return quantity === 1 ? name : `${name} × ${formatNumber(quantity)}`;
}

/** What a coupon gives: "20% off for 3 periods". */
export function offer({ discount, periods }: { discount: Discount; periods: number | null }): string {
  const amount =
    "percent" in discount ? `${discount.percent}%` : formatAmount(discount.cents, discount.currency);
  return `${amount} off ${periods === null ? "for ever" : `for ${plural(periods, "period")}`}`;
}

/** Why a subscription ended. */
export const END_REASONS: Record<EndReason, string> = {
  canceled: "It was cancelled",
  completed: "Everything was paid",
  unpaid: "An invoice went unpaid",
  declined: "The first payment was declined",
  abandoned: "The checkout was never paid",
};

/** What comes next for a subscription: "Renews 31 Jan 2027". */
export function outlook(subscription: Subscription): string {
  const { endedAt, cancellation, pause, pendingOn, status, startedAt } = subscription;
  if (endedAt !== null) return `Ended ${formatDate(endedAt)}`;
  if (cancellation) return `Ends ${formatDate(cancellation.at)}`;
  if (pause)
    return pause.until === null
      ? `Paused since ${formatDate(pause.since)}`
      : `Resumes ${formatDate(pause.until)}`;
  if (pendingOn) return pendingOn === "start" ? `Starts ${formatDate(startedAt)}` : "Awaiting payment";
  if (renewsAt(subscription) === null) return "Does not renew";
  return `${status === "trialing" ? "Trial ends" : "Renews"} ${formatDate(billingCycle(subscription).end)}`;
}

/** What a payment method is called. */
export function methodName({ label, gateway }: { label: string | null; gateway: string }): string {
  return label ?? words(gateway);
}
