// The command itself: through the real wrangler to a stand-in for Cloudflare's API, and on the real local Worker.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Webhook } from "standardwebhooks";
import { poster } from "../../cli/api.ts";
import { ensureDemo, readDemo } from "../../cli/demo/demo.ts";
import { startServer } from "../../cli/local/server.ts";
import { localSecrets } from "../../cli/secrets.ts";
import { readJson, writeJson } from "../../cli/state.ts";
import { cloudflareStandIn } from "./support/cloudflare.mjs";
import { encryptionStandIn } from "./support/encryption.mjs";
import { perennial, scratchFolder, startPerennial } from "./support/perennial.mjs";
import { standIn } from "./support/stand-in.mjs";

const config = fileURLToPath(new URL("fixture/wrangler.toml", import.meta.url));
const REMOTE = ["rotate-key", "--remote", "--wait", "0", "--config", config];
const SECRETS = { ADMIN_TOKEN: "t".repeat(32), ENCRYPTION_KEY: "e".repeat(32) };

test("a remote rotation that is killed as the keys are switched is finished by the next", async (t) => {
  const { account, env } = await cloudflareStandIn(t);
  Object.assign(account, { worker: {}, secrets: { ...SECRETS } });
  const { url, stored } = await encryptionStandIn(t, () => account.secrets, SECRETS.ADMIN_TOKEN);
  const old = SECRETS.ENCRYPTION_KEY;
  stored.push(old, old, old);
  const cwd = scratchFolder(t);
  const file = join(cwd, ".perennial/deployments/fixture.acct1.json");
  writeJson(file, { url, secrets: SECRETS });

  const first = startPerennial(REMOTE, { cwd, env: { ...env, TMPDIR: cwd } });
  const history = [];
  account.onSecrets = () => {
    history.push([account.secrets.ENCRYPTION_KEY, account.secrets.SPARE_ENCRYPTION_KEY]);
    if (history.length === 2) first.child.kill("SIGKILL");
  };
  const killed = await first.ended;
  assert.equal(killed.status, null, killed.stderr);
  const key = readJson(file).secrets.NEW_ENCRYPTION_KEY;

  const second = await perennial(REMOTE, { cwd, env });
  assert.equal(second.status, 0, second.stderr);
  assert.deepEqual(history, [
    [old, key],
    [key, old],
    [key, undefined],
  ]);
  assert.deepEqual(stored, [key, key, key]);
  assert.deepEqual(readJson(file), {
    url,
    secrets: { ...SECRETS, ENCRYPTION_KEY: key, RETIRED_ENCRYPTION_KEY_1: old },
  });
  const printed = JSON.stringify([killed, second]);
  for (const secret of [old, key, SECRETS.ADMIN_TOKEN]) assert.ok(!printed.includes(secret));
});

test("the address of another deployment does not get this Worker's key replaced", async (t) => {
  const { account, env } = await cloudflareStandIn(t);
  Object.assign(account, { worker: {}, secrets: { ENCRYPTION_KEY: "p".repeat(32) } });
  const NEW_ENCRYPTION_KEY = "n".repeat(32);
  const halfRotated = { ...SECRETS, SPARE_ENCRYPTION_KEY: NEW_ENCRYPTION_KEY };
  const { url } = await encryptionStandIn(t, () => halfRotated, SECRETS.ADMIN_TOKEN);
  const { status, stderr } = await perennial([...REMOTE, "--url", url], {
    cwd: scratchFolder(t),
    env: { ...env, ...SECRETS, NEW_ENCRYPTION_KEY },
  });
  assert.equal(status, 1);
  assert.match(stderr, /Check --config and --url/);
  assert.deepEqual(account.changes, []);
});

test("after a local rotation, a webhook to loopback is signed with the same secret", {
  timeout: 300_000,
}, async (t) => {
  const cwd = scratchFolder(t);
  const stateDir = join(cwd, ".perennial");
  const { promise: delivered, resolve } = Promise.withResolvers();
  const receiver = await standIn(t, async (request) => {
    resolve([await request.text(), Object.fromEntries(request.headers)]);
    return new Response();
  });
  let server = await startServer({ stateDir, onListening: ensureDemo });
  t.after(() => server.stop());
  const { account, customer, plan, price } = readDemo(stateDir);
  const post = (path, body) => poster(server.url, account.secretKey)(path, body);
  const { webhookEndpoint } = await post("/api/webhook-endpoints", {
    url: receiver,
    types: ["invoice.paid"],
  });
  const before = localSecrets(stateDir);

  assert.match((await perennial(["rotate-key", "--local"], { cwd })).stderr, /is using .*\.perennial/);
  await server.stop();
  const NEW_ENCRYPTION_KEY = 'has-$HOME-#and-"quotes"'.repeat(2);
  const { status, stderr } = await perennial(["rotate-key", "--local"], { cwd, env: { NEW_ENCRYPTION_KEY } });
  assert.equal(status, 0, stderr);
  assert.deepEqual(localSecrets(stateDir), {
    ...before,
    ENCRYPTION_KEY: NEW_ENCRYPTION_KEY,
    RETIRED_ENCRYPTION_KEY_1: before.ENCRYPTION_KEY,
  });

  server = await startServer({ stateDir });
  await post("/api/subscriptions", { customerId: customer.id, planId: plan.id, effectivePriceId: price.id });
  assert.equal(new Webhook(webhookEndpoint.secret).verify(...(await delivered)).type, "invoice.paid");
});
