import { and, asc, desc, eq, gt, isNull, lt, type SQL, sql } from "drizzle-orm";
import { toCamelCase } from "drizzle-orm/casing";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import { refuse } from "../../billing/core/refusal";
import { messageOf } from "../../log";
import { readIdempotencyRecord, writeIdempotencyRecord } from "../idempotency/records";
import type { Store } from "../store";
import { type Bulk, inserts } from "./bulk";
import { reserveIds } from "./sequence";
import { fieldsOf, listOf, prepare, type Row } from "./statements";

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

/** Cuts `limit + 1` rows down to a page. */
export function pageOf<T>(rows: T[], limit: number, cursorOf: (row: T) => number): Page<T> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { rows: rows.slice(0, limit), next: last === undefined ? null : cursorOf(last) };
}

/** The condition and the order that walk a column from a cursor. */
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
  const where = sql`${table.id} in ${listOf(ids)} and +${table.merchantId} = ${store.merchantId}`;
  const rows = await select(store, table, where, asc(table.id), ids.length);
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

/** Turns a broken unique index into a refusal that names the field. */
async function refusingDuplicates<T>(write: PromiseLike<T>): Promise<T> {
  try {
    return await write;
  } catch (error) {
    const [, column] =
      /UNIQUE constraint failed: (?!receipts)\w+\.merchant_id, \w+\.(\w+)/.exec(messageOf(error)) ?? [];
    if (!column) throw error;
    const field = toCamelCase(column.replace(/_key$/, ""));
    return refuse("already_exists", `Another record already has this ${field}`, field);
  }
}

const writers = new Map<SQLiteTable, Bulk<object>>();

/** Statements that insert records which have been given ids. */
export function insertRecords<Table extends RecordTable>(
  store: Store,
  table: Table,
  rows: (NewRecord<Table> & { id: number })[],
): D1PreparedStatement[] {
  const write = writers.get(table) ?? (inserts(table) as Bulk<object>);
  writers.set(table, write);
  return write(store, rows);
}

/** Stores a record, in one batch with the `also` statements. Under an Idempotency-Key, a retry gets the same record. */
export async function createRecord<Table extends RecordTable>(
  store: Store,
  table: Table,
  values: NewRecord<Table>,
  also: D1PreparedStatement[] = [],
): Promise<Row<Table>> {
  const receipt = store.nextReceipt?.();
  const [earlier] = (
    await findRecords(store, table, (await readIdempotencyRecord(store, receipt)) ?? [])
  ).values();
  if (earlier) return earlier;
  const { first: id } = await reserveIds(store, 1);
  const row: Record<string, unknown> = { ...values, id, merchantId: store.merchantId };
  await refusingDuplicates(
    store.d1.batch([
      ...insertRecords(store, table, [{ ...values, id }]),
      ...also,
      ...writeIdempotencyRecord(store, receipt, [id]),
    ]),
  );
  return Object.fromEntries(fieldsOf(table).map(({ key }) => [key, row[key] ?? null]));
}

/** Sets the values that are defined. Returns the record, or nothing if the merchant has no such one. */
export async function updateRecord<Table extends RecordTable>(
  store: Store,
  table: Table,
  id: number,
  values: Partial<NewRecord<Table>>,
): Promise<Row<Table> | undefined> {
  if (Object.values(values).every((value) => value === undefined))
    return (await findRecords(store, table, [id])).get(id);
  const where = and(eq(table.id, id), eq(table.merchantId, store.merchantId));
  const [row] = await refusingDuplicates(
    store.db
      .update(table as SQLiteTable)
      .set(values)
      .where(where)
      .returning(),
  );
  return row;
}

/** The same with a receipt, by which a retry under an Idempotency-Key knows that the change was its own. */
export async function updateOnce<Table extends RecordTable>(
  store: Store,
  table: Table,
  id: number,
  values: Partial<NewRecord<Table>>,
): Promise<Row<Table> | undefined> {
  const update = store.db
    .update(table as SQLiteTable)
    .set(values)
    .where(and(eq(table.id, id), eq(table.merchantId, store.merchantId)));
  await store.d1.batch([
    prepare(store, update.getSQL()),
    ...writeIdempotencyRecord(store, store.nextReceipt?.(), [id]),
  ]);
  return (await findRecords(store, table, [id])).get(id);
}
