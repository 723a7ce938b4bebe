// `npm run db:check`: fails unless the migrations match the schema, and none of them drops a table.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { manifest, root } from "../cli/project.ts";

const migrations = join(root, "migrations");
const sqlFiles = (folder) => readdirSync(folder).filter((name) => name.endsWith(".sql"));

/** drizzle-kit rebuilds a table by copy and drop, and D1 keeps foreign keys on while it does. */
function droppedTables() {
  return sqlFiles(migrations)
    .filter((name) => /\bDROP\s+TABLE\b/i.test(readFileSync(join(migrations, name), "utf8")))
    .map(
      (name) => `migrations/${name} drops a table. On D1 that deletes or orphans the rows that refer to it.`,
    );
}

/** Generates into a copy. drizzle-kit exits with 0 on most of its failures, so only its own words count. */
function drift() {
  mkdirSync(join(root, ".wrangler"), { recursive: true });
  const copy = mkdtempSync(join(root, ".wrangler", "migrations-"));
  try {
    cpSync(migrations, copy, { recursive: true });
    const generate = manifest.scripts["db:generate"].replace(
      "--out migrations",
      `--out ${relative(root, copy)}`,
    );
    const { stdout, stderr } = spawnSync(generate, { cwd: root, encoding: "utf8", shell: true });
    if (stdout.includes("No schema changes")) return [];
    const [added] = sqlFiles(copy).slice(sqlFiles(migrations).length);
    const evidence = added ? readFileSync(join(copy, added), "utf8") : stdout + stderr;
    return [`The schema and the migrations disagree. Run \`npm run db:generate\`.\n${evidence}`];
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

const faults = [...droppedTables(), ...drift()];
console.log(faults.join("\n") || "The schema and the migrations agree.");
process.exitCode = faults.length > 0 ? 1 : 0;
