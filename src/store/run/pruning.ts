import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { idempotencyKeys, idempotencyRecords } from "../schema/merchants";
import { deliveries } from "../schema/outbox";
import { usageEvents } from "../schema/usage";
import { compile, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

/** Deletes up to `limit` rows from before a time, and returns how many there were. */
export type Pruner = (store: Store, page: { before: number; limit: number }) => Promise<number>;

const BEFORE = sql.placeholder("before");
const LIMIT = sql.placeholder("limit");
const OLDER = sql`merchant_id = ${MERCHANT} and created_at < ${BEFORE}`;

function pruner(table: SQLiteTable, rowids: () => SQL): Pruner {
  const statement = compile(() => sql`delete from ${table} where rowid in (${rowids()})`);
  return async (store, page) =>
    (await statement(store, { ...page, wallClock: Date.now() }).run()).meta.changes;
}

/** A key that a retry holds right now is left for the next day. */
export const pruneIdempotencyKeys: Pruner = pruner(
  idempotencyKeys,
  () => sql`select rowid from ${idempotencyKeys} indexed by idempotency_keys_by_age
    where ${OLDER} and locked_until <= ${sql.placeholder("wallClock")} limit ${LIMIT}`,
);

/**
 * An idempotency record is kept as long as the key that its own key starts with. Without it, a retry would write
 * again.
 */
export const pruneIdempotencyRecords: Pruner = pruner(
  idempotencyRecords,
  () => sql`select rowid from ${idempotencyRecords} as receipt indexed by receipts_by_age where ${OLDER}
    and not exists (select 1 from ${idempotencyKeys}
      where merchant_id = ${MERCHANT} and key = substr(receipt.key, 1, instr(receipt.key, ' ') - 1))
    limit ${LIMIT}`,
);

/** Ids grow with time, so the oldest are found without an index on their age. */
export function pruneDeliveries(channel: "webhook" | "email"): Pruner {
  return pruner(
    deliveries,
    () => sql`select id from (select id, created_at from ${deliveries} indexed by deliveries_by_merchant
      where merchant_id = ${MERCHANT} and channel = ${channel} order by id limit ${LIMIT}) where created_at < ${BEFORE}`,
  );
}

/** Totals are kept; these rows only tell a repeated event from a new one. */
export const pruneUsage: Pruner = pruner(
  usageEvents,
  () => sql`select rowid from ${usageEvents} indexed by usage_events_by_age
    where merchant_id = ${MERCHANT} and timestamp < ${BEFORE} limit ${LIMIT}`,
);
