import {
  type Interval,
  indexAt,
  MONTHLY,
  type Period,
  roughYears,
  sameInterval,
  type Time,
} from "../core/calendar";
import { exact, MAX_CENTS, roundCents, sum } from "../core/money";
import { refuse } from "../core/refusal";
import type { Component, FixedComponent, Plan, Price, UsageComponent } from "../model/catalogue";
import type { Item, RecurringCharge, Subscription, Terms } from "../model/subscription";

/** An item before it has an id. */
export type Offer = Omit<Item, "id"> & { currency: string };

export const MAX_ADD_ONS = 20;

/** So many of a plan, at one of the merchant's prices. */
export function offerOf(plan: Plan, price: Price, quantity: number): Offer {
  const { currency, taxInclusive, components } = price;
  const { name, credits } = plan;
  return { name, planId: plan.id, priceId: price.id, quantity, currency, taxInclusive, components, credits };
}

/** One fee at an amount of its own, with no price from the catalogue behind it. */
export function customPriceOffer(
  charge: Omit<FixedComponent, "type">,
  details: Pick<Offer, "name" | "currency" | "taxInclusive">,
  plan?: Plan,
): Offer {
  return {
    ...details,
    name: plan?.name ?? details.name,
    planId: plan?.id ?? null,
    priceId: null,
    quantity: 1,
    components: [{ type: "fixed", ...charge }],
    credits: plan?.credits ?? [],
  };
}

/** The offer as an item of a subscription in `currency`. */
export function itemOf({ currency: offered, ...item }: Offer, id: number, currency: string): Item {
  if (offered !== currency) {
    refuse(
      "currency_mismatch",
      `The price is in ${offered}, but the subscription is in ${currency}`,
      "priceId",
    );
  }
  return { id, ...item };
}

/** The base item and then the add-ons. */
export function itemsOf({ base, addOns }: Terms): Item[] {
  return [base, ...addOns];
}

/** The item's fees. */
export function fixedComponentsOf({ components }: Pick<Item, "components">): FixedComponent[] {
  return components.filter((component) => component.type === "fixed");
}

/** The item's priced meters. */
export function usageComponentsOf({ components }: Pick<Item, "components">): UsageComponent[] {
  return components.filter((component) => component.type === "usage");
}

function costsNothing(component: Component): boolean {
  if (component.type === "fixed") return component.amountCents === 0;
  if (component.model === "per_unit") return exact(component.unitCents).equals(0);
  if (component.model === "package") return exact(component.packageCents).equals(0);
  return component.tiers.every((tier) => tier.flatCents === 0 && exact(tier.unitCents).equals(0));
}

/** Whether every component of every one of these costs zero. */
export function isFree(priced: Pick<Item, "components">[]): boolean {
  return priced.every(({ components }) => components.every(costsNothing));
}

/** The longest interval among the items' components, or null if none recurs. */
export function longestInterval(items: Pick<Item, "components">[]): Interval | null {
  let longest: Interval | null = null;
  for (const { recurrence } of items.flatMap((item) => item.components)) {
    if (recurrence && (!longest || roughYears(recurrence) > roughYears(longest))) longest = recurrence;
  }
  return longest;
}

/** The length of the subscription's own period. Where nothing recurs, credits renew monthly. */
export function intervalOf(terms: Terms): Interval {
  return longestInterval(itemsOf(terms)) ?? MONTHLY;
}

/** The component that stands for an item's price in the APIs that know only one amount and one interval. */
export function mainComponentOf(item: Item): FixedComponent | null {
  const fixed = fixedComponentsOf(item);
  const longest = longestInterval([{ components: fixed }]);
  return fixed.find(({ recurrence }) => recurrence === longest) ?? null;
}

/** The item's fees, first to be billed at the end of `period`. */
export function recurringChargesOf(item: Item, period: Period): RecurringCharge[] {
  // A free item with no rule would be complete at once, like any one-time fee. It is meant to last.
  const lasting = isFree([item]) && !longestInterval([item]);
  const components = lasting
    ? [{ amountCents: 0, recurrence: { ...MONTHLY, count: null } }]
    : fixedComponentsOf(item);
  return components.map(({ amountCents, recurrence }) => ({
    itemId: item.id,
    amountCents: roundCents(exact(amountCents).mul(item.quantity)),
    recurrence,
    period: { ...period },
    billedUntil: period.end,
    timesBilled: 0,
    finished: false,
    discount: null,
    spans: [],
  }));
}

