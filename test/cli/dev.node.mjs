// The real Worker under the real `wrangler dev`. A start takes seconds, so one story covers it all.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { freePort, isListening } from "../../scripts/ports.mjs";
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

/** Pastes the greeting's requests into a shell, and gives their replies. */
async function paste(greeting) {
  const script = greeting
    .match(/^ {2}.*/gm)
    .join("\n")
    .replaceAll("curl ", "curl --silent --noproxy '*' --write-out '\\n' ");
  const { stdout } = await promisify(execFile)("sh", ["-e", "-c", script]);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

test("the demo works as printed, outlives SIGKILL, and stops on SIGTERM", { timeout: 300_000 }, async (t) => {
  const cwd = scratchFolder(t);
  const PORT = await freePort();

  const first = await dev(t, { cwd, env: { PORT, ADMIN_TOKEN } });
  assert.match(first.greeting, /demo merchant \(mer_1\)/);
  assert.ok(!first.printed.stdout.includes(ADMIN_TOKEN));
  assert.equal(statSync(join(cwd, ".perennial/secrets.env")).mode & 0o077, 0);

  const [{ subscription }, , { invoices }, { mrr }] = await paste(first.greeting);
  const own = invoices.filter(({ subscriptionId }) => subscriptionId === subscription.id);
  assert.deepEqual(
    own.map(({ status, totalCents }) => `${status} ${totalCents}`),
    ["paid 2900", "paid 2900"],
  );
  assert.equal(mrr.amount_cents, 2900);

  const rival = await perennial(["dev"], { cwd, env: { PORT: await freePort() } });
  assert.match(rival.stderr, /is using .*\.perennial/);

  first.child.kill("SIGKILL");
  const second = await dev(t, { cwd, env: { PORT } });
  assert.equal(second.greeting, first.greeting);

  const headers = { authorization: `Bearer ${second.greeting.match(/PERENNIAL_KEY=(\S+)/)[1]}` };
  const kept = await fetch(`http://localhost:${PORT}/api/invoices`, { headers });
  assert.deepEqual((await kept.json()).invoices, invoices);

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
