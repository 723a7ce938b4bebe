// The real Worker under the real `wrangler dev`. A start takes seconds, so one story covers it all.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort, isListening } from "../../cli/local/ports.ts";
import { paste } from "./support/paste.mjs";
import { perennial, scratchFolder, startPerennial } from "./support/perennial.mjs";

const ADMIN_TOKEN = 'has-$HOME-#and-"quotes"';

/** Starts `perennial dev`, and adds the `greeting` that it prints when ready. */
async function dev(t, options) {
  const started = startPerennial(["dev"], options);
  t.after(() => started.child.kill("SIGKILL"));
  for (;;) {
    const greeting = started.printed.stdout.match(/^Perennial is running.*Ctrl\+C to stop/ms)?.[0];
    if (greeting) return { ...started, greeting };
    assert.equal(started.child.exitCode, null, started.printed.stderr);
    await sleep(50);
  }
}

test("the demo works as printed, outlives SIGKILL, and stops on SIGTERM", { timeout: 300_000 }, async (t) => {
  const cwd = scratchFolder(t);
  const PORT = await freePort();

  const first = await dev(t, { cwd, env: { PORT, ADMIN_TOKEN } });
  assert.match(first.greeting, /demo merchant \(mer_1\)/);
  assert.ok(!first.printed.stdout.includes(ADMIN_TOKEN));
  assert.equal(statSync(join(cwd, ".perennial/secrets.env")).mode & 0o077, 0);

  const rival = await perennial(["dev"], { cwd, env: { PORT: await freePort() } });
  assert.match(rival.stderr, /is using .*\.perennial/);

  first.child.kill("SIGKILL");
  const second = await dev(t, { cwd, env: { PORT } });
  const keyIn = ({ greeting }) => greeting.match(/PERENNIAL_KEY=(\S+)/)[1];
  assert.equal(keyIn(second), keyIn(first));
  const link = await fetch(second.greeting.match(/Console: +(\S+)/)[1], { redirect: "manual" });
  assert.equal(link.headers.get("location"), "/console");

  // The history may still be under way, in which case the subscription starts in the past and renews more often.
  const [{ subscription }, { clock }, { invoices }, { mrr }] = await paste(second.greeting);
  assert.equal(subscription.status, "active");
  assert.ok(clock.complete && invoices.length >= 2 && mrr.amount_cents >= 2900);
  assert.deepEqual(
    new Set(invoices.map(({ status, totalCents }) => `${status} ${totalCents}`)),
    new Set(["paid 2900"]),
  );

  const purchase = await fetch(`http://127.0.0.1:${PORT}/public-api/v1/subscriptions/`, {
    method: "POST",
    body: JSON.stringify({ amount: 1200, currency_code: "EUR", type: "non-recurring", method: "demo-card" }),
  });
  assert.equal(purchase.status, 201);

  const created = await perennial(["merchant", "create", "Acme", "--mode", "live", "--json"], { cwd });
  const { name, mode } = JSON.parse(created.stdout).merchant;
  assert.deepEqual([name, mode], ["Acme", "live"]);
  const refused = await perennial(["merchant", "create", "Acme", "--mode", "real"], {
    cwd,
    env: { ADMIN_TOKEN },
  });
  assert.match(refused.stderr, /mode/);
  assert.match(refused.stderr, /HTTP 400/);

  second.child.kill("SIGTERM");
  assert.equal((await second.ended).status, 0);
  assert.equal(await isListening(PORT), false);
});
