import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Store } from "../store";
import { compile, fieldsOf, MERCHANT, type Row } from "./statements";

/** Statements that write any number of rows: none for no rows, and one for most pages. */
export type Bulk<T> = (store: Store, rows: readonly T[]) => D1PreparedStatement[];

/** D1 takes 2 MB in one parameter, and a character is at most three bytes. */
const MAX_CHARACTERS = 600_000;

/** The offset keeps SQLite from merging this into its statement, where it would render a row anew for each field. */
const EACH = sql`(select key, value from json_each(${sql.placeholder("rows")}) limit -1 offset 0) as each`;

/** A statement over `each`, which yields a row's values as an array. `field` reads one of them. */
export function bulk<T>(
  keys: readonly (keyof T & string)[],
  build: (each: SQL, field: (key: keyof T & string) => SQL) => SQL,
): Bulk<T> {
  const field = (key: keyof T & string): SQL => sql.raw(`(each.value ->> ${keys.indexOf(key)})`);
  const statement = compile<{ rows: string }>(() => build(EACH, field));
  const write: Bulk<T> = (store, rows) => {
    if (rows.length === 0) return [];
    const json = JSON.stringify(rows.map((row) => keys.map((key) => row[key] ?? null)));
    if (json.length <= MAX_CHARACTERS || rows.length === 1) return [statement(store, { rows: json })];
    const half = rows.length >> 1;
    return [...write(store, rows.slice(0, half)), ...write(store, rows.slice(half))];
  };
  return write;
}

type Key<Table extends SQLiteTable> = keyof Row<Table> & string;

/** A column's bare name, as the left side of an assignment wants it. */
export function nameOf(key: string): SQL {
  return sql`${sql.identifier(toSnakeCase(key))}`;
}

/** Inserts whole rows for the store's merchant. `computed` columns come from SQL and not from the rows. */
export function inserts<Table extends SQLiteTable, Computed extends Key<Table> = never>(
  table: Table,
  options: { computed?: Record<Computed, SQL>; onConflict?: SQL; returning?: SQL } = {},
): Bulk<Omit<Row<Table>, "merchantId" | Computed>> {
  const computed: Record<string, unknown> = { merchantId: MERCHANT, ...options.computed };
  const all = fieldsOf(table).map(({ key }) => key);
  const write = bulk<Record<string, unknown>>(
    all.filter((key) => !(key in computed)),
    (each, field) => {
      const values = all.map((key) => (key in computed ? sql`${computed[key]}` : field(key)));
      // Without a WHERE, SQLite would read ON CONFLICT as part of a join.
      return sql`insert into ${table} (${sql.join(all.map(nameOf), sql`, `)})
        select ${sql.join(values, sql`, `)} from ${each} where true ${options.onConflict}
        ${options.returning && sql`returning ${options.returning}`}`;
    },
  );
  return write;
}

/**
 * Updates the named columns by id. SQLite rewrites every index on a column that is set, changed or not,
 * so name no more than may change. The `+` keeps the planner on the primary key.
 */
export function updates<Table extends SQLiteTable, Column extends Key<Table>>(
  table: Table,
  columns: readonly Column[],
): Bulk<Pick<Row<Table>, Column> & { id: number }> {
  return bulk<Record<string, unknown>>(["id", ...columns], (each, field) => {
    const assignments = columns.map((key) => sql`${nameOf(key)} = ${field(key)}`);
    return sql`update ${table} set ${sql.join(assignments, sql`, `)} from ${each}
      where ${table}.id = ${field("id")} and +merchant_id = ${MERCHANT}`;
  });
}

/** An upsert's clause that adds the new row's values to those of the row that is there. */
export function addingUp(...keys: string[]): SQL {
  const sums = keys.map((key) => sql`${nameOf(key)} = ${nameOf(key)} + excluded.${nameOf(key)}`);
  return sql`on conflict do update set ${sql.join(sums, sql`, `)}`;
}
