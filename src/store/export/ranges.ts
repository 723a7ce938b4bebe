import { sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Store } from "../store";

/** A range of records to export: how many there are, the key of the last, and whether others follow. */
export type ExportRange = { count: number; last: number; more: boolean };

/** Measures the next `limit` records past a cursor in order of `key`, from the index alone. */
export async function measureRange(
  store: Store,
  key: SQLiteColumn,
  cursor: number,
  limit: number,
): Promise<ExportRange> {
  const keys = sql`select ${key} as position from ${key.table} where merchant_id = ${store.merchantId}`;
  const { count, last, more } = await store.db.get<Record<keyof ExportRange, number>>(
    sql`select count, last, exists (${keys} and ${key} > last) as more from (
      select count(*) as count, coalesce(max(position), ${cursor}) as last
      from (${keys} and ${key} > ${cursor} order by ${key} limit ${limit}))`,
  );
  return { count, last, more: more === 1 };
}
