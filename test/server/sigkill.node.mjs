import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "../../cli/server.mjs";
import { Book } from "../bench/book.mjs";
import { scratchFolder } from "../cli/support/perennial.mjs";

const COUNT = 10_000;

test("a run of 10,000 that is killed ends with 10,000 invoices and 10,000 charges", {
  timeout: 400_000,
}, async (t) => {
  const stateDir = scratchFolder(t);
  let server = await startServer({ stateDir });
  t.after(() => server.kill());
  const book = await Book.open(server, { count: COUNT });
  await book.fallDue();
  await server.fireCron();
  while (!(await book.hasInvoice(1000))) await sleep(10);
  await server.kill();

  server = await startServer({ stateDir });
  book.on(server);
  assert.equal(await book.hasInvoice(COUNT), false, "The run was over before it could be killed");
  // The dead run's claims lapse by the real clock, so ticks go on as they would in production, only faster.
  while (!(await book.isPaidUp())) {
    await server.fireCron();
    await sleep(2000);
  }

  const invoices = await book.all("invoices");
  assert.deepEqual(
    invoices.map(({ number }) => number),
    Array.from({ length: COUNT }, (_, index) => index + 1),
  );
  assert.equal(new Set(invoices.map(({ subscriptionId }) => subscriptionId)).size, COUNT);
  await book.checkCharges();
  assert.deepEqual((await book.json("GET", "/api/audit")).audit.violations, []);
});
