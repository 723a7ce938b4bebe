// A database as SQL that D1 accepts: parents before children, and no statement over its limit of 100 KB.
import { columnsOf, hasTable, schemaOf, tablesInOrder } from "./schema";
import { quoted, type Sqlite } from "./sqlite";

/** One statement, and the number of rows that it loads. */
export type Statement = { sql: string; rows: number };

/** Leaves room under D1's limit for the names of a table and its columns. */
const VALUES_BYTES = 90_000;

/** Where the values of a long row are put together, piece by piece. */
const PIECES = "backup_pieces";

const plain = (sql: string): Statement => ({ sql: `${sql};`, rows: 0 });

/** The number of rows that `dump` gives. */
export function countRows(db: Sqlite): number {
  const countOf = (table: string): number =>
    db.prepare<{ rows: number }>(`SELECT count(*) AS rows FROM ${quoted(table)}`).get()?.rows ?? 0;
  return tablesInOrder(schemaOf(db)).reduce((sum, { name }) => sum + countOf(name), 0);
}

/** The statements that make this database again in an empty one. They leave `restores` alone. */
export function* dump(db: Sqlite): Generator<Statement> {
  const schema = schemaOf(db);
  const tables = tablesInOrder(schema);
  const create = (kind: string, table: string): Statement[] =>
    schema.filter(({ type, owner }) => type === kind && owner === table).map(({ sql }) => plain(sql));

  // Indexes are made while their tables are empty, since D1 gives a statement only 30 seconds.
  for (const { name, sql } of tables) yield* [plain(sql), ...create("index", name)];
  for (const { type, name, sql } of schema)
    if (type === "view") yield* [plain(sql), ...create("trigger", name)];
  yield plain(`CREATE TABLE ${PIECES} (slot integer PRIMARY KEY, bytes blob)`);
  for (const { name } of tables) {
    yield* inserts(db, name);
    yield* counter(db, name);
    // A trigger that was there earlier would fire for each row loaded.
    yield* create("trigger", name);
  }
  yield plain(`DROP TABLE ${PIECES}`);
}

/** AUTOINCREMENT remembers the ids of rows that have been deleted, and must not give them out again. */
function counter(db: Sqlite, table: string): Statement[] {
  if (!hasTable(db, "sqlite_sequence")) return [];
  const row = db
    .prepare<{ name: string; seq: string }>(
      "SELECT quote(name) AS name, quote(max(seq)) AS seq FROM sqlite_sequence WHERE name = ? GROUP BY name",
    )
    .get(table);
  if (!row) return [];
  return [
    plain(`DELETE FROM sqlite_sequence WHERE name = ${row.name}`),
    plain(`INSERT INTO sqlite_sequence (name, seq) VALUES (${row.name}, ${row.seq})`),
  ];
}

/**
 * SQL that spells a column's value as SQL, so that no number passes through JavaScript. Text goes as hex if a tool on
 * the way might change it: for a control character, a broken character, or words that wrangler strips even from a string.
 */
function literalOf(column: string): string {
  const isAwkward = [
    `instr(CAST(${column} AS BLOB), X'00')`,
    `${column} GLOB '*[\u0001-\u001f\ufffd]*'`,
    `instr(${column}, 'BEGIN TRANSACTION')`,
  ].join(" OR ");
  return `CASE WHEN typeof(${column}) = 'text' AND (${isAwkward})
    THEN 'CAST(' || quote(CAST(${column} AS BLOB)) || ' AS TEXT)' ELSE quote(${column}) END`;
}

function* inserts(db: Sqlite, table: string): Generator<Statement> {
  const columns = columnsOf(db, table).map(({ name }) => quoted(name));
  const insert = (rows: string[]): Statement => ({
    sql: `INSERT INTO ${quoted(table)} (${columns}) VALUES\n${rows.join(",\n")};`,
    rows: rows.length,
  });
  const selected = columns.map((column, at) => `${literalOf(column)} AS c${at}`);
  const select = db.prepare<Record<string, string>>(`SELECT ${selected} FROM ${quoted(table)} NOT INDEXED`);

  let batch: string[] = [];
  let batchBytes = 0;
  for (const row of select.iterate()) {
    const literals = Object.values(row);
    const values = `(${literals})`;
    const bytes = Buffer.byteLength(values) + ",\n".length;
    if (batch.length > 0 && batchBytes + bytes > VALUES_BYTES) {
      yield insert(batch);
      [batch, batchBytes] = [[], 0];
    }
    if (bytes > VALUES_BYTES) {
      yield insert([yield* inPieces(literals)]);
    } else {
      batch.push(values);
      batchBytes += bytes;
    }
  }
  if (batch.length > 0) yield insert(batch);
}

/** Sends a row's long values ahead, and returns the row with references in their place. It is then inserted whole. */
function* inPieces(literals: string[]): Generator<Statement, string> {
  const values: string[] = [];
  for (const [slot, literal] of literals.entries()) {
    if (Buffer.byteLength(literal) < VALUES_BYTES / literals.length) {
      values.push(literal);
      continue;
    }
    const inner = literal.slice(literal.indexOf("'") + 1, literal.lastIndexOf("'"));
    const hex = literal.startsWith("'") ? Buffer.from(inner.replaceAll("''", "'")).toString("hex") : inner;
    yield plain(`REPLACE INTO ${PIECES} VALUES (${slot}, X'')`);
    for (let at = 0; at < hex.length; at += VALUES_BYTES) {
      const piece = hex.slice(at, at + VALUES_BYTES);
      yield plain(`UPDATE ${PIECES} SET bytes = CAST(bytes || X'${piece}' AS BLOB) WHERE slot = ${slot}`);
    }
    const type = literal.startsWith("X") ? "BLOB" : "TEXT";
    values.push(`(SELECT CAST(bytes AS ${type}) FROM ${PIECES} WHERE slot = ${slot})`);
  }
  return `(${values})`;
}
