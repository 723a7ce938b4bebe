// The real wrangler, against a stand-in for D1's API that enforces its limit on a statement.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import { CompactEncrypt } from "jose";
import { writeBackup } from "../../cli/backup/file.ts";
import { CREATE_LEDGER, migrate, record } from "../../cli/backup/migrations.ts";
import { keyWarning } from "../../cli/backup/sealed.ts";
import { deploymentFile } from "../../cli/cloudflare/deployments.ts";
import { freePort } from "../../cli/local/ports.ts";
import { writeJson } from "../../cli/state.ts";
import { d1StandIn } from "./support/d1.mjs";
import {
  addAwkwardRows,
  contentsOf,
  MIGRATIONS,
  releasedDatabase,
  restoresIn,
} from "./support/databases.mjs";
import { perennial, scratchFolder } from "./support/perennial.mjs";
import { standIn } from "./support/stand-in.mjs";

/** An account with this database, and a way to run the command against it. */
async function accountWith(t, db, cwd = scratchFolder(t)) {
  const { d1, env } = await d1StandIn(t, db);
  const run = (...args) => perennial([...args, "--remote"], { cwd, env });
  const keep = (url, secrets) =>
    writeJson(deploymentFile(join(cwd, ".perennial"), "acct1", "perennial"), { url, secrets });
  return { d1, cwd, run, keep };
}

async function addGateway(db, key) {
  const sealed = await new CompactEncrypt(Buffer.from("{}"))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(createHash("sha256").update(key).digest());
  db.prepare(
    `INSERT INTO gateways (id, merchant_id, type, tag, secrets, hint, mode, has_webhook_secret, origin, generation, created_at)
    VALUES (900, 1, 'stripe', 't', ?, 'h', 'test', 0, 'o', 1, 1)`,
  ).run(sealed);
  return db;
}

test("a backup of one account is restored row for row into another, and audited", async (t) => {
  const source = await accountWith(
    t,
    await addGateway(addAwkwardRows(releasedDatabase()), "the original key"),
  );
  const changeReply = source.d1.db.prepare("UPDATE idempotency_keys SET reply = ? WHERE key = 'value 2'");
  const expected = contentsOf(source.d1.db);
  source.d1.afterExport = () => changeReply.run("written \\n after\nthe export");
  const backup = await source.run("backup", "backup.sql");
  assert.equal(backup.status, 0, backup.stderr);
  assert.deepEqual(source.d1.writes, []);

  const migrated = new DatabaseSync(":memory:");
  migrated.exec(CREATE_LEDGER);
  migrate(migrated, MIGRATIONS);
  const { d1, run, keep } = await accountWith(t, migrated, source.cwd);
  const asked = [];
  const violation = { check: "totals", record: "inv_7", message: "The lines do not add up" };
  const worker = await standIn(t, async (request) => {
    const { cursor } = await request.json();
    asked.push([request.headers.get("authorization"), cursor, ...restoresIn(migrated)]);
    return Response.json({
      merchantId: "mer_1",
      violations: cursor ? [violation] : [],
      nextCursor: cursor ? null : "next",
    });
  });
  keep(worker, { ADMIN_TOKEN: "admin", ENCRYPTION_KEY: "another key" });

  const { status, stdout, stderr } = await run("restore", "backup.sql");
  assert.match(stdout, /Restored/, stderr);
  assert.deepEqual(contentsOf(migrated), expected);
  assert.match(d1.writes[0], /^CREATE TABLE IF NOT EXISTS `restores`.*VALUES \(\d{13}, 0\);$/s);
  assert.match(
    stderr,
    /cannot open 1 of the backup's 1 gateway and webhook secrets.*rotate-key --remote --recover/s,
  );
  assert.deepEqual(asked, [
    ["Bearer admin", undefined, 1],
    ["Bearer admin", "next", 1],
  ]);
  assert.match(stdout, /mer_1 inv_7: The lines do not add up/);
  assert.match(stderr, /The data is restored, but the audit did not pass. It found 1 violation\./);
  assert.equal(status, 1);
});

test("a forced restore that broke off is finished by the next, which needs no --force", async (t) => {
  const { d1, cwd, run, keep } = await accountWith(t, addAwkwardRows(releasedDatabase()));
  const source = releasedDatabase();
  await writeBackup(source, join(cwd, "backup.sql"));

  d1.failsImports = true;
  const broken = await run("restore", "backup.sql", "--force");
  assert.equal(broken.status, 1);
  assert.match(broken.stderr, /Network connection lost.*Run the same command again/s);
  assert.deepEqual(restoresIn(d1.db), [0]);

  d1.failsImports = false;
  keep(`http://127.0.0.1:${await freePort()}`, { ADMIN_TOKEN: "admin" });
  const finished = await run("restore", "backup.sql");
  assert.equal(finished.status, 0, finished.stderr);
  assert.match(finished.stderr, /The audit was not run, because no Worker could be reached/);
  assert.deepEqual(contentsOf(d1.db), contentsOf(source));
  assert.deepEqual(restoresIn(d1.db), [1]);
});

test("a cut-off backup, a newer one and another application's database are refused with nothing written", async (t) => {
  const { d1, cwd, run } = await accountWith(t);
  d1.db.exec("CREATE TABLE notes (text); INSERT INTO notes VALUES ('mine')");
  const source = releasedDatabase();
  await writeBackup(source, join(cwd, "backup.sql"));
  writeFileSync(join(cwd, "cut.sql"), readFileSync(join(cwd, "backup.sql")).subarray(0, 50_000));
  record(source, { name: "9999_later.sql" });
  await writeBackup(source, join(cwd, "newer.sql"));

  for (const [args, message] of [
    [["cut.sql", "--force"], /cut\.sql cannot be used: it was cut off/],
    [["newer.sql", "--force"], /newer version of Perennial, which has the migration 9999_later/],
    [["backup.sql"], /There is data in the database perennial in account acct1/],
  ]) {
    const { status, stderr } = await run("restore", ...args);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(d1.writes, []);
});

test("the original encryption key gets no warning, and an unknown one does", async () => {
  const db = await addGateway(releasedDatabase(), "the original key");
  const warningFor = (kept) => keyWarning(db, kept, "--remote");
  assert.equal(await warningFor({ ENCRYPTION_KEY: "the original key" }), undefined);
  assert.equal(
    await warningFor({ ENCRYPTION_KEY: "a new key", SPARE_ENCRYPTION_KEY: "the original key" }),
    undefined,
  );
  assert.match(await warningFor({}), /was not checked/);
});
