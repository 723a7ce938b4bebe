import type { Interval, Period, Time } from "../core/calendar";
import type { Decimal } from "../core/money";
import type { Recurrence } from "../core/recurrence";
import type { BilledPeriod, PeriodDiscount } from "./billed-period";
import type { Allowance, Component, Coupon, FeatureGrant } from "./catalogue";
import type { LostCharge } from "./payment";
import type { UsageWindow } from "./usage";
export const STATUSES = ["pending", "trialing", "active", "past_due", "paused", "ended"] as const;
export type Status = (typeof STATUSES)[number];

/** Who asked for a change. `name` is a key's name or a token's subject. */
export type Actor =
  | { type: "key" | "staff" | "system"; name: string | null }
  | { type: "customer"; name: string | null; customerId: number };

export const SYSTEM: Actor = { type: "system", name: null };

/** A customer may act only on their own records. Keys and staff are limited by permissions instead. */
export function mayActOn(actor: Actor, { customerId }: { customerId: number }): boolean {
  return actor.type !== "customer" || actor.customerId === customerId;
}

/** One thing that is sold. Prices never change, so an item carries a copy of its own. */
export type Item = Readonly<{
  id: number;
  name: string;
  planId: number | null;
  /** Null when the item has a custom price. */
  priceId: number | null;
  quantity: number;
  taxInclusive: boolean;
  components: Component[];
  credits: Allowance[];
}>;

/** What was agreed. Every change to it makes a new version. */
export type Terms = {
  currency: string;
  base: Item;
  addOns: readonly Item[];
  /** Replaces the plan's whole list of features. */
  featureOverrides: FeatureGrant[] | null;
  coupon: (Pick<Coupon, "id" | "code" | "discount" | "periods"> & Partial<Pick<Coupon, "duration">>) | null;
  /** A set amount of tax each period, in place of the merchant's rates. */
  fixedTaxCents: number | null;
  /** Whether the customer chose the amount, and so may change it. */
  ownAmount: boolean;
};

export type Version = {
  subscriptionId: number;
  number: number;
  terms: Terms;
  reason: "created" | "features" | "price" | "change" | "add_on" | "coupon" | "amendment";
  actor: Actor;
  createdAt: Time;
};

/** One fixed component of an item, and how far it has been billed. A one-time fee is one with no recurrence. */
export type RecurringCharge = {
  itemId: number;
  /** Its position among the item's fixed components. */
  component: number;
  /** For the item's whole quantity. */
  amountCents: number;
  recurrence: Recurrence | null;
  period: Period;
  /** When it is next billed: the period's end, or later if paid ahead. */
  billedUntil: Time;
  timesBilled: number;
  /** True once a one-time fee has been billed, or the period of the last instalment is over. */
  finished: boolean;
};

/** An interval's own calendar, as after a pause: the period that was running, and the anchor of those that follow. */
export type ResumedPeriod = Period & { interval: Interval; anchor: Time };

export type Cancellation = { at: Time; requestedAt: Time; byCustomer: boolean };

export type Pause = { since: Time; until: Time | null };

export type EndReason = "canceled" | "completed" | "unpaid" | "declined" | "abandoned";

/** A checkout, which is pending until its buyer has paid. */
export type Purchase = {
  token: string;
  optionId: number;
  /** Whether the buyer has been sent to pay. */
  selected: boolean;
  completedAt: Time | null;
};

/** Details that the merchant keeps on a subscription. Changing them makes no new version. */
export type Attributes = {
  /** Null follows the customer's default. */
  paymentMethodId: number | null;
  notifyOnRenewal: boolean;
  brand: string | null;
  note: string | null;
  metadata: Record<string, unknown>;
  orderId: number | null;
  /** The campaign that payments go to; 0 is whichever is running, null is none. */
  campaignId: number | null;
  /** Whether staff have marked it as a payment plan. `cyclesDue` is the number of cycles that they entered. */
  paymentPlan: boolean;
  cyclesDue: number | null;
};

export type Subscription = Attributes & {
  id: number;
  customerId: number;
  importId: string | null;
  /** Counts commits. */
  revision: number;
  /** Counts changes of terms. */
  versionNumber: number;
  /** Changed only in subscriptions/status.ts. */
  readonly status: Status;
  pendingOn: "start" | "payment" | "purchase" | null;
  terms: Terms;
  scheduledChange: { at: Time; base: Item } | null;
  cancellation: Cancellation | null;
  addOnCancellations: (Cancellation & { itemId: number })[];
  /** The latest add-ons to have ended, so that a late revoke can be told why it fails. */
  endedAddOnIds: number[];
  pause: Pause | null;
  purchase: Purchase | null;

  /** The time that periods count from. Changed only in subscriptions/anchor.ts. */
  readonly anchor: Time;
  /** Takes the place of `anchor` for the intervals that have a calendar of their own. */
  readonly resumed: ResumedPeriod[];
  /** Set when someone supplied a past renewal date: the periods before this time are skipped. */
  skipUntil: Time | null;
  /** One for each fixed component of each item. */
  fees: RecurringCharge[];
  /** The periods that have been billed in advance and are not over. */
  billed: BilledPeriod[];
  /** The open window of each meter. */
  meters: UsageWindow[];
  /** The pauses that late usage could still be dated in. */
  pastPauses: Period[];
  /** Plan periods invoiced since the coupon was applied. */
  couponPeriods: number;
  /** Whether the current plan period is among them, or was invoiced before the coupon came. */
  periodInvoiced: boolean;
  /** The discount of the next invoice in this plan period. */
  periodDiscount: PeriodDiscount | null;
  /** What is left of recent periods' amounts off. One that is not listed has nothing left. */
  amountsOff: { id: number; leftCents: number }[];
  /** The last id given to an amount off or an allowance pool. */
  serial: number;
  /** Counts changes of items and of the calendar, so that the undo of one can tell whether any came after. */
  changes: number;
  /** The changes, by that count, that a return to an earlier plan has already undone. */
  reverted: { from: number; to: number } | null;
  /** Set if it was read from an earlier format, so that the next commit writes all of it. */
  upgraded?: true;

  startedAt: Time;
  trialEnd: Time | null;
  /** Changed only in subscriptions/paid-until.ts. */
  readonly paidUntil: Time | null;
  /** The end of the last period that was invoiced here. */
  invoicedUntil: Time | null;
  cyclesPaid: number;
  /** The expiry of a card that the customer has been given notice of. */
  expiryNoticeFor: Time | null;
  /** The latest payment, if it failed. */
  failure: { paymentId: number; at: Time } | null;
  /** Charges that are waiting for their invoices to be issued again. */
  lostCharges?: LostCharge[];
  /** The renewal that the customer has been given notice of. */
  noticeFor: Time | null;
  lastNotified: Time | null;
  /** Its exact share of MRR in minor units, or null while it does not count. */
  mrr: Decimal | null;

  endedAt: Time | null;
  endReason: EndReason | null;
  /** Its state before an ended subscription was renewed. It is restored if that charge is declined. */
  revivedFrom?: Pick<
    Subscription,
    "endedAt" | "endReason" | "cancellation" | "anchor" | "paidUntil" | "invoicedUntil"
  >;
  deletedAt: Time | null;
  createdAt: Time;
  updatedAt: Time;
};
