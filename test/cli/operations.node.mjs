// From a backup to a resumed deployment, through the commands alone.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { startServer } from "../../cli/server.mjs";
import { Book } from "../bench/book.mjs";
import { startStandIns } from "../stand-ins/server.mjs";
import { perennial, scratchFolder } from "./support/perennial.mjs";

test("pauses, and after a restore shows the lost charges, asks, and charges nobody twice", async (t) => {
  const standIns = await startStandIns();
  const cwd = scratchFolder(t);
  const stateDir = join(cwd, "state");
  const start = () => startServer({ stateDir, vars: { STRIPE_API_BASE: standIns.url } });
  let server = await start();
  t.after(() => Promise.all([standIns.close(), server.stop()]));
  const run = (...args) => perennial(args, { cwd, env: { STATE_DIR: stateDir } });

  const stripe = Object.assign(standIns.open("stripe"), { key: "sk_test_operations" });
  stripe.addKey(stripe.key);
  const book = await Book.open(server, { count: 3, stripe });
  const well = await run("status");
  assert.deepEqual([well.status, /Nothing needs a person/.test(well.stdout)], [0, true], well.stderr);

  assert.match((await run("pause")).stdout, /Billing is paused/);
  const paused = await run("status", "--json");
  assert.deepEqual([paused.status, JSON.parse(paused.stdout).paused.reason], [1, "requested"]);
  assert.match((await run("resume")).stdout, /Billing is running/);

  assert.equal((await run("backup", "before.sql", "--local")).status, 0);
  await book.json("POST", "/api/clock/advance", { to: "2027-02-01" });
  await server.stop();
  const down = await run("status", "--json");
  assert.deepEqual([down.status, JSON.parse(down.stdout).ok], [1, false]);
  const restored = await run("restore", "before.sql", "--local", "--force");
  assert.equal(restored.status, 0, restored.stderr);
  server = await start();
  book.on(server);

  const asked = await run("resume");
  assert.equal(asked.status, 1);
  assert.match(asked.stdout, /since the restore point: 3, for USD 87\.00/);
  assert.match(asked.stderr, /stays paused/);
  assert.equal((await run("resume", "--yes")).status, 0);
  await book.json("POST", "/api/clock/advance", { to: "2027-02-02" });
  assert.deepEqual(stripe.books().taken, [2900, 2900, 2900]);
  assert.deepEqual(
    (await book.all("invoices")).map(({ number, status }) => `${number} ${status}`),
    ["4 paid", "5 paid", "6 paid"],
  );
  assert.equal((await run("status")).status, 0);
});
