// The language in which a subscription's history is told to both the engine and the reference model.
// Times are milliseconds since 1970 in whole seconds, and money is in cents of one currency.

export type Interval = { unit: "day" | "week" | "month" | "year"; every: number };

/** An exact decimal, such as "0.015". */
export type Decimal = string;

/** `upTo` is null on the last tier. */
export type Tier = { upTo: Decimal | null; unitCents: Decimal; flatCents: number };

/** A fee with no interval is a one-time fee, and one with a `count` is in instalments. */
export type Fee = { type: "fee"; cents: number; interval: Interval | null; count: number | null };

export type Metered = { type: "usage"; meter: string; interval: Interval } & (
  | { model: "per_unit"; unitCents: Decimal }
  | { model: "package"; packageCents: Decimal; packageSize: Decimal }
  | { model: "graduated" | "volume"; tiers: Tier[] }
);

/** A plan with one price. Products with the same `id` are the same price. */
export type Product = {
  id: number;
  components: (Fee | Metered)[];
  taxInclusive: boolean;
  allowances: { meter: string; units: Decimal }[];
};

/** `periods` is null for ever. */
export type Coupon = ({ percent: Decimal } | { cents: number }) & { periods: number | "once" | null };

export type Signup = {
  at: number;
  plan: Product;
  quantity: number;
  addOns: Product[];
  coupon: Coupon | null;
  /** Percentages, all of which apply to the customer. Equal percentages are the same rate. */
  taxRates: Decimal[];
  /** Whether the customer has a card. It works until a `card` step says otherwise. */
  hasCard: boolean;
  trialDays: number;
  /** A start in the past or the future. Null is `at`. */
  startAt: number | null;
  /** An import: it started at `startAt`, has no trial, and is paid until a time after `at`. */
  imported: { paidUntil: number; couponPeriodsUsed: number } | null;
};

/** `addOn` is a position among the present add-ons, and `invoice` a position among all invoices. Both count from 0. */
export type Step =
  /** Moves the clock, and does all that falls due on the way, each at its own time. */
  | { type: "advance"; to: number }
  /**
   * Moves the clock while Perennial is down, which happens only while the card works and nothing is owed. What is
   * billed afterwards is issued at the later time. Only `use`, `cancel`, `end` or `advance` follows it, and the
   * billing run is back straight after a `cancel` or an `end`.
   */
  | { type: "sleep"; to: number }
  | { type: "change"; plan: Product | null; quantity: number | null; when: "now" | "period_end" }
  | { type: "add"; product: Product; quantity: number }
  | { type: "cancel_add_on"; addOn: number; when: "now" | "period_end" }
  | { type: "revoke_add_on"; addOn: number }
  | { type: "cancel" }
  | { type: "revoke" }
  | { type: "end"; prorate: boolean }
  | { type: "pause"; until: number | null }
  | { type: "unpause" }
  /** Applies another coupon, or with null takes the present one off. */
  | { type: "coupon"; coupon: Coupon | null }
  | { type: "use"; meter: string; units: Decimal; timestamp: number }
  /** The same card works, or is declined softly, from now on. Nothing is tried because of this step. */
  | { type: "card"; works: boolean }
  /** The subscription takes the new rates up at once. */
  | { type: "tax"; rates: Decimal[] }
  /** Refunds the invoice's successful card payment, at once. Null is all that can be refunded. */
  | { type: "refund"; invoice: number; cents: number | null }
  | { type: "credit"; invoice: number; cents: number | null }
  | { type: "void"; invoice: number };

export type Line = {
  kind: "recurring" | "one_time" | "proration" | "unused_time" | "usage" | "usage_correction";
  amountCents: number;
  discountCents: number;
  start: number;
  end: number;
};

/** All that is compared after each step. */
export type Books = {
  status: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
  endedAt: number | null;
  cancelAt: number | null;
  /** The plan and then the add-ons. */
  items: { productId: number; quantity: number }[];
  invoices: {
    issuedAt: number;
    lines: Line[];
    taxCents: number;
    totalCents: number;
    dueCents: number;
    status: "open" | "paid" | "void" | "uncollectible";
  }[];
  /** In order. `taxCents` is given for a refund's, the merchant's and a write-off's, and is otherwise null. */
  creditNotes: { invoice: number; issuedAt: number; totalCents: number; taxCents: number | null }[];
  /** Every attempt on the card, in order. */
  charges: { invoice: number; at: number; cents: number; succeeded: boolean }[];
  balanceCents: number;
  /** What remains on each meter on which an item has an allowance. Empty while there is no access. */
  remaining: Record<string, number>;
  /** Rounded. Null while the subscription does not count. */
  mrrCents: number | null;
};

/** One subscription, made by a merchant with the default settings. Every step is the merchant's own request. */
export type Biller = {
  /** Returns false, and changes nothing, if the rules refuse the step. */
  apply(step: Step): boolean;
  books(): Books;
};
