import { and, eq } from "drizzle-orm";
import { toCamelCase } from "drizzle-orm/casing";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Bulk } from "../sql/bulk";
import { inserts } from "../sql/bulk";
import { brokenConstraint } from "../sql/errors";
import type { NewRecord, RecordTable } from "../sql/records";
import { findRecords } from "../sql/records";
import { reserveIds } from "../sql/sequence";
import type { Row } from "../sql/statements";
import { fieldsOf, prepare, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import type { Writer } from "./once";
import { writeOnce } from "./once";

const inserters = new Map<SQLiteTable, Bulk<object>>();

/** Statements that insert records which have been given ids. */
export function insertRecords<Table extends RecordTable>(
  store: Store,
  table: Table,
  rows: (NewRecord<Table> & { id: number })[],
): D1PreparedStatement[] {
  const insert = inserters.get(table) ?? (inserts(table) as Bulk<object>);
  inserters.set(table, insert);
  return insert(store, rows);
}

/** For `catch`: turns a broken unique index into a refusal that names the field. */
function refuseDuplicate(error: unknown): never {
  const [, column] = /^\w+\.merchant_id, \w+\.(\w+)/.exec(brokenConstraint(error) ?? "") ?? [];
  if (!column) throw error;
  const field = toCamelCase(column.replace(/_key$/, ""));
  return refuse("already_exists", `Another record already has this ${field}`, field);
}

/** Stores a record, in one batch with the `also` statements. A retry of the same request gets the same record. */
export async function createRecord<Table extends RecordTable>(
  writer: Writer,
  table: Table,
  values: NewRecord<Table>,
  also: D1PreparedStatement[] = [],
): Promise<Row<Table>> {
  const { store } = writer;
  const { id, repeated } = await writeOnce(writer, async () => {
    const { first: id } = await reserveIds(store, 1);
    return { id, statements: [...insertRecords(store, table, [{ ...values, id }]), ...also] };
  }).catch(refuseDuplicate);
  if (repeated) return orNotFound((await findRecords(store, table, [id])).get(id), "Record");

  const row: Record<string, unknown> = { ...values, id, merchantId: store.merchantId };
  return Object.fromEntries(fieldsOf(table).map(({ key }) => [key, row[key] ?? null]));
}

/** A statement that sets a record's defined values, and returns the record. */
export function updateStatement<Table extends RecordTable>(
  store: Store,
  table: Table,
  id: number,
  values: Partial<NewRecord<Table>>,
): D1PreparedStatement {
  const where = and(eq(table.id, id), eq(table.merchantId, store.merchantId));
  return prepare(
    store,
    store.db
      .update(table as SQLiteTable)
      .set(values)
      .where(where)
      .returning(),
  );
}

/**
 * Sets the values that are defined. Returns the record, or nothing if the merchant has no such one.
 * Setting them twice does no harm, so this needs no idempotency record.
 */
export async function updateRecord<Table extends RecordTable>(
  store: Store,
  table: Table,
  id: number,
  values: Partial<NewRecord<Table>>,
): Promise<Row<Table> | undefined> {
  if (Object.values(values).every((value) => value === undefined))
    return (await findRecords(store, table, [id])).get(id);
  return rowsOf(table, await updateStatement(store, table, id, values).all().catch(refuseDuplicate))[0];
}
