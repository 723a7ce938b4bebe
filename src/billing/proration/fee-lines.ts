import type Fraction from "fraction.js";
import { itemsOf, MAX_ADD_ONS } from "../catalogue/items";
import type { Period, Time } from "../core/calendar";
import { roundCents } from "../core/money";
import { lineOf } from "../invoicing/lines";
import type { BilledFee, BilledPeriod } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Line, LineDetails } from "../model/invoice";
import type { Item, RecurringCharge } from "../model/subscription";
import { billingCutoff } from "../subscriptions/periods";
import { taxationOf } from "../tax/taxation";
import { shareOf } from "./billed-periods";

/** A line for a fee. `rank` puts it in the order of the items and their components. */
export type FeeLine = { line: Line; rank: number; period: BilledPeriod | null };

/** No item has as many components as this. */
const RANKS_PER_ITEM = 1000;

/** The position of a component that comes after those of every item. */
export const AFTER_ALL_FEES: number = RANKS_PER_ITEM * (MAX_ADD_ONS + 1);

type Fee = Pick<BilledFee, "itemId" | "component" | "amountCents">;

/** The fee's place in the order of the items and their components. */
export function rankOf(items: Item[], { itemId, component }: Fee): number {
  return items.findIndex(({ id }) => id === itemId) * RANKS_PER_ITEM + component;
}

/** What a line says about a fee of one of these items. */
export function detailsOf(items: Item[], fee: Fee, kind: LineDetails["kind"]): LineDetails {
  const item = items.find(({ id }) => id === fee.itemId);
  if (!item) throw new Error(`A fee was billed for item ${fee.itemId}, which the terms do not have`);
  const { id: itemId, name, quantity, priceId } = item;
  const unitAmountCents = fee.amountCents % quantity === 0 ? String(fee.amountCents / quantity) : undefined;
  return { kind, name, itemId, priceId: priceId ?? undefined, quantity: String(quantity), unitAmountCents };
}

/** The record of a fee that is billed now for this period, up to any cancellation. */
export function billedFeeOf(
  draft: Draft,
  { itemId, component, amountCents }: RecurringCharge,
  { end }: Period,
): BilledFee {
  const { subscription } = draft;
  const taxInclusive = itemsOf(subscription.terms).some(
    ({ id, taxInclusive }) => id === itemId && taxInclusive,
  );
  const until = Math.min(end, billingCutoff(subscription, itemId));
  return { itemId, component, amountCents, taxation: taxationOf(draft, taxInclusive), until };
}

/** The line for part of a period. The fee is discounted as a whole by `offCents`, and then prorated. */
export function prorationLine(
  items: Item[],
  period: BilledPeriod,
  fee: BilledFee,
  offCents: number,
  from: Time,
): FeeLine {
  const share = shareOf(period, from, fee.until);
  const time = { start: Math.max(from, period.start), end: fee.until };
  const line = lineOf(
    detailsOf(items, fee, "proration"),
    time,
    roundCents(share.mul(fee.amountCents)),
    fee.taxation,
  );
  line.discountCents = line.amountCents - roundCents(share.mul(fee.amountCents - offCents));
  return { line, rank: rankOf(items, fee), period };
}

/** The line that gives back `netCents` for a fee's time from `from` on. */
export function unusedLine(
  items: Item[],
  period: BilledPeriod,
  fee: BilledFee,
  netCents: Fraction,
  from: Time,
): FeeLine {
  const time = { start: Math.max(from, period.start), end: fee.until };
  const line = lineOf(detailsOf(items, fee, "unused_time"), time, roundCents(netCents.neg()), fee.taxation);
  return { line, rank: rankOf(items, fee), period };
}

/** The line that bills a fee whole: for a period, as an instalment, or once. */
export function wholeLine(
  items: Item[],
  charge: RecurringCharge,
  fee: BilledFee,
  time: Period,
  period: BilledPeriod | null,
): FeeLine {
  const details = detailsOf(items, fee, charge.recurrence ? "recurring" : "one_time");
  if (charge.recurrence?.count)
    details.instalment = { number: charge.timesBilled, of: charge.recurrence.count };
  return { line: lineOf(details, time, fee.amountCents, fee.taxation), rank: rankOf(items, fee), period };
}

/** Unused time, and then fees, each in the order of the items. */
export function inLineOrder(feeLines: FeeLine[]): Line[] {
  const isCharge = ({ line }: FeeLine): number => Number(line.kind !== "unused_time");
  return feeLines
    .toSorted(
      (a, b) => isCharge(a) - isCharge(b) || a.rank - b.rank || a.line.periodStart - b.line.periodStart,
    )
    .map(({ line }) => line);
}
