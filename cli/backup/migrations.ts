// Migrations applied to a copy of the database, and recorded as wrangler records them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, messageOf } from "../failure";
import { hasTable, type SchemaObject, schemaOf } from "./schema";
import { type Sqlite, temporarySqlite } from "./sqlite";

/** A file of the migrations folder. */
export type Migration = { name: string; sql: string };

/** Wrangler's record of the migrations that it has applied. */
export const CREATE_LEDGER: string = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

/** The migrations in a folder, oldest first. */
export function readMigrations(folder: string): Migration[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".sql"));
  return names.sort().map((name) => ({ name, sql: readFileSync(join(folder, name), "utf8") }));
}

/** The names of the migrations that a database has had. */
export function appliedTo(db: Sqlite): string[] {
  if (!hasTable(db, "d1_migrations")) return [];
  const rows = db.prepare<{ name: string }>("SELECT name FROM d1_migrations").all();
  return rows.map(({ name }) => name);
}

/** A migration that the database has had and this version does not know, if there is one. */
export function unknownMigration(db: Sqlite, migrations: Migration[]): string | undefined {
  return appliedTo(db).find((applied) => !migrations.some(({ name }) => name === applied));
}

/** The schema that the database should have, going by the migrations that it has had. */
export function expectedSchema(db: Sqlite, migrations: Migration[]): SchemaObject[] {
  const applied = appliedTo(db);
  const model = temporarySqlite();
  for (const { name, sql } of migrations) if (applied.includes(name)) model.exec(sql);
  const schema = schemaOf(model);
  model.close();
  return schema;
}

/** Notes that a database has had a migration. */
export function record(db: Sqlite, { name }: Migration): void {
  db.prepare("INSERT INTO d1_migrations (name) VALUES (?)").run(name);
}

/** Applies the migrations that the database lacks, and returns their names. */
export function migrate(db: Sqlite, migrations: Migration[]): string[] {
  const applied = appliedTo(db);
  const lacking = migrations.filter(({ name }) => !applied.includes(name));
  for (const migration of lacking) {
    try {
      db.exec(migration.sql);
    } catch (error) {
      throw new Failure(
        `${migration.name} fails on the backup's data: ${messageOf(error)}. Nothing was changed.`,
      );
    }
    record(db, migration);
  }
  return lacking.map(({ name }) => name);
}
