import { isPaymentPlan } from "../../billing/catalogue/items";
import type { Interval, Time } from "../../billing/core/calendar";
import { currentPriceOf } from "../../billing/subscriptions/changes/custom-price";
import { isInGoodStanding } from "../../billing/subscriptions/status";
import { splitTax } from "../../billing/tax/taxation";
import type { BackOfficeView } from "../../store/subscriptions/back-office-views";

export const TYPES = ["subscription", "payment plan"] as const;
export const INTERVAL_TYPES = ["year", "month", "day"] as const;

/** A subscription's attributes under this API's names, with times as numbers and amounts in minor units. */
export type Attributes = {
  brand: string | null;
  type: (typeof TYPES)[number];
  is_active: boolean;
  start_date: Time;
  paid_until: Time | null;
  canceled_on: Time | null;
  note: string | null;
  total_price: number;
  tax: number;
  currency: string;
  interval_type: (typeof INTERVAL_TYPES)[number] | null;
  interval_count: number | null;
  total_cycles_due: number | null;
  total_cycles_paid: number;
};

/** The records that a subscription points to. */
export type Links = Record<"product" | "user" | "order" | "paymentMethod", number | null>;

function intervalAttributes(
  interval: Interval | undefined,
): Pick<Attributes, "interval_type" | "interval_count"> {
  if (!interval) return { interval_type: null, interval_count: null };
  return interval.unit === "week"
    ? { interval_type: "day", interval_count: 7 * interval.every }
    : { interval_type: interval.unit, interval_count: interval.every };
}

/** What a document shows of a subscription, and what an update is compared with. */
export function attributesOf(view: BackOfficeView): Attributes {
  const { subscription } = view;
  const { amountCents, interval, instalments, currency } = currentPriceOf(subscription);
  const { netCents, taxCents } = splitTax(view, amountCents);
  return {
    brand: subscription.brand,
    type: isPaymentPlan(subscription) ? "payment plan" : "subscription",
    is_active: isInGoodStanding(subscription),
    start_date: subscription.startedAt,
    paid_until: subscription.paidUntil,
    canceled_on: subscription.cancellation?.requestedAt ?? null,
    note: subscription.note,
    total_price: netCents,
    tax: taxCents,
    currency,
    ...intervalAttributes(interval),
    total_cycles_due: instalments ?? subscription.cyclesDue,
    total_cycles_paid: subscription.cyclesPaid,
  };
}

/** The ids of the records that a subscription points to. */
export function linksOf({ subscription, methodId }: BackOfficeView): Links {
  const { terms, customerId, orderId } = subscription;
  return { product: terms.base.planId, user: customerId, order: orderId, paymentMethod: methodId };
}
