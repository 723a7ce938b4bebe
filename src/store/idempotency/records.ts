import { sql } from "drizzle-orm";
import { idempotencyRecords } from "../schema/merchants";
import { inserts } from "../sql/bulk";
import { compile, MERCHANT, rowsOf } from "../sql/statements";
import type { Store } from "../store";

const insertRecords = inserts(idempotencyRecords);
const selectRecord = compile<{ key: string }>(
  () =>
    sql`select * from ${idempotencyRecords} where merchant_id = ${MERCHANT} and key = ${sql.placeholder("key")}`,
);

/** Statements that record, in the same batch as a keyed write, the ids of the records that it made. */
export function writeIdempotencyRecord(
  store: Store,
  key: string | undefined,
  recordIds: number[],
): D1PreparedStatement[] {
  return key === undefined ? [] : insertRecords(store, [{ key, recordIds, createdAt: Date.now() }]);
}

/** The records that this write made the first time, or null if it has not been done. */
export async function readIdempotencyRecord(store: Store, key: string | undefined): Promise<number[] | null> {
  if (key === undefined) return null;
  return rowsOf(idempotencyRecords, await selectRecord(store, { key }).all())[0]?.recordIds ?? null;
}
