// The columns that hold encrypted text, for all merchants at once.

import { sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { gateways } from "../schema/gateways";
import { idempotencyKeys } from "../schema/merchants";
import { destinations } from "../schema/outbox";
import { nameOf } from "../sql/bulk";
import { prepare } from "../sql/statements";
import type { Store } from "../store";

export const SEALED_COLUMNS: SQLiteColumn[] = [
  gateways.secrets,
  destinations.secret,
  destinations.oldSecret,
  idempotencyKeys.reply,
];

/** One encrypted value, and the row that it is in. */
export type Sealed = { row: number; text: string };

const PAGE = { rows: 100, characters: 2_000_000 };

/** The values in the rows after `afterRow`: no more than fit one call. A row that has none has an empty text. */
export function sealedAfter({ db }: Store, column: SQLiteColumn, afterRow: number): Promise<Sealed[]> {
  return db.all(sql`select row, coalesce(${column}, '') as text from (
      select row, sum(size) over (order by row) - size as before from (
        select rowid as row, coalesce(length(${column}), 0) as size from ${column.table}
        where rowid > ${afterRow} order by rowid limit ${PAGE.rows})) as page
    join ${column.table} on ${column.table}.rowid = page.row where before < ${PAGE.characters} order by row`);
}

/** Replaces each value that is still as it was read. Its last characters are the tag that authenticates all of it. */
export async function replaceSealed(
  store: Store,
  column: SQLiteColumn,
  values: (Sealed & { was: string })[],
): Promise<void> {
  const updates = values.map(({ row, text, was }) =>
    prepare(
      store,
      sql`update ${column.table} set ${nameOf(column.name)} = ${text} where rowid = ${row} and substr(${column}, -22) = ${was.slice(-22)}`,
    ),
  );
  if (updates.length > 0) await store.d1.batch(updates);
}
