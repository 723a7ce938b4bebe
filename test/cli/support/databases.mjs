// Databases for the tests of backups, and a way to compare them.
import { createHash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { CREATE_LEDGER, migrate, readMigrations, record } from "../../../cli/backup/migrations.ts";
import { root } from "../../../cli/project.ts";

export const MIGRATIONS = readMigrations(join(root, "migrations"));

/** The path of a dump that the first release made. */
export const releasedDump = (name = "1.0.0") => join(root, `test/upgrade/${name}.sql`);

/** The first release's database, after this many migrations. */
export function releasedDatabase(migrationCount = MIGRATIONS.length) {
  const db = new DatabaseSync(":memory:");
  db.exec(`${CREATE_LEDGER}; ${MIGRATIONS[0].sql}`);
  record(db, MIGRATIONS[0]);
  db.exec(`BEGIN; PRAGMA defer_foreign_keys = ON; ${readFileSync(releasedDump(), "utf8")} COMMIT`);
  migrate(db, MIGRATIONS.slice(0, migrationCount));
  return db;
}

const AWKWARD = [
  "",
  `it's "quoted" \`thrice\` [or more]`,
  "one\ntwo\r\nthree\rfour\n",
  "C:\\new\\road",
  "C:\\new\\road\r\non two lines",
  "before\0after",
  "😀 é 漢 \u2028 \ufeff \ufffd",
  "'); DROP TABLE keys; -- /* BEGIN TRANSACTION; END;",
  "-- End of backup. SHA-256: 0",
  "é'😀".repeat(40_000),
  "a\0\n😀".repeat(20_000),
  "x".repeat(1_990_000),
  new Uint8Array(),
  Uint8Array.from({ length: 256 }, (_, at) => at),
  Uint8Array.from({ length: 200_000 }, (_, at) => at % 251),
  null,
];
const NUMBERS = [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n, 0.1 + 0.2, 1e-300, 1.5e300];

/** Adds rows that are hard to write as SQL, and an AUTOINCREMENT counter that is ahead of its rows. */
export function addAwkwardRows(db) {
  const insert = db.prepare(
    "INSERT INTO idempotency_keys (merchant_id, key, fingerprint, locked_until, reply, created_at) VALUES (1, ?, ?, ?, ?, 1)",
  );
  for (const [at, value] of AWKWARD.entries()) insert.run(`value ${at}`, "f", 0, value);
  for (const [at, number] of NUMBERS.entries()) insert.run(`number ${at}`, "f", number, null);
  insert.run("two long values", "'".repeat(60_000), 0, "y".repeat(60_000));
  db.exec("UPDATE sqlite_sequence SET seq = seq + 1000 WHERE name = 'balance_transactions'");
  return db;
}

/** The schema, and each table's rows as hashes of their types and bytes. Leaves out `restores`. */
export function contentsOf(db) {
  const schema = db
    .prepare(
      "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB '_cf_*' AND name <> 'restores' ORDER BY name",
    )
    .all();
  const rowsOf = (table) => {
    const columns = db.prepare("SELECT name FROM pragma_table_info(?)").all(table);
    const cells = columns.map(
      ({ name }) => `typeof("${name}") || iif(typeof("${name}") = 'real', quote("${name}"), hex("${name}"))`,
    );
    const rows = db.prepare(`SELECT ${cells.join(" || ',' || ")} AS cells FROM "${table}"`).all();
    return rows.map((row) => createHash("sha256").update(row.cells).digest("hex")).sort();
  };
  return Object.fromEntries(
    schema.map(({ type, name, sql }) => [
      name,
      { sql: sql?.replace(" IF NOT EXISTS", ""), rows: type === "table" && rowsOf(name) },
    ]),
  );
}

/** Opens the database of a state folder until the test ends. */
export function openLocal(t, stateDir) {
  const [file] = globSync(join(stateDir, "data/v3/d1/*/*.sqlite")).filter(
    (path) => !path.endsWith("metadata.sqlite"),
  );
  const db = new DatabaseSync(file, { timeout: 10_000 });
  t.after(() => db.close());
  return db;
}

/** The `loaded` of each row in `restores`. */
export const restoresIn = (db) =>
  db
    .prepare("SELECT loaded FROM restores")
    .all()
    .map(({ loaded }) => loaded);