/** Refuses terms that could not be billed. */
export function checkTerms(terms: Terms): void {
  if (terms.addOns.length > MAX_ADD_ONS) {
    refuse("invalid_request", `A subscription has at most ${MAX_ADD_ONS} add-ons`, "addOns");
  }
  const items = itemsOf(terms);
  const meters = items.flatMap(usageComponentsOf).map(({ meter }) => meter);
  const twice = meters.find((meter, index) => meters.indexOf(meter) !== index);
  if (twice) refuse("invalid_request", `The meter "${twice}" would be priced twice`, "priceId");
  // Half the limit leaves room for tax and usage, so that a renewal cannot fail on its size.
  const feesCents = sum(items, (item) =>
    sum(fixedComponentsOf(item), (charge) => charge.amountCents * item.quantity),
  );
  if (feesCents > MAX_CENTS / 2)
    refuse("amount_too_large", "The price times the quantity is too large to bill exactly", "quantity");
}

/** Whether the fee recurs with the subscription's own period. */
export function isMainCharge(charge: RecurringCharge, terms: Terms): boolean {
  return charge.recurrence !== null && sameInterval(charge.recurrence, intervalOf(terms));
}

/** Whether two fees recur together. */
export function shareInterval(a: RecurringCharge, b: RecurringCharge): boolean {
  return a.recurrence !== null && b.recurrence !== null && sameInterval(a.recurrence, b.recurrence);
}

/** Whether the fee has instalments still to be billed. */
export function owesInstalments({ recurrence, timesBilled }: RecurringCharge): boolean {
  return recurrence !== null && recurrence.count !== null && timesBilled < recurrence.count;
}

/** Whether the fee will be billed again. */
export function billsAgain(charge: RecurringCharge): boolean {
  if (charge.finished) return false;
  return charge.recurrence === null || charge.recurrence.count === null || owesInstalments(charge);
}

/** How many whole periods the fee has been billed beyond the one that is running. */
export function periodsAhead(
  { anchor }: Subscription,
  { recurrence, period, billedUntil }: RecurringCharge,
): number {
  return recurrence ? indexAt(anchor, recurrence, billedUntil) - indexAt(anchor, recurrence, period.end) : 0;
}

/** The period of the longest component, to the end of any time paid ahead. Its end is the next renewal. */
export function currentPeriod(subscription: Subscription): Period {
  const { fees, anchor, skipUntil } = subscription;
  const running = fees.filter((charge) => !charge.finished);
  // After a past date was supplied, the meters are in a period that the fees have yet to be billed for.
  const meters = skipUntil !== null && running.length > 0 ? [] : subscription.meters;
  const candidates = [
    ...(running.length > 0 || meters.length > 0 ? running : fees).map((charge) => ({
      years: charge.recurrence ? roughYears(charge.recurrence) : 0,
      start: charge.period.start,
      end: charge.billedUntil,
    })),
    ...meters.map(({ interval, start, end }) => ({ years: roughYears(interval), start, end })),
  ];
  const [longest] = candidates.sort((a, b) => b.years - a.years || b.end - a.end);
  return longest ? { start: longest.start, end: longest.end } : { start: anchor, end: anchor };
}

/** When the subscription next renews, or null if it will not. */
export function renewsAt(subscription: Subscription): Time | null {
  const { status, cancellation, fees, terms } = subscription;
  if (status === "ended" || cancellation) return null;
  const goesOn = fees.some(billsAgain) || itemsOf(terms).flatMap(usageComponentsOf).length > 0;
  return goesOn ? currentPeriod(subscription).end : null;
}

/** Whether that renewal will come by itself: it does not during a pause, or before a purchase is paid. */
export function willRenew(subscription: Subscription): boolean {
  const { status, pendingOn } = subscription;
  return status !== "paused" && pendingOn !== "purchase" && renewsAt(subscription) !== null;
}

/** Whether the customer may use what they subscribed to. */
export function givesAccess({ status }: Pick<Subscription, "status">): boolean {
  return status === "trialing" || status === "active" || status === "past_due";
}

/** Whether it is trialing or active, and nobody has cancelled it. */
export function isInGoodStanding({ status, cancellation }: Subscription): boolean {
  return (status === "trialing" || status === "active") && cancellation === null;
}

/** Whether it is paid in instalments, or staff have filed it as a payment plan. */
export function isPaymentPlan({ paymentPlan, terms }: Subscription): boolean {
  return paymentPlan || typeof mainComponentOf(terms.base)?.recurrence?.count === "number";
}

/** Whether billing has yet to begin, so that a change costs nothing. */
export function isUnbilled({ status, pendingOn }: Subscription): boolean {
  return status === "trialing" || pendingOn === "start";
}
