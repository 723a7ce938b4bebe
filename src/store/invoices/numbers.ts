// The numbers of invoices and credit notes. Each series runs from 1, with no gap but those that a restore has left.

import { and, asc, eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { creditNotes, invoices, numberGaps } from "../schema/invoices";
import { compile, MERCHANT, type Row } from "../sql/statements";
import type { Store } from "../store";

export type Series = Row<typeof numberGaps>["series"];

/** The highest number that a merchant is known to have given out in a series. */
export type NumberMark = { merchantId: number; series: Series; number: number };

export const SERIES: Record<Series, typeof invoices | typeof creditNotes> = {
  invoice: invoices,
  creditNote: creditNotes,
};

/** The last number that has been used or skipped. */
export function lastNumber(series: Series, merchantId: SQLWrapper = MERCHANT): SQL {
  return sql`max((select coalesce(max(number), 0) from ${SERIES[series]} where merchant_id = ${merchantId}),
    (select coalesce(max(last), 0) from ${numberGaps} where merchant_id = ${merchantId} and series = ${series}))`;
}

const insertGaps = compile<{ marks: string; wallClock: number }>(() => {
  const merchantId = sql`(mark.value ->> 'merchantId')`;
  return sql`insert into ${numberGaps} (merchant_id, series, first, last, created_at)
    select *, ${sql.placeholder("wallClock")} from (
      select ${merchantId}, mark.value ->> 'series',
        1 + iif(mark.value ->> 'series' = 'invoice', ${lastNumber("invoice", merchantId)}, ${lastNumber("creditNote", merchantId)}) as first,
        mark.value ->> 'number' as last
      from json_each(${sql.placeholder("marks")}) as mark) where first <= last`;
});

/** Skips each series, of any merchant, forward to its mark, and records the gap. Repeating that does nothing. */
export async function skipNumbers(store: Store, marks: NumberMark[], wallClock: number): Promise<void> {
  if (marks.length > 0) await insertGaps(store, { marks: JSON.stringify(marks), wallClock }).run();
}

/** The merchant's gaps, at most 100. */
export function gapsOf({ db, merchantId }: Store): Promise<Row<typeof numberGaps>[]> {
  return db
    .select()
    .from(numberGaps)
    .where(eq(numberGaps.merchantId, merchantId))
    .orderBy(asc(numberGaps.series), asc(numberGaps.last))
    .limit(100);
}

/** The id of the subscription's invoice with that number. */
export async function invoiceIdOf(
  { db, merchantId }: Store,
  subscriptionId: number,
  number: number,
): Promise<number | null> {
  const rows = await db
    .select({ id: invoices.id, subscriptionId: invoices.subscriptionId })
    .from(invoices)
    .where(and(eq(invoices.merchantId, merchantId), eq(invoices.number, number)));
  return rows.find((row) => row.subscriptionId === subscriptionId)?.id ?? null;
}
