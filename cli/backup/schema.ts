// What a database is made of, and the order in which its tables can be filled.
import type { Sqlite } from "./sqlite";

/** A table, an index, a trigger or a view. `owner` is the table that it belongs to. */
export type SchemaObject = { type: string; name: string; owner: string; sql: string };

/** Lists everything except what belongs to SQLite or to Cloudflare. */
export const SCHEMA_QUERY: string = `SELECT type, name, tbl_name AS owner, sql FROM sqlite_master
  WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '_cf_*' ORDER BY rowid`;

/** The schema of an open database, in order of creation. */
export function schemaOf(db: Sqlite): SchemaObject[] {
  return db.prepare<SchemaObject>(SCHEMA_QUERY).all();
}

/** Whether the database has this table. */
export function hasTable(db: Sqlite, name: string): boolean {
  return db.prepare("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?").get(name) !== undefined;
}

/** A table's columns. `pk` is above 0 for those of the primary key. */
export function columnsOf(db: Sqlite, table: string): { name: string; pk: number }[] {
  return db.prepare<{ name: string; pk: number }>("SELECT name, pk FROM pragma_table_info(?)").all(table);
}

/**
 * The tables that a restore replaces, each after those that it refers to. `keys` is last, so that a live Worker
 * lets nobody in until everything else is there.
 */
export function tablesInOrder(schema: SchemaObject[]): SchemaObject[] {
  const tables = schema.filter(({ type, name }) => type === "table" && name !== "restores");
  const seen = new Set<SchemaObject>();
  const afterParents = (table: SchemaObject): SchemaObject[] => {
    if (seen.has(table)) return [];
    seen.add(table);
    const parents = [...table.sql.matchAll(/\bREFERENCES\s+["`[]?(\w+)/gi)].map(([, name]) => name);
    return [...tables.filter(({ name }) => parents.includes(name)).flatMap(afterParents), table];
  };
  return tables
    .toSorted((a, b) => Number(a.name === "keys") - Number(b.name === "keys"))
    .flatMap(afterParents);
}
