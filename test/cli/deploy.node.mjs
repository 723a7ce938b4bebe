// The real wrangler, against a stand-in for Cloudflare's API.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { cloudflareStandIn } from "./support/cloudflare.mjs";
import { perennial, scratchFolder } from "./support/perennial.mjs";

const config = fileURLToPath(new URL("fixture/wrangler.toml", import.meta.url));

async function newAccount(t) {
  const { account, env } = await cloudflareStandIn(t);
  const deploy = (cwd, { args = [], ...more } = {}) =>
    perennial(["deploy", "--config", config, ...args], { cwd, env: { ...env, ...more } });
  return { account, deploy };
}

test("a first deploy makes everything in order, and one from another machine replaces no secret", async (t) => {
  const { account, deploy } = await newAccount(t);
  const cwd = scratchFolder(t);

  const first = await deploy(cwd, { args: ["--var", "DEFAULT_MERCHANT_ID=mer_7"] });
  assert.equal(first.status, 0, first.stderr);
  assert.deepEqual(account.changes.splice(0), [
    "database fixture-db",
    "queue fixture-jobs",
    "queue fixture-dead-letters",
    "migration",
    "worker",
    "secret PUBLIC_URL",
  ]);
  assert.equal(account.worker.bindings.find(({ name }) => name === "DEFAULT_MERCHANT_ID").text, "mer_7");
  const { PUBLIC_URL, ...secrets } = account.secrets;
  assert.equal(PUBLIC_URL, "https://fixture.example.workers.dev");
  assert.deepEqual(Object.keys(secrets), ["ADMIN_TOKEN", "TOKEN_SECRET", "ENCRYPTION_KEY"]);
  assert.equal(new Set(Object.values(secrets)).size, 3);
  for (const secret of Object.values(secrets)) assert.ok(!(first.stdout + first.stderr).includes(secret));

  const copy = join(cwd, ".perennial/deployments/fixture.acct1.json");
  assert.deepEqual(JSON.parse(readFileSync(copy, "utf8")), { url: PUBLIC_URL, secrets });
  assert.equal(statSync(copy).mode & 0o077, 0);

  const second = await deploy(scratchFolder(t), { ENCRYPTION_KEY: "x".repeat(64) });
  assert.equal(second.status, 0, second.stderr);
  assert.deepEqual(account.changes, ["worker"]);
  assert.deepEqual(account.secrets, { PUBLIC_URL, ...secrets });
  assert.ok(account.worker.keep_bindings.includes("plain_text"));
});

test("a failure to list the secrets is not taken to mean that there are none", async (t) => {
  const { account, deploy } = await newAccount(t);
  account.refuse = /secrets$/;
  const { status, stderr } = await deploy(scratchFolder(t));
  assert.equal(status, 1);
  assert.match(stderr, /`wrangler secret list.*` failed/);
  assert.deepEqual(account.changes, []);
});

test("a database that has outlived its Worker gets no new encryption key", async (t) => {
  const { account, deploy } = await newAccount(t);
  account.database = "fixture-db";
  account.sql.exec("CREATE TABLE d1_migrations (name TEXT)");
  const { status, stderr } = await deploy(scratchFolder(t));
  assert.equal(status, 1);
  assert.match(stderr, /Set ENCRYPTION_KEY to the original key/);
  assert.deepEqual(account.changes, []);
});

test("a variable may not take a secret's name", async (t) => {
  const { deploy } = await newAccount(t);
  const { status, stderr } = await deploy(scratchFolder(t), { args: ["--var", "ENCRYPTION_KEY=new"] });
  assert.equal(status, 1);
  assert.match(stderr, /ENCRYPTION_KEY is a secret/);
});
