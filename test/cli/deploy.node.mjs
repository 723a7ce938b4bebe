// The real wrangler, against a stand-in for Cloudflare's API.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parse, stringify } from "smol-toml";
import { root } from "../../cli/project.ts";
import { cloudflareStandIn } from "./support/cloudflare.mjs";
import { perennial, scratchFolder } from "./support/perennial.mjs";

const config = fileURLToPath(new URL("fixture/wrangler.toml", import.meta.url));

async function newAccount(t) {
  const { account, env } = await cloudflareStandIn(t);
  const deploy = (cwd, { args = [], file = config, ...more } = {}) =>
    perennial(["deploy", "--config", file, ...args], { cwd, env: { ...env, ...more } });
  return { account, deploy };
}

/** Writes Perennial's own settings into `cwd`, around the fixture's Worker and with nothing to create. */
function ownSettings(cwd, name) {
  const { compatibility_date, compatibility_flags, limits, observability, ratelimits } = parse(
    readFileSync(join(root, "wrangler.toml"), "utf8"),
  );
  const settings = { compatibility_date, compatibility_flags, limits, observability, ratelimits };
  const vars = { PUBLIC_URL: "https://billing.example.com" };
  writeFileSync(join(cwd, "worker.js"), readFileSync(new URL("fixture/worker.js", import.meta.url)));
  writeFileSync(join(cwd, "wrangler.toml"), stringify({ name, main: "worker.js", vars, ...settings }));
  return { file: join(cwd, "wrangler.toml") };
}

const namespaceOf = ({ worker }) => worker.bindings.find(({ type }) => type === "ratelimit").namespace_id;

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
  account.sql.exec("CREATE TABLE merchants (id INTEGER); INSERT INTO merchants VALUES (1)");
  const { status, stderr } = await deploy(scratchFolder(t));
  assert.equal(status, 1);
  assert.match(stderr, /Set ENCRYPTION_KEY to the original key/);
  assert.deepEqual(account.changes, []);
});

test("a first deploy that failed after migrating is finished from an empty folder", async (t) => {
  const { account, deploy } = await newAccount(t);
  account.refuse = /^PUT .*scripts|versions$/;
  assert.equal((await deploy(scratchFolder(t))).status, 1);
  assert.equal(account.changes.splice(0).at(-1), "migration");

  account.refuse = undefined;
  const { status, stderr } = await deploy(scratchFolder(t));
  assert.equal(status, 0, stderr);
  assert.deepEqual(account.changes, ["worker", "secret PUBLIC_URL"]);
});

test("in CI a secret that the Worker lacks must be given, and one that it has need not be", async (t) => {
  const { account, deploy } = await newAccount(t);
  // A database with no tables, as a deploy that failed before migrating leaves.
  account.database = "fixture-db";
  const given = { CI: "true", ADMIN_TOKEN: "a".repeat(32) };
  const refused = await deploy(scratchFolder(t), given);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /Set TOKEN_SECRET, ENCRYPTION_KEY in the environment/);
  assert.deepEqual(account.changes, []);

  account.worker = {};
  account.secrets = { TOKEN_SECRET: "t".repeat(32), ENCRYPTION_KEY: "e".repeat(32) };
  const cwd = scratchFolder(t);
  const { status, stderr } = await deploy(cwd, { ...given, ...ownSettings(cwd, "perennial") });
  assert.equal(status, 0, stderr);
  assert.equal(account.secrets.ADMIN_TOKEN, given.ADMIN_TOKEN);
});

test("a free account is refused, and once paid gets public fetches, no invocation logs and the default namespace", async (t) => {
  const { account, deploy } = await newAccount(t);
  const cwd = scratchFolder(t);
  account.isFree = true;
  const refused = await deploy(cwd, ownSettings(cwd, "perennial"));
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /perennial: This account is on the Workers Free plan.*acct1\/workers\/plans/);
  assert.deepEqual(account.changes, []);

  account.isFree = false;
  const { status, stderr } = await deploy(cwd, ownSettings(cwd, "perennial"));
  assert.equal(status, 0, stderr);
  assert.ok(account.worker.compatibility_flags.includes("global_fetch_strictly_public"));
  assert.deepEqual(account.worker.observability, {
    enabled: true,
    logs: { enabled: true, invocation_logs: false },
  });
  assert.equal(namespaceOf(account), "7301");
});

test("a Worker of another name gets its own rate limit namespace, the same each time", async (t) => {
  const { account, deploy } = await newAccount(t);
  const cwd = scratchFolder(t);
  const { status, stderr } = await deploy(cwd, ownSettings(cwd, "staging"));
  assert.equal(status, 0, stderr);
  assert.equal(namespaceOf(account), "245423285");
  assert.deepEqual(
    readdirSync(cwd).filter((name) => name.endsWith(".toml")),
    ["wrangler.toml"],
  );
});

test("a variable may not take a secret's name", async (t) => {
  const { deploy } = await newAccount(t);
  const { status, stderr } = await deploy(scratchFolder(t), { args: ["--var", "ENCRYPTION_KEY=new"] });
  assert.equal(status, 1);
  assert.match(stderr, /ENCRYPTION_KEY is a secret/);
});
