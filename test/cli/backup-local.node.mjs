// The real Worker and its local database. A start takes seconds, so one story covers it all.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readBackup } from "../../cli/backup/read.ts";
import { startServer } from "../../cli/local/server.ts";
import { localSecrets } from "../../cli/secrets.ts";
import {
  addAwkwardRows,
  contentsOf,
  MIGRATIONS,
  openLocal,
  releasedDump,
  restoresIn,
} from "./support/databases.mjs";
import { perennial, scratchFolder } from "./support/perennial.mjs";

test("the released dump is restored, backed up while it is served, and restored elsewhere row for row", async (t) => {
  const cwd = scratchFolder(t);
  const [first, second] = [join(cwd, "first"), join(cwd, "second")];
  const run = (STATE_DIR, ...args) => perennial([...args, "--local"], { cwd, env: { STATE_DIR } });

  const upgraded = await run(first, "restore", releasedDump());
  assert.equal(upgraded.status, 0, upgraded.stdout + upgraded.stderr);
  assert.match(upgraded.stdout, /Applied 0001_.*Billing is paused.*audit found nothing wrong/s);
  assert.match(upgraded.stderr, /Auditing mer_1/);
  const source = addAwkwardRows(openLocal(t, first));

  const server = await startServer({ stateDir: first });
  t.after(server.stop);
  const backup = await run(first, "backup", "served.sql");
  assert.equal(backup.status, 0, backup.stderr);
  assert.match(backup.stderr, /Writing +\[#+\] 100%/);
  assert.equal(statSync(join(cwd, "served.sql")).mode & 0o777, 0o600);
  assert.ok(!readFileSync(join(cwd, "served.sql"), "utf8").includes(localSecrets(first).ENCRYPTION_KEY));
  assert.match((await run(first, "restore", "served.sql", "--force")).stderr, /The server at .* is using/);
  await server.stop();

  const expected = contentsOf(source);
  assert.match((await run(first, "restore", "served.sql")).stderr, /There is data in .*--force/);
  assert.deepEqual(contentsOf(source), expected);

  const objectFile = join(second, "data/v3/do/kept");
  mkdirSync(join(objectFile, ".."), { recursive: true });
  writeFileSync(objectFile, "");
  const restored = await run(second, "restore", "served.sql");
  assert.equal(restored.status, 0, restored.stdout + restored.stderr);
  const target = openLocal(t, second);
  // The Worker that ran the audit has noticed the restore, and moved its counters past the ids that may be lost.
  const { sequence, sqlite_sequence } = expected;
  assert.deepEqual({ ...contentsOf(target), sequence, sqlite_sequence }, expected);
  assert.deepEqual(restoresIn(target), [1]);
  assert.ok(existsSync(objectFile));

  const stopped = await run(second, "backup", "stopped.sql");
  assert.equal(stopped.status, 0, stopped.stderr);
  const { db } = await readBackup(join(cwd, "stopped.sql"), "The backup", MIGRATIONS);
  assert.deepEqual(contentsOf(db), contentsOf(target));

  target.exec("UPDATE restores SET loaded = 0");
  assert.match((await run(second, "backup", "half.sql")).stderr, /A restore into .* has not finished/);
  assert.ok(!existsSync(join(cwd, "half.sql")));
});
