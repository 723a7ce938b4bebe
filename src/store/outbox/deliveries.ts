import { and, sql } from "drizzle-orm";
import { deliveries, destinations } from "../schema/outbox";
import { events } from "../schema/subscriptions";
import { updates } from "../sql/bulk";
import { type Filter, keyset, matching, type Page, type PageRequest, pageOf } from "../sql/records";
import { compile, MERCHANT, type Row, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import { updateStatement } from "../write/records";
import { type Destination, latestEventOf } from "./destinations";

export type Delivery = Row<typeof deliveries>;
export type EventRecord = Row<typeof events>;

/** A delivery that is due, with its event. */
export type DueDelivery = { delivery: Delivery; event: EventRecord };

/** Whether a destination is failing, has asked for a pause, or is disabled. */
export type Health = Pick<Destination, "failingSince" | "restingUntil" | "disabledReason">;

/** Rows that one statement may write. D1 runs one query at a time, and billing waits behind it. */
const ROWS_AT_ONCE = sql.raw("500");

const ID = sql.placeholder("id");
const NOW = sql.placeholder("now");
const THE_DESTINATION = sql`destinations.id = ${ID} and +destinations.merchant_id = ${MERCHANT}`;
const PENDING = sql`${deliveries} indexed by deliveries_due
  where merchant_id = ${MERCHANT} and destination_id = ${ID} and next_attempt_at is not null`;

type Round = { id: number; now: number; limit: number };

const unseen = sql`select * from ${events} indexed by events_by_merchant where merchant_id = ${MERCHANT}
  and id > (select cursor from ${destinations} where ${THE_DESTINATION} and disabled_reason is null)
  order by id limit ${ROWS_AT_ONCE}`;

const insertUnseen = compile<Round>(
  () => sql`insert into ${deliveries} (merchant_id, channel, destination_id, event_id, event_type, status, attempts, next_attempt_at, created_at)
    select ${MERCHANT}, channel, destinations.id, event.id, event.type, 'pending', 0, ${NOW}, ${NOW}
    from ${destinations} cross join (${unseen}) as event
    where ${THE_DESTINATION} and event.data ->> 'silent' is null
      and (types is null or event.type in (select value from json_each(types)))
    order by event.id`,
);
const moveCursor = compile<Round>(
  () => sql`update ${destinations} set cursor = seen.last from (select max(id) as last from (${unseen})) as seen
    where ${THE_DESTINATION} and seen.last is not null`,
);
const selectDestination = compile<Round>(() => sql`select * from ${destinations} where ${THE_DESTINATION}`);

const due = sql`select * from ${PENDING} and next_attempt_at <= ${NOW} order by next_attempt_at, id limit ${sql.placeholder("limit")}`;
const selectDue = compile<Round>(() => due);
const selectDueEvents = compile<Round>(
  () =>
    sql`select * from ${events} where id in (select event_id from (${due})) and +merchant_id = ${MERCHANT}`,
);

/**
 * Turns a page of the events past a destination's cursor into deliveries, and reads those that are due.
 * The cursor moves in the same batch, so no event is passed over and none is taken twice.
 */
export async function takeDue(
  store: Store,
  round: Round,
): Promise<{ destination: Destination | undefined; dueDeliveries: DueDelivery[] }> {
  const results = await readAll(store, {
    inserted: insertUnseen(store, round),
    moved: moveCursor(store, round),
    destination: selectDestination(store, round),
    due: selectDue(store, round),
    events: selectDueEvents(store, round),
  });
  const byId = new Map(rowsOf(events, results.events).map((event) => [event.id, event]));
  return {
    destination: rowsOf(destinations, results.destination)[0],
    dueDeliveries: rowsOf(deliveries, results.due).flatMap((delivery) => {
      const event = byId.get(delivery.eventId);
      return event ? { delivery, event } : [];
    }),
  };
}

const updateDeliveries = updates(deliveries, [
  "status",
  "attempts",
  "nextAttemptAt",
  "lastAttemptAt",
  "deliveredAt",
  "responseStatus",
  "error",
]);
const updateHealth = compile<Health & { id: number }>(
  () => sql`update ${destinations} set failing_since = ${sql.placeholder("failingSince")}, resting_until = ${sql.placeholder("restingUntil")},
    disabled_reason = coalesce(disabled_reason, ${sql.placeholder("disabledReason")}) where ${THE_DESTINATION}`,
);
const selectNextRound = compile<{ id: number }>(
  () => sql`select iif(cursor < ${latestEventOf(MERCHANT)}, 0, max(resting_until, (select min(next_attempt_at) from ${PENDING}))) as at
    from ${destinations} where ${THE_DESTINATION} and disabled_reason is null`,
);

/** Stores how attempts went. Returns when the destination next has something to do, or null if it has nothing. */
export async function recordAttempts(
  store: Store,
  id: number,
  attempted: Delivery[],
  health: Health | null,
): Promise<number | null> {
  const results = await store.d1.batch<{ at: number | null }>([
    ...updateDeliveries(store, attempted),
    ...(health ? [updateHealth(store, { ...health, id })] : []),
    selectNextRound(store, { id }),
  ]);
  return results.at(-1)?.results[0]?.at ?? null;
}

const skipPending = compile<{ id: number }>(
  () => sql`update ${deliveries} set status = 'skipped', next_attempt_at = null, error = 'The endpoint was deleted'
    where id in (select id from ${PENDING} limit ${ROWS_AT_ONCE})`,
);

/** Gives up a page of what a deleted endpoint had waiting. Returns whether there was any. */
export async function abandonPending(store: Store, id: number): Promise<boolean> {
  return (await skipPending(store, { id }).run()).meta.changes > 0;
}

/** A statement that makes a delivery due again. */
export function reopenDelivery(store: Store, id: number, now: number): D1PreparedStatement {
  return updateStatement(store, deliveries, id, { status: "pending", nextAttemptAt: now });
}

const FAILED = sql`${deliveries} indexed by deliveries_failed
  where merchant_id = ${MERCHANT} and destination_id = ${ID} and status = 'failed'`;

const reopenFailed = compile<{ id: number; now: number }>(
  () => sql`update ${deliveries} set status = 'pending', next_attempt_at = ${NOW}
    where id in (select id from ${FAILED} order by id limit ${ROWS_AT_ONCE})`,
);
const selectFailed = compile<{ id: number }>(() => sql`select id from ${FAILED} limit 1`);

/** Makes a page of a destination's failed deliveries due again. */
export async function retryFailed(
  store: Store,
  id: number,
  now: number,
): Promise<{ replayed: number; more: boolean }> {
  const { reopened, left } = await readAll(store, {
    reopened: reopenFailed(store, { id, now }),
    left: selectFailed(store, { id }),
  });
  return { replayed: reopened?.meta.changes ?? 0, more: Boolean(left?.results.length) };
}

/** What a delivery log can be narrowed by. It is the webhooks' log unless `channel` says otherwise. */
export type DeliveryFilter = Pick<Filter<typeof deliveries>, "channel" | "destinationId" | "status">;

function indexFor({ destinationId, status }: DeliveryFilter): string {
  if (status === undefined)
    return destinationId === undefined ? "deliveries_by_merchant" : "deliveries_by_destination";
  // Nearly all succeed, so any other status narrows the search more than a destination does.
  return destinationId !== undefined && status === "succeeded"
    ? "deliveries_by_destination"
    : "deliveries_by_status";
}

/** A page of the delivery log. */
export async function listDeliveries(
  store: Store,
  page: PageRequest,
  filter: DeliveryFilter = {},
): Promise<Page<Delivery>> {
  const { past, order } = keyset(deliveries.id, page);
  const where = and(matching(store, deliveries, { channel: "webhook", ...filter }), past);
  const results = await store.db.all(
    sql`select * from ${deliveries} indexed by ${sql.raw(indexFor(filter))} where ${where} order by ${order} limit ${page.limit + 1}`,
  );
  return pageOf(rowsOf(deliveries, { results }), page.limit, ({ id }) => id);
}
