import { sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { subscriptions } from "../schema/subscriptions";
import { amongIds } from "../sql/records";
import { compile, MERCHANT, type Statement } from "../sql/statements";
import type { Store } from "../store";

const [now, wallClock, limit] = [
  sql.placeholder("now"),
  sql.placeholder("wallClock"),
  sql.placeholder("limit"),
];
const SCHEDULED = sql`from ${subscriptions} indexed by subscriptions_due where merchant_id = ${MERCHANT} and due_at is not null`;

const claim = compile<{ now: Time; wallClock: number; until: number; limit: number }>(
  () => sql`update ${subscriptions} set held_until = ${sql.placeholder("until")} where id in (
    select id from (select id ${SCHEDULED} and held_until = 0 and due_at <= ${now} order by due_at limit ${limit})
    union all select id from (select id ${SCHEDULED} and held_until between 1 and ${wallClock} order by held_until limit ${limit})
    limit ${limit}) returning id`,
);

/** Claims the subscriptions that have been due longest, and then those whose hold has lapsed. */
export async function claimDue(
  store: Store,
  values: { now: Time; wallClock: number; until: number; limit: number },
): Promise<number[]> {
  return (await claim(store, values).raw<[number]>()).map(([id]) => id);
}

const selectNextDue = compile(() => sql`select min(due_at) as at ${SCHEDULED} and held_until = 0`);

/** When the next subscription that is not held falls due. */
export async function nextDue(store: Store): Promise<Time | null> {
  return selectNextDue(store, {}).first<Time>("at");
}

/** Lifts holds, as part of a batch, so that moving a sandbox's clock tries again whatever was waiting. */
export const releaseHolds: Statement<{ limit: number }> = compile(
  () =>
    sql`update ${subscriptions} set held_until = 0 where id in (select id ${SCHEDULED} and held_until > 0 limit ${limit})`,
);

/** The current revision of each subscription. */
export async function revisionsOf(store: Store, ids: number[]): Promise<Map<number, number>> {
  const { id, revision } = subscriptions;
  const rows = await store.db
    .select({ id, revision })
    .from(subscriptions)
    .where(amongIds(store, subscriptions, ids));
  return new Map(rows.map((row) => [row.id, row.revision]));
}

/** Takes subscriptions out of the run's way for a while, and notes why. The wait doubles from 30 seconds to about an hour. */
export async function park(store: Store, ids: number[], reason: string, wallClock: number): Promise<void> {
  const { setAsideCount, dueAt, updatedAt } = subscriptions;
  await store.db
    .update(subscriptions)
    .set({
      setAsideReason: reason.slice(0, 500),
      setAsideCount: sql`${setAsideCount} + 1`,
      heldUntil: sql`${wallClock} + (30000 << min(${setAsideCount}, 7))`,
      // Only the next commit unparks it, and a commit whose reply was lost may have left nothing due.
      dueAt: sql`min(coalesce(${dueAt}, ${updatedAt}), ${updatedAt})`,
    })
    .where(amongIds(store, subscriptions, ids));
}

/** A new revision makes any decision that is under way start again, and so see what has changed. */
const WAKE = sql`update ${subscriptions} set due_at = min(coalesce(due_at, ${now}), ${now}), revision = revision + 1`;

/** Has the run look again at a customer's subscriptions, as part of a batch. */
export const wakeCustomer: Statement<{ customerId: number; now: Time }> = compile(
  () => sql`${WAKE} where id in (select id from ${subscriptions} indexed by subscriptions_by_customer
    where merchant_id = ${MERCHANT} and customer_id = ${sql.placeholder("customerId")} and due_at is not null order by id desc limit 1000)`,
);

const wakePage = compile<{ afterId: number; now: Time; limit: number }>(
  () => sql`${WAKE} where id in (select id from ${subscriptions} indexed by subscriptions_by_merchant
    where merchant_id = ${MERCHANT} and id > ${sql.placeholder("afterId")} order by id limit ${limit}) returning id`,
);

/** Has the run look again at a page of subscriptions. Returns the last id of a full page, or null at the end. */
export async function wakeAll(
  store: Store,
  values: { afterId: number; now: Time; limit: number },
): Promise<number | null> {
  const ids = (await wakePage(store, values).raw<[number]>()).flat();
  return ids.length < values.limit ? null : Math.max(...ids);
}

/** Those of a customer's subscriptions that are due at `at`. */
export async function dueForCustomer(
  store: Store,
  customerId: number,
  at: Time,
  most: number,
): Promise<number[]> {
  const rows = await store.db.values<
    [number]
  >(sql`select id from ${subscriptions} indexed by subscriptions_by_customer
    where merchant_id = ${store.merchantId} and customer_id = ${customerId} and due_at <= ${at} order by id limit ${most}`);
  return rows.flat();
}
