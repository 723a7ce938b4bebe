import { eq, sql } from "drizzle-orm";
import type Fraction from "fraction.js";
import { type Decimal, exact } from "../../billing/core/money";
import { mrrEntries, mrrTotals } from "../schema/reports";
import { compile, MERCHANT, prepare, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import { inRange, type Range } from "./query";

/**
 * The running totals of MRR at one instant, less the entries that have been counted since. Entries are only
 * ever added, so those up to `lastEntry` make up exactly those totals, however MRR moves during the audit.
 */
export type MrrTally = { lastEntry: number; left: Record<string, Decimal> };

const selectEntries = compile<Range & { lastEntry: number }>(
  () => sql`select currency, amount, count(*) from ${mrrEntries} indexed by mrr_entries_by_customer
    where merchant_id = ${MERCHANT} and ${inRange("customer_id")} and rowid <= ${sql.placeholder("lastEntry")} group by 1, 2`,
);

function adding(left: MrrTally["left"], amounts: [string, Fraction][]): MrrTally["left"] {
  const sums = { ...left };
  for (const [currency, amount] of amounts)
    sums[currency] = amount.add(exact(sums[currency] ?? 0)).toFraction();
  return sums;
}

/** Starts a tally from the totals as they stand. */
export async function startTally(store: Store): Promise<MrrTally> {
  const { db, merchantId } = store;
  const { totals, last } = await readAll(store, {
    totals: prepare(store, db.select().from(mrrTotals).where(eq(mrrTotals.merchantId, merchantId))),
    last: prepare(store, db.select({ id: sql`coalesce(max(rowid), 0)`.as("id") }).from(mrrEntries)),
  });
  const amounts = rowsOf(mrrTotals, totals).map(
    ({ currency, whole, remainder, denominator }): [string, Fraction] => [
      currency,
      exact(remainder).div(denominator).add(exact(whole)),
    ],
  );
  const [{ id = 0 } = {}] = (last?.results ?? []) as { id?: number }[];
  return { lastEntry: id, left: adding({}, amounts) };
}

/** Takes the entries of a page of customers off the tally. */
export async function countEntries(
  store: Store,
  { lastEntry, left }: MrrTally,
  range: Range,
): Promise<MrrTally> {
  const rows = await selectEntries(store, { ...range, lastEntry }).raw<[string, Decimal, number]>();
  return {
    lastEntry,
    left: adding(
      left,
      rows.map(([currency, amount, times]) => [currency, exact(amount).mul(-times)]),
    ),
  };
}
