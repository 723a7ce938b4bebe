// Reads a backup or an export into a temporary database, where it can be checked before anything depends on it.
import { createReadStream, statSync } from "node:fs";
import { codeOf, Failure, messageOf } from "../failure";
import { progressBar } from "../progress";
import { verifyChecksum } from "./file";
import { isHalfRestored } from "./marker";
import {
  appliedTo,
  CREATE_LEDGER,
  expectedSchema,
  type Migration,
  record,
  unknownMigration,
} from "./migrations";
import { schemaOf } from "./schema";
import { type Sqlite, temporarySqlite } from "./sqlite";
import { splitStatements } from "./statements";

/** `isRowsOnly` is true of a file with no schema. Nothing in such a file shows whether its last rows are missing. */
export type Contents = { db: Sqlite; isRowsOnly: boolean };

const SKIPPED = /^(;|(PRAGMA|BEGIN|COMMIT|ANALYZE)\b)/i;
/** Nothing else is run, since a statement such as ATTACH reaches other files. */
const ALLOWED = /^(CREATE|INSERT|REPLACE|UPDATE|DELETE|DROP)\s/i;
const LEDGER_ROW = /^INSERT\s+INTO\s+["`]?d1_migrations\b/i;

/** SQLite's codes for trouble with the disk, which is no fault of the file: I/O error, full, cannot open. */
const DISK_ERRORS = [10, 13, 14];

/** Reads and checks a file. A failure calls it `title`, and says what is wrong with it. */
export async function readBackup(file: string, title: string, migrations: Migration[]): Promise<Contents> {
  const { size } = statSync(file);
  const db = temporarySqlite();
  const bar = progressBar("Reading", size, "bytes");
  try {
    const hasChecksum = await verifyChecksum(file, size);
    db.exec("BEGIN");
    const isRowsOnly = await load(db, splitStatements(decode(file, bar.advance)), migrations);
    db.exec("COMMIT");
    if (isHalfRestored(db)) throw new Failure("it was made while a restore had not finished");
    if (appliedTo(db).length === 0) throw new Failure("it holds no Perennial database");
    if (!hasChecksum && !unknownMigration(db, migrations)) checkSchema(db, migrations);
    checkReferences(db);
    return { db, isRowsOnly };
  } catch (error) {
    db.close();
    throw new Failure(`${title} cannot be used: ${reasonOf(error)}. Nothing was changed.`);
  } finally {
    bar.end();
  }
}

function reasonOf(error: unknown): string {
  if (codeOf(error) === "ERR_ENCODING_INVALID_ENCODED_DATA") {
    return "it is not UTF-8 text. If it is compressed or in another encoding, convert it back first";
  }
  if (!(error instanceof Error && "errcode" in error)) return messageOf(error);
  return DISK_ERRORS.includes(Number(error.errcode) % 256)
    ? `its temporary copy could not be written (${error.message}). Set TMPDIR to a folder with room for the database`
    : `it is damaged, or is no backup of this version of Perennial (${error.message.slice(0, 200)})`;
}

async function* decode(file: string, onBytes: (count: number) => void): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for await (const bytes of createReadStream(file)) {
    yield decoder.decode(bytes, { stream: true });
    onBytes(bytes.length);
  }
  yield decoder.decode();
}

/** Runs the statements, and returns whether they held only rows. */
async function load(
  db: Sqlite,
  statements: AsyncIterable<string>,
  migrations: Migration[],
): Promise<boolean> {
  let hasSchema = false;
  let triggers: string[] | undefined;
  for await (const sql of statements) {
    if (SKIPPED.test(sql)) continue;
    if (!ALLOWED.test(sql))
      throw new Failure(`${JSON.stringify(sql.slice(0, 40))} does not belong in a backup`);
    hasSchema ||= /^CREATE/i.test(sql);
    if (!hasSchema) {
      db.exec(CREATE_LEDGER);
      if (!LEDGER_ROW.test(sql)) triggers = createTables(db, migrations);
      hasSchema = triggers !== undefined;
    }
    db.exec(sql);
  }
  for (const trigger of triggers ?? []) db.exec(trigger);
  return triggers !== undefined;
}

/**
 * Makes the schema for a file that has none, and returns the triggers, which must wait until the rows are in.
 * An export begins with its list of migrations. A file without that list is from the first release.
 */
function createTables(db: Sqlite, migrations: Migration[]): string[] {
  const [first] = migrations;
  if (first && appliedTo(db).length === 0) record(db, first);
  const schema = expectedSchema(db, migrations);
  for (const { type, sql } of schema) if (type !== "trigger") db.exec(sql);
  return schema.filter(({ type }) => type === "trigger").map(({ sql }) => sql);
}

/** An export ends with its indexes and triggers, so one that was cut off between two statements lacks some. */
function checkSchema(db: Sqlite, migrations: Migration[]): void {
  const present = new Set(schemaOf(db).map(({ name }) => name));
  const missing = expectedSchema(db, migrations).find(({ name }) => !present.has(name));
  if (missing)
    throw new Failure(`it was cut off or is incomplete, and lacks the ${missing.type} ${missing.name}`);
}

function checkReferences(db: Sqlite): void {
  const orphan = db.prepare<{ table: string; parent: string }>("PRAGMA foreign_key_check").get();
  if (orphan)
    throw new Failure(
      `it is incomplete, and a row of ${orphan.table} refers to one that ${orphan.parent} lacks`,
    );
}
