import type { Interval, Time } from "../core/calendar";
import type { Coupon } from "./catalogue";
import type { GatewayName } from "./payment-method";
import type { Attributes, Item, Pause } from "./subscription";

/** The date up to which the fees of one interval are paid. */
export type PaidInterval = { interval: Interval; until: Time };

/** How a subscription's first period is paid for. */
export type Opening =
  /**
   * Billed from its start. A customer gets a plan's trial (`planTrialDays`) only once. `trialDays` gives one
   * anyway.
   */
  | { type: "billed"; trialDays?: number; planTrialDays?: number }
  /** Pending until its buyer pays. */
  | { type: "purchase"; token: string; optionId: number; gateway: GatewayName }
  /** Already paid for somewhere else: nothing is charged before `paidUntil`. */
  | {
      type: "carried_over";
      paidUntil: Time;
      /** Intervals that are paid until a date of their own. `paidUntil` is then for the longest of the rest. */
      ownDates?: PaidInterval[];
      /** Where its periods count from, if not from its start. It is kept only if `paidUntil` falls on one. */
      anchor?: Time;
      trialEnd?: Time;
      /** Billing has yet to begin: `paidUntil` is the end of its trial, or a start that is still to come. */
      unbilled?: boolean;
      pause?: Pause;
      /** The billing periods that its coupon has discounted so far. */
      couponPeriods?: number;
      cyclesPaid?: number;
      canceledAt?: Time;
      endedAt?: Time;
      /** It does not renew, though no date of cancellation is known. */
      inactive?: boolean;
      /** Records its events without sending webhooks or emails for them. */
      silent?: boolean;
    };

/** A request for a new subscription. */
export type Signup = {
  customerId: number;
  base: Offer;
  opening: Opening;
  addOns?: Offer[];
  /** Defaults to now. */
  startAt?: Time;
  coupon?: Coupon;
  fixedTaxCents?: number | null;
  ownAmount?: boolean;
  /** Refuses a customer who already has a subscription that has not ended. */
  exclusive?: boolean;
  /** The id that it had in the system it is imported from, which the database keeps unique. */
  importId?: string;
  attributes?: Partial<Attributes>;
};

/** What a new subscription needs to know about the customer's other ones. */
export type CustomerHistory = { liveSubscriptionId: number | null; hadTrial: boolean };

/** An item before it has an id. */
export type Offer = Omit<Item, "id"> & { currency: string };
