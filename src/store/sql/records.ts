import { and, asc, desc, eq, gt, isNull, lt, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Store } from "../store";
import { fieldsOf, listOf, type Row } from "./statements";

/** A table of a merchant's records. */
export type RecordTable = SQLiteTable & { id: SQLiteColumn; merchantId: SQLiteColumn };

/** A new record's values. Columns that may be null may be left out. */
export type NewRecord<Table extends RecordTable> = Omit<Table["$inferInsert"], "id" | "merchantId">;

/** Columns that must equal these values. An undefined value is no condition. */
export type Filter<Table extends RecordTable> = Partial<Row<Table>>;

/** Up to `limit` records past the cursor: oldest first, unless `newestFirst`. */
export type PageRequest = { cursor?: number; limit: number; newestFirst?: boolean };

/** `next` is the cursor for the page after this one, or null on the last. */
export type Page<T> = { rows: T[]; next: number | null };

/** The condition for a merchant's rows that pass the filter. */
export function matching<Table extends RecordTable>(
  store: Store,
  table: Table,
  filter: Filter<Table> = {},
): SQL {
  const values: Record<string, unknown> = { ...filter, merchantId: store.merchantId };
  const conditions = fieldsOf(table)
    .filter(({ key }) => values[key] !== undefined)
    .map(({ key, column }) => (values[key] === null ? isNull(column) : eq(column, values[key])));
  return sql.join(conditions, sql` and `);
}

/** The condition for those of the ids that are the merchant's. The `+` keeps the planner on the primary key. */
export function amongIds({ merchantId }: Store, table: RecordTable, ids: number[]): SQL {
  return sql`${table.id} in ${listOf(ids)} and +${table.merchantId} = ${merchantId}`;
}

/** Cuts `limit + 1` rows down to a page. */
export function pageOf<T>(rows: T[], limit: number, cursorOf: (row: T) => number): Page<T> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { rows: rows.slice(0, limit), next: last === undefined ? null : cursorOf(last) };
}

/** The condition and the order for reading a column from a cursor. */
export function keyset(
  column: SQLiteColumn,
  { cursor, newestFirst }: PageRequest,
): { past?: SQL; order: SQL } {
  const past = cursor === undefined ? undefined : (newestFirst ? lt : gt)(column, cursor);
  return { past, order: (newestFirst ? desc : asc)(column) };
}

async function select<Table extends RecordTable>(
  store: Store,
  table: Table,
  where: SQL | undefined,
  order: SQL,
  limit: number,
): Promise<Row<Table>[]> {
  return store.db
    .select()
    .from(table as SQLiteTable)
    .where(where)
    .orderBy(order)
    .limit(limit);
}

/** The first record that passes the filter. */
export async function findRecord<Table extends RecordTable>(
  store: Store,
  table: Table,
  filter: Filter<Table>,
): Promise<Row<Table> | undefined> {
  return (await select(store, table, matching(store, table, filter), asc(table.id), 1))[0];
}

/** Those of the records that exist, by id. */
export async function findRecords<Table extends RecordTable>(
  store: Store,
  table: Table,
  ids: number[],
): Promise<Map<number, Row<Table>>> {
  if (ids.length === 0) return new Map();
  const rows = await select(store, table, amongIds(store, table, ids), asc(table.id), ids.length);
  return new Map(rows.map((row) => [Number(row.id), row]));
}

/** A page of records, in order of id. */
export async function listRecords<Table extends RecordTable>(
  store: Store,
  table: Table,
  page: PageRequest,
  filter?: Filter<Table>,
): Promise<Page<Row<Table>>> {
  const { past, order } = keyset(table.id, page);
  const rows = await select(store, table, and(matching(store, table, filter), past), order, page.limit + 1);
  return pageOf(rows, page.limit, (row) => Number(row.id));
}
