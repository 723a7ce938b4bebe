// Writing and reading backups, with no server and no wrangler.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { dump } from "../../cli/backup/dump.ts";
import { writeBackup } from "../../cli/backup/file.ts";
import { migrate } from "../../cli/backup/migrations.ts";
import { writeParts } from "../../cli/backup/parts.ts";
import { readBackup } from "../../cli/backup/read.ts";
import { splitStatements } from "../../cli/backup/statements.ts";
import { exportOf, runAsD1 } from "./support/d1.mjs";
import {
  addAwkwardRows,
  contentsOf,
  MIGRATIONS,
  releasedDatabase,
  releasedDump,
  restoresIn,
} from "./support/databases.mjs";
import { scratchFolder } from "./support/perennial.mjs";

function read(t, bytes) {
  const file = join(scratchFolder(t), "backup.sql");
  writeFileSync(file, bytes);
  return readBackup(file, "The file", MIGRATIONS);
}

async function backupOf(t, db) {
  const file = join(scratchFolder(t), "backup.sql");
  await writeBackup(db, file);
  return readFileSync(file, "utf8");
}

test("statements are split the same wherever the chunks end", async () => {
  const statements = [
    "INSERT INTO \"a;\" (`b;`, [c;]) VALUES ('it''s; -- no comment', '/* nor this */');",
    "CREATE TRIGGER t AFTER INSERT ON a BEGIN\n SELECT CASE WHEN 1 THEN 2 END; -- it's;\n SELECT 1 - -1;\nEND;",
  ];
  const text = `-- it's; a comment\n/* and; this */ ${statements.join("\r\n")} -- the end`;
  for (const chunks of [[text], [...text]])
    assert.deepEqual(await Array.fromAsync(splitStatements(chunks)), statements);
});

test("a backup is SQL that D1 accepts as it is, and leaves billing paused", async (t) => {
  const source = addAwkwardRows(releasedDatabase());
  const target = new DatabaseSync(":memory:");
  runAsD1(target, (await backupOf(t, source)).replace(/-- End of backup.*\n$/, ""));
  assert.deepEqual(contentsOf(target), contentsOf(source));
  assert.deepEqual(restoresIn(target), [1]);
});

test("a database loads in many parts, with the keys last", async (t) => {
  const source = addAwkwardRows(releasedDatabase());
  const target = new DatabaseSync(":memory:");
  const file = join(scratchFolder(t), "part.sql");
  const parts = [];
  for await (const rows of writeParts(dump(source), file, 20_000)) {
    parts.push({ rows, sql: readFileSync(file, "utf8") });
    runAsD1(target, parts.at(-1).sql);
  }
  assert.ok(parts.length > 50);
  assert.deepEqual(contentsOf(target), contentsOf(source));
  assert.match(
    parts
      .findLast(({ rows }) => rows > 0)
      .sql.match(/^INSERT INTO "\w+"/gm)
      .at(-1),
    /"keys"/,
  );
});

test("a backup that fails leaves the earlier file, and nothing else", async (t) => {
  const folder = scratchFolder(t);
  const file = join(folder, "backup.sql");
  writeFileSync(file, "earlier");
  const db = releasedDatabase();
  const prepare = (sql) =>
    sql.includes('"keys" NOT INDEXED') ? assert.fail("disk I/O error") : db.prepare(sql);
  await assert.rejects(writeBackup({ prepare }, file), /disk I\/O error/);
  assert.deepEqual(readdirSync(folder), ["backup.sql"]);
  assert.equal(readFileSync(file, "utf8"), "earlier");
});

for (const noSchema of [false, true]) {
  test(`an export ${noSchema ? "without" : "with"} its schema loads, and fires no trigger`, async (t) => {
    const source = releasedDatabase(2);
    const { db, isRowsOnly } = await read(t, `\ufeff${exportOf(source, { noSchema })}`);
    assert.equal(isRowsOnly, noSchema);
    // Without the schema, the counters are there twice until a dump takes the higher.
    const target = new DatabaseSync(":memory:");
    for (const { sql } of dump(db)) target.exec(sql);
    assert.deepEqual(contentsOf(target), contentsOf(source));
    assert.deepEqual(
      migrate(db, MIGRATIONS),
      MIGRATIONS.slice(2).map(({ name }) => name),
    );
  });
}

test("the first release's dump gets the later migrations", async (t) => {
  const { db } = await read(t, readFileSync(releasedDump("1.0.0-disputes")));
  migrate(db, MIGRATIONS);
  const count = (from) => db.prepare(`SELECT count(*) AS count FROM ${from}`).get().count;
  assert.ok(count("disputes") > 0);
  assert.equal(count("disputes"), count("payments WHERE charged_back_cents > 0"));
});

test("a file that is cut off, damaged or no backup is refused with the reason", async (t) => {
  const backup = await backupOf(t, releasedDatabase());
  const exported = exportOf(releasedDatabase());
  const rows = readFileSync(releasedDump(), "utf8");
  const upTo = (text, mark) => text.slice(0, text.lastIndexOf(mark));
  const cases = [
    [upTo(backup, 'INSERT INTO "keys"'), /no longer ends with its checksum/],
    [backup.slice(0, -1), /no longer ends with its checksum/],
    [backup.replaceAll("\n", "\r\n"), /cut off or changed/],
    [backup.replace("'Roof'", "'Ruth'"), /does not match its checksum/],
    [backup.slice(backup.indexOf("\n") + 1), /does not match its checksum/],
    [gzipSync(backup), /not UTF-8/],
    [upTo(exported, "CREATE TRIGGER"), /lacks the trigger/],
    [upTo(exported, "VALUES("), /ends in the middle of a statement/],
    [exported.replace("VALUES(", "VALUES(("), /damaged.*syntax error/],
    [upTo(rows, "insert into merchants"), /refers to one that merchants lacks/],
    [`${exported}\nVACUUM;`, /"VACUUM;" does not belong/],
    [`${exported}\nINSERT INTO restores VALUES (1, 0);`, /a restore had not finished/],
    ["CREATE TABLE notes (text);", /holds no Perennial database/],
    ["", /holds no Perennial database/],
  ];
  for (const [bytes, reason] of cases) await assert.rejects(read(t, bytes), reason);
});
