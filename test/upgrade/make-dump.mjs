// How a release's dump is made: `node test/upgrade/make-dump.mjs NAME STORY [SERVER]`, on Node 24. SERVER is the path of
// that release's `server.mjs`, if it is not this checkout. A released dump is never made again.
import { globSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { STORIES } from "./stories.mjs";

/** One INSERT a line, with its columns named, so that it loads into the schema of its own release. */
function dump(file) {
  const db = new DatabaseSync(file);
  const tables = db.prepare(
    "select name from sqlite_master where type = 'table' and name not glob '_cf_*' and name not in ('d1_migrations', 'sqlite_sequence')",
  );
  const literal = (value) => (typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value));
  return tables.all().flatMap(({ name }) =>
    db
      .prepare(`select * from ${name}`)
      .all()
      .map((row) => {
        const filled = Object.entries(row).filter(([, value]) => value !== null);
        return `insert into ${name} (${filled.map(([column]) => `\`${column}\``)}) values (${filled.map(([, value]) => literal(value))});\n`;
      }),
  );
}

const [name, story, serverModule = "../../cli/server.mjs"] = process.argv.slice(2);
if (!STORIES[story]) throw new Error(`Give a name, such as 1.0.0, and one of: ${Object.keys(STORIES)}.`);
const { startServer } = await import(serverModule);
const stateDir = mkdtempSync(join(tmpdir(), "perennial-dump-"));
const server = await startServer({ stateDir });
await STORIES[story](server).finally(server.stop);
const [file] = globSync(join(stateDir, "data/v3/d1/*/*.sqlite")).filter(
  (path) => !path.endsWith("metadata.sqlite"),
);
writeFileSync(new URL(`${name}.sql`, import.meta.url), dump(file).join(""));
rmSync(stateDir, { recursive: true });
