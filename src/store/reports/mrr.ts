import { and, asc, between, eq, gte, min, sql } from "drizzle-orm";
import { startOfDay, type Time } from "../../billing/core/calendar";
import { exact, roundCents, sum } from "../../billing/core/money";
import { orNotFound } from "../../billing/core/refusal";
import type { Decision } from "../../billing/model/state";
import { mrrShifts } from "../../billing/reports/mrr";
import type { MrrEntry } from "../../billing/reports/snapshots";
import { mrrCursors, mrrEntries, mrrSnapshots, mrrTotals } from "../schema/reports";
import { addingUp, bulk, inserts } from "../sql/bulk";
import { MERCHANT, prepare, type Row } from "../sql/statements";
import type { Store } from "../store";

export type MrrCursor = Row<typeof mrrCursors>;
export type Snapshot = Omit<Row<typeof mrrSnapshots>, "merchantId">;

const addTotals = inserts(mrrTotals, { onConflict: addingUp("whole", "remainder", "subscriptions") });
const insertEntries = bulk<MrrEntry>(
  ["customerId", "currency", "day", "amount"],
  (each, field) => sql`insert into ${mrrEntries} (merchant_id, customer_id, currency, day, amount)
    select ${MERCHANT}, ${field("customerId")}, ${field("currency")},
      max(${field("day")}, (select open_day from ${mrrCursors} where merchant_id = ${MERCHANT})), ${field("amount")}
    from ${each}`,
);

/** Statements that keep the running totals, and note each customer's changes for the snapshots. */
export function writeMrr(store: Store, decisions: Decision[]): D1PreparedStatement[] {
  const shifts = decisions.flatMap(({ before, after, now }) =>
    mrrShifts(before?.subscription, after.subscription).map((shift) => ({ ...shift, day: startOfDay(now) })),
  );
  const totals = shifts.map(({ currency, amount: { n, d }, sign }) => ({
    currency,
    denominator: Number(d),
    whole: sign * Number(n / d),
    remainder: sign * Number(n % d),
    subscriptions: sign,
  }));
  const entries = shifts
    .filter(({ amount }) => !amount.equals(0))
    .map((shift) => ({ ...shift, amount: shift.amount.mul(shift.sign).toFraction() }));
  return [...addTotals(store, totals), ...insertEntries(store, entries)];
}

/** MRR as it stands in each currency, summed exactly and rounded once. */
export async function readMrr(
  store: Store,
): Promise<{ currency: string; cents: number; subscriptions: number }[]> {
  const rows = await store.db.select().from(mrrTotals).where(eq(mrrTotals.merchantId, store.merchantId));
  return [...Map.groupBy(rows, ({ currency }) => currency)]
    .map(([currency, parts]) => {
      const fractions = parts.reduce(
        (total, { remainder, denominator }) => total.add(exact(remainder).div(denominator)),
        exact(0),
      );
      return {
        currency,
        cents: sum(parts, ({ whole }) => whole) + roundCents(fractions),
        subscriptions: sum(parts, (part) => part.subscriptions),
      };
    })
    .filter(({ subscriptions }) => subscriptions > 0);
}

/** Stops the days before `today` from taking entries, and returns how far their snapshots have got. */
export async function closeDaysBefore(store: Store, today: Time): Promise<MrrCursor> {
  const [cursor] = await store.db
    .update(mrrCursors)
    .set({ openDay: sql`max(open_day, ${today})` })
    .where(eq(mrrCursors.merchantId, store.merchantId))
    .returning();
  return orNotFound(cursor, "Merchant");
}

/** The first day from `day` on which MRR changed. */
export async function nextDayWithEntries(store: Store, day: Time): Promise<Time | null> {
  const [row] = await store.db
    .select({ day: min(mrrEntries.day) })
    .from(mrrEntries)
    .where(and(eq(mrrEntries.merchantId, store.merchantId), gte(mrrEntries.day, day)));
  return row?.day ?? null;
}

/** The history up to `day` of the next `limit` customers whose MRR changed on it, in order of customer. */
export async function entriesOfMovers(
  store: Store,
  day: Time,
  afterCustomerId: number,
  limit: number,
): Promise<MrrEntry[]> {
  return store.db.all(sql`select customer_id as customerId, currency, day, amount from ${mrrEntries} indexed by mrr_entries_by_customer
    where merchant_id = ${store.merchantId} and day <= ${day} and customer_id in (
      select distinct customer_id from ${mrrEntries} indexed by mrr_entries_by_day
      where merchant_id = ${store.merchantId} and day = ${day} and customer_id > ${afterCustomerId} order by customer_id limit ${limit})
    order by customer_id`);
}

const insertSnapshots = inserts(mrrSnapshots, { onConflict: sql`on conflict do nothing` });
/** Stores finished days and the new cursor. A closed day always comes out the same, so two writers cannot disagree. */
export async function saveSnapshots(
  store: Store,
  snapshots: Snapshot[],
  { day, afterCustomerId, totals, previous }: MrrCursor,
): Promise<void> {
  const isBehind = sql`(${mrrCursors.day}, ${mrrCursors.afterCustomerId}) < (${day}, ${afterCustomerId})`;
  const moveCursor = store.db
    .update(mrrCursors)
    .set({ day, afterCustomerId, totals, previous })
    .where(and(eq(mrrCursors.merchantId, store.merchantId), isBehind));
  await store.d1.batch([...insertSnapshots(store, snapshots), prepare(store, moveCursor)]);
}

/** The snapshots of the days from `from` to `to`, both included. */
export async function readSnapshots(store: Store, from: Time, to: Time): Promise<Snapshot[]> {
  return store.db
    .select()
    .from(mrrSnapshots)
    .where(and(eq(mrrSnapshots.merchantId, store.merchantId), between(mrrSnapshots.day, from, to)))
    .orderBy(asc(mrrSnapshots.day));
}
