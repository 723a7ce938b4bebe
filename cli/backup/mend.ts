// D1's export changes two kinds of value. It writes a line break as \n without escaping a \n that the text already
// had, so "C:\new" with a line break after it comes back as "C:", a line break and "ew". And it rounds integers
// beyond 2^53. This asks the database for those values.
import type { Database } from "./database";
import { columnsOf, schemaOf, tablesInOrder } from "./schema";
import { quoted, type Sqlite } from "./sqlite";

const isHuge = (value: string): string =>
  `(typeof(${value}) IN ('integer', 'real') AND ${value} NOT BETWEEN -9007199254740991 AND 9007199254740991)`;

/** SQL for what an export makes of a text. */
function exported(value: string): string {
  const withReturns = `iif(instr(${value}, char(13)), replace(${value}, '\\r', char(13)), ${value})`;
  return `iif(instr(${value}, char(10)), replace(${withReturns}, '\\n', char(10)), ${withReturns})`;
}

/**
 * Corrects a copy that was read from an export of `source`. A value is replaced only if its export is what the copy
 * holds, so changes that were made after the export stay out.
 */
export async function mendExport(copy: Sqlite, source: Pick<Database, "query">): Promise<void> {
  const schema = schemaOf(copy);
  const triggers = schema.filter(({ type }) => type === "trigger");
  for (const { name } of triggers) copy.exec(`DROP TRIGGER ${quoted(name)}`);

  for (const { name } of tablesInOrder(schema)) {
    const table = quoted(name);
    const columns = columnsOf(copy, name);
    const key = columns.filter(({ pk }) => pk > 0).map((column) => quoted(column.name));
    if (key.length === 0) continue;
    for (const column of columns.filter(({ pk }) => pk === 0).map((column) => quoted(column.name))) {
      const hasBreak = `typeof(${column}) = 'text' AND (instr(${column}, char(10)) OR instr(${column}, char(13)))`;
      if (!copy.prepare(`SELECT 1 FROM ${table} WHERE ${hasBreak} OR ${isHuge(column)}`).get()) continue;

      const rows = await source.query<{ id: string; exact: string }>(
        `SELECT ${key.map((part) => `quote(${part})`).join(" || ',' || ")} AS id,
          iif(typeof(${column}) = 'text', 'CAST(X''' || hex(${column}) || ''' AS TEXT)', quote(${column})) AS exact
        FROM ${table} WHERE (${hasBreak} AND ${column} <> ${exported(column)}) OR ${isHuge(column)}`,
      );
      for (const { id, exact } of rows) {
        const isItsExport = `iif(typeof(mended) = 'text', ${column} = ${exported("mended")}, ${column} + 0.0 = mended + 0.0)`;
        copy.exec(
          `UPDATE ${table} SET ${column} = mended FROM (SELECT ${exact} AS mended) WHERE (${key}) = (${id}) AND ${isItsExport}`,
        );
      }
    }
  }
  for (const { sql } of triggers) copy.exec(sql);
}
