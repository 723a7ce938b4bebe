// All that the model remembers. It is plain data, so `structuredClone` copies it.

import type { Books, Coupon, Interval, Line, Metered, Product } from "../history";
import type { Calendar, Span } from "./calendar";
import type { Fraction } from "./fraction";

export type Subscription = {
  /** The clock. It dates documents and charges. */
  now: number;
  /** The time of the last thing that was done. It is behind the clock while downtime is made up for. */
  reached: number;

  startAt: number;
  stage: "before_start" | "trial" | "billing";
  pause: { since: number; until: number | null } | null;
  cancelAt: number | null;
  endedAt: number | null;

  /** The plan and then the add-ons. */
  items: [Item, ...Item[]];
  addOnsEverAdded: number;
  scheduled: { product: Product; quantity: number; at: number } | null;
  /** When a scheduled change last started a new period or moved to a price with fees. */
  lastScheduledAt: number | null;
  /** Goes up with every change and every pause, and when an add-on is cancelled or revoked. */
  version: number;

  calendar: Calendar;
  planPeriod: PlanPeriod;
  /** The fee periods that are not over, with or without fees in them. */
  periods: Period[];
  /** A renewal that is still to be done, although a write-off in the same second may have removed its cause. */
  renewalOwed: number | null;

  coupon: AppliedCoupon | null;
  taxRates: Fraction[];
  card: "none" | "works" | "declined";

  invoices: Invoice[];
  /** While downtime is made up for, the invoices that wait to be charged. */
  uncharged: Invoice[] | null;
  /** During a step back, the invoices that not even the balance may pay yet. */
  heldBack: Invoice[] | null;
  creditNotes: Books["creditNotes"];
  charges: Books["charges"];
  balanceCents: number;

  /** The terms for usage at each time, oldest first. The last are the present ones. */
  terms: Terms[];
  /** Events that are dated after something that downtime has kept from being done. */
  inbox: UsageEvent[];
  /** For a past start, from when each meter takes usage. */
  usageFrom: Map<string, number>;
  openLines: Map<string, MeterLine>;
  closedLines: MeterLine[];
  /** The pools that are not over, whether or not an item still grants to them. */
  pools: Pool[];
};

// Items and periods

export type Item = {
  /** The plan is 0, and add-ons count up from there. */
  id: number;
  product: Product;
  quantity: number;
  fees: Fee[];
  /** When a cancelled add-on ends. */
  endsAt: number | null;
};

/** A fixed component times its item's quantity. A change replaces the fees of the items that it changes. */
export type Fee = {
  itemId: number;
  /** Its place among the item's components. */
  position: number;
  cents: number;
  interval: Interval | null;
  inInstalments: boolean;
  /** How often it is still to be billed. That is Infinity for an ordinary recurring fee. */
  timesLeft: number;
  everBilled: boolean;
  /** The tax that it was last billed with. */
  tax: Tax;
  /** The period that it was last billed for, and up to when. A cancellation can cut that short. */
  period: Period | null;
  billedUntil: number;
  /** A cancellation after downtime has won against its renewal. */
  forgone: boolean;
};

/** A period of the fees on one interval. */
export type Period = Span & {
  interval: Interval;
  /** Whether another fee on that interval joins it. */
  shared: boolean;
  /** Whether it was opened for one instalment alone. */
  own?: true;

  discount: Discount | null;
  /** Of an amount off: what the period has been given so far, and the limit that a change is priced with. */
  givenCents: number;
  limitCents: number;

  /** What stands behind it. Each fund is used up evenly over its own span. */
  funds: (Fund & Span)[];
  /** The funds whose span is over, as they last stood. */
  usedUp: Fund[];
  lowered: boolean;
  /** Whether it only holds funds that a change took, in case that change is undone. */
  setAside?: true;

  /** What was paid elsewhere for the whole period, after its discount. */
  elsewhereCents: Fraction | null;
};

/** Money with its tax. With no invoice, it was paid elsewhere. */
export type Fund = { invoice: Invoice | null; cents: Fraction };

/** Until billing begins, this stands for the time before it. While nothing recurs, it ends at Infinity. */
export type PlanPeriod = {
  interval: Interval | null;
  /** When it became the current one. */
  since: number;
  end: number;
  /** Whether a renewal or closing invoice belongs to it. */
  invoiced: boolean;
  /** Cancelling: while an end after downtime keeps it from beginning, its invoices belong to this earlier one. */
  yieldsTo?: PlanPeriod;
};

