import type { Interval, Period, Time } from "../core/calendar";
import { DAY } from "../core/calendar";
import type { Decimal } from "../core/money";
import type { PeriodDiscount } from "./billed-period";
import type { UsageModel } from "./catalogue";
import type { Taxation } from "./tax";

export type UsagePricing = UsageModel & { taxInclusive: boolean };

/** The allowances of one meter that share a period. An item that grants once has a pool of its own. */
export type Pool = {
  id: number;
  /** What its items grant now. */
  units: Decimal;
  /** The part of that which the plan grants. */
  planUnits?: Decimal;
  /** Null in a trial, and for an item that grants once. */
  interval: Interval | null;
  /** Null for an item that grants once. */
  period: Period | null;
  /** Set if only these items may grant to it. */
  itemIds?: number[];
  /** No item grants to it now. It is kept so that what was spent stays spent. */
  idle?: true;
  /** A change ended it early. It is kept in case that change is undone. */
  retired?: true;
};

/** Spent units that a change takes from some pools and counts as spent in others. */
export type Carry = {
  /** From each: what has been spent, up to `upTo`, less the `free` units. */
  from: { poolId: number; upTo: Decimal | null; free: Decimal; roundUp: boolean }[];
  /** Filled in order. The last takes whatever does not fit. */
  to: Pick<Pool, "id" | "units">[];
};

/** What usage has come to so far: the units spent from each pool, and the totals of the invoice line. */
export type Tally = { spent: Record<number, Decimal>; used: Decimal; overage: Decimal };

/** The item that prices a meter, and the period that it is priced for. */
export type MeterCycle = Period & { interval: Interval; itemId: number; priceId: number | null };

/**
 * A length of time in which a meter's price and pools do not change. The order of its events therefore makes no
 * difference, and one total is all that has to be stored for it.
 */
export type UsageWindow = {
  meter: string;
  /** Identifies it. Windows that start in the same second are a millisecond apart. */
  start: Time;
  end: Time;
  /** Null if its usage costs nothing. */
  pricing: UsagePricing | null;
  cycle: MeterCycle | null;
  /** The start of the first window of its invoice line. The windows of one line are priced as one total. */
  line: Time;
  /** In the order that usage draws on them. */
  pools: Pool[];
  /** Applied as it opens. */
  carries: Carry[];
  /** What earlier windows had come to when they were last added up. */
  opening: Tally;
  /** The subscription has no price or allowance for the meter, so the window takes no usage. */
  dormant?: true;
  /**
   * Set only inside a decision, between a change of calendar and the window that follows from it. If the meter's
   * period `restarts`, no line that is closed can be taken up again.
   */
  handover?: Pick<UsageWindow, "pools" | "carries" | "cycle"> & { endsLine: boolean; restarts?: boolean };
};

/** What a line of usage was billed with, which its corrections use too. */
export type UsageBilling = {
  taxation: Taxation;
  discount: PeriodDiscount | null;
  discountCents: number;
  /** For a line that was billed in format 1 with an amount off: the most of that amount which it can take. */
  mostOffCents?: number;
  invoiceIds: number[];
};

/** A window's running total. The last window of a line also records how the line was billed. */
export type UsageTotal = UsageWindow & {
  quantity: Decimal;
  events: number;
  /** The count of events when it was last added up; -1 if it never was. */
  billedEvents: number;
  billedCents: number;
  billing: UsageBilling | null;
};

/** How old an event may be when it arrives. */
export const MAX_EVENT_AGE: number = 35 * DAY;
