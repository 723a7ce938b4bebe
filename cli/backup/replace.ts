// Puts a checked copy in the place of whatever a database holds.
import { Failure, messageOf } from "../failure";
import { progressBar } from "../progress";
import type { Database } from "./database";
import { countRows, dump, type Statement } from "./dump";
import { MARK_LOADED, markStarted, UNFINISHED_QUERY } from "./marker";
import { hasTable, SCHEMA_QUERY, type SchemaObject, tablesInOrder } from "./schema";
import { quoted, type Sqlite } from "./sqlite";

/** Returns the number of rows loaded. Without `force`, refuses a database that has data. */
export async function replaceContents(database: Database, copy: Sqlite, force: boolean): Promise<number> {
  const existing = await database.query<SchemaObject>(SCHEMA_QUERY);
  if (!force && (await hasData(database, existing, copy))) {
    throw new Failure(`There is data in ${database.title}. Back it up, then pass --force to replace it.`);
  }

  await database.execute(markStarted(String(Date.now())));
  const total = countRows(copy);
  const bar = progressBar("Loading", total);
  try {
    await database.load(replacement(existing, copy), bar.advance);
    await database.execute(MARK_LOADED);
  } catch (error) {
    throw new Failure(
      `${messageOf(error)}\nThe restore did not finish, and Perennial refuses writes until one does. Run the same command again.`,
    );
  } finally {
    bar.end();
  }
  return total;
}

/**
 * All of Perennial's data belongs to a merchant, and a table that it does not know may be another application's.
 * What an unfinished restore left does not count.
 */
async function hasData(database: Database, existing: SchemaObject[], copy: Sqlite): Promise<boolean> {
  const telling = tablesInOrder(existing).filter(({ name }) => name === "merchants" || !hasTable(copy, name));
  if (telling.length === 0) return false;
  const hasRows = telling.map(({ name }) => `EXISTS (SELECT 1 FROM ${quoted(name)})`).join(" OR ");
  const unless = existing.some(({ name }) => name === "restores")
    ? `AND NOT EXISTS (${UNFINISHED_QUERY})`
    : "";
  return (await database.query(`SELECT 1 WHERE (${hasRows}) ${unless}`)).length > 0;
}

function* replacement(existing: SchemaObject[], copy: Sqlite): Generator<Statement> {
  // D1 always enforces foreign keys, so children go before their parents.
  const dropped = [...existing.filter(({ type }) => type === "view"), ...tablesInOrder(existing).reverse()];
  for (const { type, name } of dropped) yield { sql: `DROP ${type.toUpperCase()} ${quoted(name)};`, rows: 0 };
  yield* dump(copy);
}
