import type { SQLWrapper } from "drizzle-orm";
import { fillPlaceholders, getTableColumns, type Placeholder, type Query, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { SQLiteAsyncDialect, type SQLiteColumn, type SQLiteTable } from "drizzle-orm/sqlite-core";
import { retrying } from "../../trouble";
import type { Store } from "../store";

/** A statement that is ready for a merchant and its other values. */
export type Statement<Values> = (store: Store, values: Values) => D1PreparedStatement;

export type Row<Table extends SQLiteTable> = Table["$inferSelect"];

const dialect = new SQLiteAsyncDialect({ casing: "snake_case" });

/** The store's merchant, in a compiled statement. */
export const MERCHANT: Placeholder = sql.placeholder("merchantId");

/** Builds SQL on first use and keeps it: on the hot paths, building it takes longer than running it. */
export function compile<Values extends object = object>(build: () => SQL): Statement<Values> {
  let query: Query | undefined;
  return ({ d1, merchantId }, values) => {
    query ??= dialect.sqlToQuery(build());
    return d1.prepare(query.sql).bind(...fillPlaceholders(query.params, { ...values, merchantId }));
  };
}

/** Turns a query of Drizzle's builder, or SQL whose shape depends on the request, into a statement for a batch. */
export function prepare({ d1 }: Store, statement: SQLWrapper): D1PreparedStatement {
  const query = dialect.sqlToQuery(statement.getSQL());
  return d1.prepare(query.sql).bind(...query.params);
}

/** A list of any length as one parameter, since D1 binds at most 100. For `column in ${listOf(ids)}`. */
export function listOf(values: readonly (number | string)[]): SQL {
  return sql`(select value from json_each(${JSON.stringify(values)}))`;
}

/** Like `listOf`, for a compiled statement: the value of that name is the list in JSON. */
export function listNamed(name: string): SQL {
  return sql`(select value from json_each(${sql.placeholder(name)}))`;
}

type Field = { key: string; name: string; column: SQLiteColumn };

const fieldsByTable = new Map<SQLiteTable, Field[]>();

/** A table's columns, with their names in TypeScript and in SQL. */
export function fieldsOf(table: SQLiteTable): Field[] {
  const fields =
    fieldsByTable.get(table) ??
    Object.entries(getTableColumns(table)).map(([key, column]) => ({ key, name: toSnakeCase(key), column }));
  fieldsByTable.set(table, fields);
  return fields;
}

/** The rows of a `select *`, typed and parsed by the table's schema. */
export function rowsOf<Table extends SQLiteTable>(
  table: Table,
  result: Pick<D1Result, "results"> | undefined,
): Row<Table>[] {
  const fields = fieldsOf(table);
  return ((result?.results ?? []) as Record<string, unknown>[]).map((raw) => {
    const row: Record<string, unknown> = {};
    for (const { key, name, column } of fields) {
      const value = raw[name] ?? null;
      row[key] = value === null ? null : column.mapFromDriverValue(value);
    }
    return row;
  });
}

/** Runs statements that are safe to repeat as one batch, and returns each result under its statement's name. */
export async function readAll<Name extends string>(
  store: Store,
  statements: Record<Name, D1PreparedStatement | null>,
): Promise<Partial<Record<Name, D1Result>>> {
  const wanted = Object.entries<D1PreparedStatement | null>(statements).flatMap(([name, statement]) =>
    statement ? [{ name, statement }] : [],
  );
  const results =
    wanted.length === 0 ? [] : await retrying(() => store.d1.batch(wanted.map(({ statement }) => statement)));
  return Object.fromEntries(wanted.map(({ name }, index) => [name, results[index]])) as Partial<
    Record<Name, D1Result>
  >;
}
