import { DAY, startOfDay, type Time } from "../../billing/core/calendar";
import { addMovements, type CustomerMovement, closeDay, movementsOn } from "../../billing/reports/snapshots";
import {
  closeDaysBefore,
  entriesOfMovers,
  type MrrCursor,
  nextDayWithEntries,
  readSnapshots,
  type Snapshot,
  saveSnapshots,
} from "../../store/reports/mrr";
import type { Page } from "../../store/sql/records";
import type { Store } from "../../store/store";

const CUSTOMERS_PER_STEP = 1000;
const IDLE_DAYS_PER_STEP = 2000;

/** A step makes at most three calls to D1. */
const STEPS_PER_INVOCATION = 40;

/** How each customer's MRR moved on a day, a page of customers at a time. */
export async function customerMovements(
  store: Store,
  day: Time,
  afterCustomerId: number,
  limit: number,
): Promise<Page<CustomerMovement>> {
  const entries = await entriesOfMovers(store, day, afterCustomerId, limit);
  const movers = new Set(entries.map(({ customerId }) => customerId));
  return {
    rows: movementsOn(day, entries),
    next: movers.size < limit ? null : (entries.at(-1)?.customerId ?? null),
  };
}

/** Counts more of the cursor's day, or fills a run of idle days. It stops short of `until`. */
async function stepOn(
  store: Store,
  cursor: MrrCursor,
  until: Time,
): Promise<{ cursor: MrrCursor; snapshots: Snapshot[] }> {
  const { day, afterCustomerId, previous } = cursor;
  const idleUntil = Math.min(
    (await nextDayWithEntries(store, day)) ?? until,
    until,
    day + IDLE_DAYS_PER_STEP * DAY,
  );
  if (idleUntil > day) {
    const currencies = closeDay(previous, {});
    const snapshots = Array.from({ length: (idleUntil - day) / DAY }, (_, index) => ({
      day: day + index * DAY,
      currencies,
    }));
    return { cursor: { ...cursor, day: idleUntil }, snapshots };
  }
  const { rows, next } = await customerMovements(store, day, afterCustomerId, CUSTOMERS_PER_STEP);
  const totals = addMovements(cursor.totals, rows);
  if (next !== null) return { cursor: { ...cursor, afterCustomerId: next, totals }, snapshots: [] };
  const currencies = closeDay(previous, totals);
  return {
    cursor: { ...cursor, day: day + DAY, afterCustomerId: 0, totals: {}, previous: currencies },
    snapshots: [{ day, currencies }],
  };
}

/** Takes the snapshots of the days that are over, as far as one invocation may. */
export async function takeSnapshots(store: Store, now: Time): Promise<{ done: boolean; cursor: MrrCursor }> {
  let cursor = await closeDaysBefore(store, startOfDay(now));
  for (let step = 0; step < STEPS_PER_INVOCATION && cursor.day < cursor.openDay; step++) {
    const next = await stepOn(store, cursor, cursor.openDay);
    cursor = next.cursor;
    await saveSnapshots(store, next.snapshots, cursor);
  }
  return { done: cursor.day >= cursor.openDay, cursor };
}

/** Today's movements are worked out on request, for this many pages of customers at most. */
const STEPS_FOR_TODAY = 10;

/** One snapshot a day from `from` to `to`. Today's is the day so far, and is not `final`. */
export async function mrrReport(
  store: Store,
  now: Time,
  from: Time,
  to: Time,
): Promise<(Snapshot & { final: boolean })[]> {
  const today = startOfDay(now);
  let { cursor } = await takeSnapshots(store, now);
  const days = (await readSnapshots(store, from, to)).map((snapshot) => ({ ...snapshot, final: true }));
  for (let step = 0; step < STEPS_FOR_TODAY && cursor.day === today && from <= today && today <= to; step++) {
    const next = await stepOn(store, cursor, today + DAY);
    cursor = next.cursor;
    days.push(...next.snapshots.map((snapshot) => ({ ...snapshot, final: false })));
  }
  return days;
}
