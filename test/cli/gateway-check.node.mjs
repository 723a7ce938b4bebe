import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { poster } from "../../cli/api.ts";
import { startServer } from "../../cli/server.mjs";
import { startStandIns } from "../stand-ins/server.mjs";
import { perennial, scratchFolder, startPerennial } from "./support/perennial.mjs";

let [server, standIns] = [];

before(async () => {
  standIns = await startStandIns();
  server = await startServer({
    quiet: true,
    vars: { STRIPE_API_BASE: standIns.url, MOLLIE_API_BASE: standIns.url },
  });
});

after(async () => {
  standIns.close();
  await server.stop();
});

async function control(path, ...args) {
  return (
    await fetch(`${standIns.url}/control/${path}`, { method: "POST", body: JSON.stringify(args) })
  ).json();
}

async function accountAt(t, type) {
  const id = await control(type);
  const key = `${type === "stripe" ? "sk_" : ""}test_${id}`;
  await control(`${id}/addKey`, key);
  const env = { PERENNIAL_URL: server.url, ADMIN_TOKEN: server.adminToken, GATEWAY_KEY: key };
  return {
    call: (method, ...args) => control(`${id}/${method}`, ...args),
    options: { cwd: scratchFolder(t), env },
  };
}

const passed = (stdout) => [...stdout.matchAll(/^ok +(.+?):/gm)].map(([, step]) => step);
const ALL_STEPS = ["connect", "save a method", "charge", "renewal", "decline", "refund", "sweep"];

test("takes Stripe through every step", async (t) => {
  const { call, options } = await accountAt(t, "stripe");
  const { status, stdout, stderr } = await perennial(["gateway", "check"], options);
  assert.deepEqual([status, passed(stdout)], [0, ALL_STEPS], stderr);
  const { taken, refunded } = await call("books");
  assert.deepEqual([taken, refunded], [[20_000, 20_000], [20_000]]);
});

test("takes Mollie through every step, with someone at its pages", async (t) => {
  const { call, options } = await accountAt(t, "mollie");
  const { child, ended } = startPerennial(["gateway", "check", "--wait", "30"], options);
  child.stdout.on("data", async (bytes) => {
    const [, page] = /Open (\S+)/.exec(bytes) ?? [];
    const [, result] = /and choose (\w+)/.exec(bytes) ?? [];
    if (page) await fetch(await call("pay", page, "ideal"));
    if (result) await call("settle", result === "Paid" ? "ok" : "lost_card");
  });
  const { status, stdout, stderr } = await ended;
  assert.deepEqual([status, passed(stdout)], [0, ALL_STEPS], stderr);
});

test("names the step that failed, and the provider's reason", async (t) => {
  const { call, options } = await accountAt(t, "stripe");
  await call("switchOffCards");
  const { status, stdout, stderr } = await perennial(["gateway", "check"], options);
  assert.deepEqual([status, passed(stdout)], [1, ALL_STEPS.slice(0, 2)]);
  assert.match(stderr, /The step "charge" failed: .* is not allowed for this PaymentIntent/);
});

const refusal = (message) => ({ status: 400, body: { error: { type: "invalid_request_error", message } } });

for (const [step, route, faults, reason] of [
  ["save a method", "page", [refusal("Managed Payments is on")], /Managed Payments is on/],
  [
    "decline",
    "charge",
    [null, null, refusal("Received unknown parameter: x")],
    /never tried .* unknown parameter/,
  ],
  ["sweep", "disputes", Array(20).fill("403"), /does not allow this with these credentials/],
]) {
  test(`fails at "${step}" if the provider refuses the request`, async (t) => {
    const { call, options } = await accountAt(t, "stripe");
    await call("fail", route, ...faults);
    const { status, stdout, stderr } = await perennial(["gateway", "check"], options);
    assert.deepEqual([status, passed(stdout)], [1, ALL_STEPS.slice(0, ALL_STEPS.indexOf(step))]);
    assert.match(stderr, reason);
  });
}

test("refuses a key that is not the one which the sandbox has connected", async (t) => {
  const { options } = await accountAt(t, "stripe");
  const { secretKey } = await poster(server.url, server.adminToken)("/api/merchants", {
    name: "Acme",
    mode: "sandbox",
  });
  await poster(server.url, secretKey)("/api/gateways", {
    type: "stripe",
    secretKey: options.env.GATEWAY_KEY,
  });
  const { status, stderr } = await perennial(
    ["gateway", "check", "--key", secretKey, "--gateway-key", "sk_test_wrong"],
    options,
  );
  assert.equal(status, 1);
  assert.match(stderr, /connected stripe with another key/);
});

test("refuses a live key before it calls anyone", async (t) => {
  const { status, stderr } = await perennial(["gateway", "check", "--gateway-key", "sk_live_x"], {
    cwd: scratchFolder(t),
  });
  assert.equal(status, 1);
  assert.match(stderr, /must be a test key/);
});
