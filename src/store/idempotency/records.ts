import { sql } from "drizzle-orm";
import { receipts } from "../schema/merchants";
import { inserts } from "../sql/bulk";
import { compile, MERCHANT, rowsOf } from "../sql/statements";
import type { Store } from "../store";

const insertReceipts = inserts(receipts);
const selectReceipt = compile<{ key: string }>(
  () => sql`select * from ${receipts} where merchant_id = ${MERCHANT} and key = ${sql.placeholder("key")}`,
);

/** Statements that note, in the batch that makes them, the records that a keyed write made. */
export function writeReceipt(
  store: Store,
  key: string | undefined,
  recordIds: number[],
): D1PreparedStatement[] {
  return key === undefined ? [] : insertReceipts(store, [{ key, recordIds, createdAt: Date.now() }]);
}

/** The records that this write made the first time, or null if it has not been done. */
export async function readReceipt(store: Store, key: string | undefined): Promise<number[] | null> {
  if (key === undefined) return null;
  return rowsOf(receipts, await selectReceipt(store, { key }).all())[0]?.recordIds ?? null;
}