// Coupons and tax

export type AppliedCoupon = {
  coupon: Coupon;
  /** How many plan periods have counted as the coupon's, and which ones here. */
  periodsUsed: number;
  counted: Set<PlanPeriod>;
  /** Whether it has discounted its one invoice, or the plan period after its last one has been invoiced. */
  usedUp: boolean;
  discounts: Map<PlanPeriod, Discount>;
};

/** What a coupon gives in one plan period. All that draws on one amount off holds the same object. */
export type Discount = { share: Fraction } | { leftCents: number };

export type Tax = { rates: Fraction[]; inclusive: boolean };

/** Rounded tax by rate. Included tax is apart from tax that is added on top. */
export type Taxes = Map<string, number>;

// Documents

export type DraftLine = Line & {
  itemId: number;
  tax: Tax;
  /** For a fee or unused time: its place in its item, and its period. */
  position?: number;
  period?: Period;
  /** For unused time: whether it may give back time that was paid for elsewhere. */
  reachesElsewhere?: boolean;
  /** For usage or a correction: the line that it bills, and the money that it frees if it is below zero. */
  meterLine?: MeterLine;
  frees?: Fund[];
};

export type Invoice = {
  number: number;
  cause: "renewal" | "change";
  issuedAt: number;
  lines: DraftLine[];
  taxes: Taxes;
  totalCents: number;
  dueCents: number;
  status: Books["invoices"][number]["status"];

  fromBalanceCents: number;
  /** What is left of its card payment, after refunds. */
  onCardCents: number;
  creditedCents: number;
  taxesReturned: Taxes;

  /** Null unless it is being collected. The days of its retries count from `overdueAt`. */
  collection: { overdueAt: number; overdue: boolean; retries: number } | null;
  /** For a change of plan or seats, the way back. */
  planChange: PlanChange | null;
};

export type PlanChange = {
  from: Item;
  to: Item;
  /** False once the terms from before an earlier change have returned. */
  canUndo: boolean;
  /** If it started a new period, how things stood before. */
  interrupted: Interrupted | null;
};

export type Interrupted = {
  /** The version that the change made. */
  version: number;
  items: Item[];
  calendar: Calendar;
  planPeriod: PlanPeriod;
  coupon: { applied: AppliedCoupon; was: Pick<AppliedCoupon, "periodsUsed" | "usedUp"> } | null;
  /** Each period, what it was like, and the funds that the change took from it. */
  periods: { period: Period; was: Pick<Period, "shared" | "givenCents" | "elsewhereCents">; taken: Period }[];
  pools: { pool: Pool; keptBy: number[] }[];
  /** The terms that the change brought, which say what it carried. */
  terms: Terms;
};

// Usage

export type UsageEvent = { meter: string; units: Fraction; timestamp: number };

/** A stretch of time with no renewal, change or pause in it. The order of its events makes no difference. */
export type Terms = {
  from: number;
  /** The meters with a price or an allowance. There are none while the subscription is not running. */
  meters: Set<string>;
  lines: Map<string, MeterLine>;
  grants: Grant[];
  /** The units that are carried as these terms begin, and earlier carries that are undone then. */
  carries: Carry[];
  undone: { carry: Carry; backTo: Pool }[];
  events: UsageEvent[];
};

/** A meter's usage at one price, within one of its periods. */
export type MeterLine = Span & {
  itemId: number;
  price: Metered;
  taxInclusive: boolean;
  /** Its period. A change can begin the line after the start, and close it before the end. */
  periodStart: number;
  periodEnd: number;
  /** Its place among the lines, in the order in which they began. */
  order: number;
  hasUsage: boolean;
  /** What its overage costs, with all the events that are known. */
  cents: number;
  billed: {
    cents: number;
    discountCents: number;
    discount: Discount | null;
    tax: Tax;
    invoices: Set<Invoice>;
  } | null;
};

export type Pool = Span & {
  meter: string;
  /** The name of its interval, or of the trial, or of the item that grants it once. */
  name: string;
  interval: Interval | null;
  /** The add-ons that kept it through a change that started a new period. No other item joins it. */
  keptBy: number[];
  spent: Fraction;
};

export type Grant = { itemId: number; pool: Pool; units: Fraction };

export type Carry = {
  from: Pool;
  granted: Fraction;
  elapsed: Fraction;
  /** Which of the pool's spent units are looked at, and whether they stay in it. */
  takes: "all" | "up_to_granted" | "up_to_granted_and_removes";
  into: Pool[];
};
