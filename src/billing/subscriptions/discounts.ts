// How a coupon is given out: once for each plan period, across all of that period's invoices.

import type { Time } from "../core/calendar";
import { deepEqual } from "../core/plain";
import type { Reduction } from "../invoicing/discount";
import type { PeriodDiscount } from "../model/billed-period";
import { takeSerial } from "../model/draft";
import type { Subscription, Terms } from "../model/subscription";

/** Late usage can draw on an amount off for 35 days, which is that many periods of a daily plan. */
const AMOUNTS_KEPT = 40;

/** Whether the coupon discounts one invoice, and not a whole period. Format 1 did not store the duration. */
export function isOnce({ duration, periods }: NonNullable<Terms["coupon"]>): boolean {
  return duration ? duration === "once" : periods === 1;
}

/** What is left of an amount off. It is below zero if a change has been promised more than there was. */
export function amountLeft({ amountsOff }: Pick<Subscription, "amountsOff">, amountOffId: number): number {
  return amountsOff.find(({ id }) => id === amountOffId)?.leftCents ?? 0;
}

/** Takes `cents` out of an amount off, or with a negative number puts them back. A percentage is never used up. */
export function useDiscount(
  subscription: Subscription,
  discount: PeriodDiscount | null | undefined,
  cents: number,
): void {
  if (!discount || "percent" in discount || cents === 0) return;
  const { amountOffId } = discount;
  const changed = { id: amountOffId, leftCents: amountLeft(subscription, amountOffId) - cents };
  const inUse = subscription.billed.map((period) => period.discount);
  subscription.amountsOff = [...subscription.amountsOff.filter(({ id }) => id !== amountOffId), changed]
    .filter(({ leftCents }) => leftCents !== 0)
    .filter(
      ({ id }, index, all) =>
        all.length - index <= AMOUNTS_KEPT || inUse.some((used) => deepEqual(used, { amountOffId: id })),
    );
}

/** What the discount can take off an invoice now. */
export function reductionOf(subscription: Subscription, discount: PeriodDiscount | null): Reduction | null {
  if (!discount || "percent" in discount) return discount;
  return { cents: Math.max(0, amountLeft(subscription, discount.amountOffId)) };
}

/** The whole of a coupon's discount, for one period. */
export function wholeDiscount(subscription: Subscription, discount: Reduction): PeriodDiscount {
  if ("percent" in discount) return { percent: discount.percent };
  const fresh = { amountOffId: takeSerial(subscription) };
  useDiscount(subscription, fresh, -discount.cents);
  return fresh;
}

/** The discount of a plan period that has yet to be invoiced, if the coupon has a period left. */
export function newDiscount(subscription: Subscription): PeriodDiscount | null {
  const { coupon } = subscription.terms;
  if (!coupon || subscription.couponPeriods >= (coupon.periods ?? Infinity)) return null;
  return wholeDiscount(subscription, coupon.discount);
}

/** Starts a plan period at `at`. One that was billed ahead already has its discount, and has been counted. */
export function openPlanPeriod(subscription: Subscription, at: Time): void {
  const { coupon } = subscription.terms;
  const ahead = subscription.billed.find(({ counted, start }) => counted && start === at);
  subscription.periodInvoiced = ahead !== undefined;
  if (!ahead) subscription.periodDiscount = newDiscount(subscription);
  else subscription.periodDiscount = coupon && !isOnce(coupon) ? (ahead.discount ?? null) : null;
}

/** Notes that a renewal or closing invoice has been issued. The first in a plan period uses up one of the coupon's. */
export function countInvoice(subscription: Subscription): void {
  const { coupon } = subscription.terms;
  if (coupon && !subscription.periodInvoiced) subscription.couponPeriods += 1;
  if (coupon && isOnce(coupon)) {
    subscription.couponPeriods ||= 1;
    subscription.periodDiscount = null;
  }
  subscription.periodInvoiced = true;
}

/** Gives the coupon back the period of an invoice that was voided because its charge was declined. */
export function uncountPeriod(subscription: Subscription): void {
  subscription.couponPeriods = Math.max(0, subscription.couponPeriods - 1);
}
