// As much of Cloudflare's API as wrangler calls to query, export and import one D1 database, on loopback.
import { createHash } from "node:crypto";
import { DatabaseSync } from "node:sqlite";
import { standIn } from "./stand-in.mjs";

const DATABASE = { uuid: "00000000-0000-4000-8000-000000000001", name: "perennial" };
const STATEMENT_LIMIT = 100_000;

/** Runs SQL as D1 does: in one transaction, with foreign keys, and with a limit on each statement. */
export function runAsD1(db, sql) {
  const results = [];
  db.exec("BEGIN");
  try {
    for (let rest = sql.trim(); rest !== ""; ) {
      const statement = db.prepare(rest.slice(0, STATEMENT_LIMIT + 1));
      if (Buffer.byteLength(statement.sourceSQL) > STATEMENT_LIMIT) throw new Error("statement too long");
      results.push({ success: true, meta: {}, results: statement.all() });
      rest = rest.slice(statement.sourceSQL.length).trimStart();
    }
    db.exec("COMMIT");
  } catch (error) {
    db.exec("ROLLBACK");
    throw error;
  }
  return results;
}

/** A value as D1 exports it, with the same losses. */
function exportedValue(value) {
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
  if (typeof value !== "string") return value === null ? "NULL" : String(Number(value));
  let text = `'${value.replaceAll("'", "''").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}'`;
  if (value.includes("\r")) text = `replace(${text},'\\r',char(13))`;
  return value.includes("\n") ? `replace(${text},'\\n',char(10))` : text;
}

/** What `wrangler d1 export` writes: each table with its rows, in order of creation, then indexes and triggers. */
export function exportOf(db, { noSchema = false } = {}) {
  const schema = db
    .prepare(
      "SELECT * FROM sqlite_master WHERE sql NOT NULL ORDER BY type <> 'table', type, name = 'sqlite_sequence', rowid",
    )
    .all();
  const lines = ["PRAGMA defer_foreign_keys=TRUE;"];
  for (const { type, name, sql } of schema) {
    if (!noSchema) lines.push(name === "sqlite_sequence" ? "DELETE FROM sqlite_sequence;" : `${sql};`);
    if (type !== "table") continue;
    for (const row of db.prepare(`SELECT * FROM "${name}"`, { readBigInts: true }).all()) {
      const columns = Object.keys(row).map((column) => `"${column}"`);
      lines.push(`INSERT INTO "${name}" (${columns}) VALUES(${Object.values(row).map(exportedValue)});`);
    }
  }
  return lines.join("\n");
}

/**
 * Gives `d1`, whose `db` a test may fill and inspect, and the `env` that points wrangler at it. `d1.writes` lists the
 * SQL that changed something. While `d1.failsImports` is set, imports fail. `d1.afterExport` runs after an export.
 */
export async function d1StandIn(t, db = new DatabaseSync(":memory:")) {
  const d1 = { db, writes: [] };
  const files = {};
  const run = (sql) => {
    if (!/^\s*SELECT/i.test(sql)) d1.writes.push(sql);
    return runAsD1(db, sql);
  };
  const complete = (result) => ({ success: true, status: "complete", messages: [], result });
  const actions = {
    database: () => [DATABASE],
    [DATABASE.name]: () => DATABASE,
    query: ({ sql }) => run(sql),
    export() {
      files.export = exportOf(db);
      d1.afterExport?.();
      return complete({ signed_url: `${url}/download` });
    },
    import({ action }) {
      if (action === "init") return { upload_url: `${url}/upload`, filename: "upload" };
      if (d1.failsImports) throw new Error("Network connection lost");
      const meta = { duration: 1, rows_read: 0, rows_written: 0, size_after: 0 };
      return complete({ num_queries: run(files.upload).length, final_bookmark: "bookmark", meta });
    },
  };

  const url = await standIn(t, async (request) => {
    const action = new URL(request.url).pathname.split("/").at(-1);
    if (action === "download") return new Response(files.export);
    if (action === "upload") {
      files.upload = await request.text();
      return new Response("", { headers: { etag: createHash("md5").update(files.upload).digest("hex") } });
    }
    try {
      const result = actions[action](request.method === "POST" && (await request.json()));
      return Response.json({ success: true, errors: [], messages: [], result });
    } catch ({ message }) {
      return Response.json(
        { success: false, errors: [{ code: 7500, message }], messages: [] },
        { status: 400 },
      );
    }
  });
  return {
    d1,
    env: { CLOUDFLARE_API_BASE_URL: url, CLOUDFLARE_API_TOKEN: "stand-in", CLOUDFLARE_ACCOUNT_ID: "acct1" },
  };
}
