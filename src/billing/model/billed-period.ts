import type { Interval, Period, Time } from "../core/calendar";
import type { Decimal } from "../core/money";
import type { Taxation } from "./tax";

/** A percentage, or the amount off of one plan period, which is in the subscription's `amountsOff`. */
export type PeriodDiscount = { percent: Decimal } | { amountOffId: number };

/** A fee as it was billed in one period. */
export type BilledFee = {
  itemId: number;
  component: number;
  /** For the whole period, before any discount. */
  amountCents: number;
  taxation: Taxation;
  /** The period's end, or earlier if a cancellation cut the billing short. */
  until: Time;
};

/** Money from one invoice that stands behind a stretch of time. It is used up evenly over that time. */
export type Fund = Period & {
  invoiceId: number;
  /** Exact, and with tax. */
  cents: Decimal;
  /** What was left of the invoice when `cents` was worked out. The fund rises and falls with that. */
  standingCents: number;
};

/** One period of one interval: the fees that were billed for it, and the money behind them. */
export type BilledPeriod = Period & {
  interval: Interval;
  /** More than one only for a run of periods that were paid ahead elsewhere. */
  count: number;
  /** How many whole periods it is worth, if a renewal date that was set by hand has made that other than one. */
  worth?: Decimal;
  /** The currency that it was billed in, if the subscription's has been changed since. */
  currency?: string;
  fees: BilledFee[];
  funds: Fund[];
  discount?: PeriodDiscount;
  /** Of an amount off: what the period has been given, and the most that its whole fees may share out. */
  amountOff?: { givenCents: number; limitCents: number };
  /** What one whole period was paid for elsewhere, after discount and without any tax on top. */
  floorCents?: Decimal;
  /** Its funds have been lowered by a refund, a credit note, a void or a write-off. */
  lowered?: true;
  /** No other fee joins it, because it is off the calendar that the anchor now gives. */
  closed?: true;
  /** It is a plan period that was billed ahead, and has been counted as one of the coupon's. */
  counted?: true;
};
