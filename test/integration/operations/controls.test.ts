// Pausing, the status, the database's size and the rotation of the encryption key.
import { env } from "cloudflare:workers";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { forgetControls } from "../../../src/engine/operations/controls";
import { runJob } from "../../../src/engine/run/consumer";
import { runBilling, settled } from "../../support/cron";
import { emptyDatabase, rowsOf } from "../../support/d1";
import { tapD1 } from "../../support/d1-tap";
import { monthly } from "../../support/prices";
import { connected } from "../../support/providers";
import { asAdmin, leaveRunning, resume } from "../../support/rewind";
import { call, numberOf, sandboxAt } from "../../support/shop";
import { consoleFor } from "../../support/web/pages";

beforeEach(emptyDatabase);
afterEach(leaveRunning);

const status = async () => (await asAdmin("GET", "status")).body;

function setVariables(values) {
  const before = Object.fromEntries(Object.keys(values).map((name) => [name, env[name]]));
  Object.assign(env, values);
  onTestFinished(() => Object.assign(env, before));
}

async function subscribed() {
  const shop = await sandboxAt("2027-03-01");
  const price = await shop.price(monthly(3000));
  return { shop, price, subscription: await shop.subscribe(price) };
}

describe("a pause", () => {
  test("stops the run and every request that would move money, until billing is resumed", async () => {
    const { shop, price, subscription } = await subscribed();
    const { id: customerId } = await shop.customer();
    const [payment] = await shop.all("payments");
    await shop.sleepUntil("2027-04-01");
    await asAdmin("POST", "pause");
    const before = await rowsOf(shop);

    const refusals = [
      await shop.trySubscribe(price, { customerId }),
      await shop.request("POST", `/api/payments/${payment.id}/refund`, {}),
    ];
    expect(
      refusals.map(({ status, body, headers }) => [status, body.code, headers.get("retry-after")]),
    ).toEqual(Array(2).fill([503, "billing_paused", "5"]));
    expect(await runJob(env, { type: "bill", merchantId: shop.id })).toEqual([]);
    expect(await rowsOf(shop)).toEqual(before);
    expect((await (await consoleFor(shop.key)).open("/console")).text).toContain("Billing is paused");

    await resume();
    await settled(shop);
    expect([await shop.taken(), await shop.totals(subscription)]).toEqual([
      [3000, 3000],
      [3000, 3000],
    ]);
  });

  test("can be asked for, and seen, while the database is down", async () => {
    const untap = tapD1(env.DB, () =>
      Promise.reject(new Error("D1 DB is overloaded. Too many requests queued.")),
    );
    onTestFinished(untap);
    expect((await asAdmin("POST", "pause")).body.paused.reason).toBe("requested");
    expect(await status()).toMatchObject({
      ok: false,
      paused: { reason: "requested" },
      database: { bytes: null },
    });
    expect(await call("GET", "/health")).toMatchObject({
      status: 503,
      body: { paused: { reason: "requested" } },
    });
    expect((await resume()).status).toBe(503);
    untap();
  });
});

test("the status is well until something needs a person, and says what", async () => {
  const { shop, subscription } = await subscribed();
  await runBilling(shop);
  expect(await status()).toMatchObject({
    ok: true,
    problems: [],
    lastTickAt: expect.any(String),
    merchants: [{ backlog: 0 }],
  });

  await shop.sleepUntil("2027-04-02");
  expect(await status()).toMatchObject({ ok: true, merchants: [{ backlog: 1 }] });
  vi.setSystemTime(Date.now() + 2 * 3_600_000);
  expect((await status()).problems).toEqual([
    expect.stringMatching(/^The billing cron has not fired since/),
    `${shop.merchant.id}: The billing run is more than an hour behind`,
  ]);

  const id = numberOf(subscription.id);
  const { webhookEndpoint: webhook } = await shop.post("/api/webhook-endpoints", {
    url: "https://example.com/hook",
  });
  await env.DB.batch([
    env.DB.prepare(
      "update subscriptions set held_until = 9e15, set_aside_reason = 'broken' where id = ?",
    ).bind(id),
    env.DB.prepare(
      "update payments set status = 'unknown' where merchant_id = ? and subscription_id = ?",
    ).bind(shop.id, id),
    env.DB.prepare("update destinations set disabled_reason = 'failing' where id = ?").bind(
      numberOf(webhook.id),
    ),
  ]);
  await runJob(env, { type: "audit", merchantId: shop.id });
  const { merchants, problems } = await status();
  expect(merchants).toMatchObject([
    {
      parkedSubscriptions: 1,
      stuckPayments: 1,
      failingWebhooks: 1,
      lastAudit: { violationCount: expect.any(Number) },
    },
  ]);
  expect(problems).toHaveLength(5);
});

test("a database that fills up is warned of from 70%, and from 90% keeps its room for billing", async () => {
  const { shop, subscription } = await subscribed();
  const { bytes } = (await status()).database;
  const fill = (percent) => setVariables({ DATABASE_LIMIT_BYTES: String((bytes * 100) / percent) });
  const usage = () =>
    shop.request("POST", "/api/usage", {
      events: [
        {
          customerId: subscription.customerId,
          meter: "calls",
          value: 1,
          idempotencyKey: crypto.randomUUID(),
        },
      ],
    });

  fill(65);
  expect((await call("GET", "/health")).body).toEqual({ ok: true });
  Object.assign(env, { DATABASE_LIMIT_BYTES: String((bytes * 100) / 75) });
  expect((await call("GET", "/health")).body.warning).toMatch(/The database is 7\d% full/);
  expect([(await status()).ok, (await usage()).status === 503]).toEqual([false, false]);

  Object.assign(env, { DATABASE_LIMIT_BYTES: String((bytes * 100) / 95) });
  forgetControls();
  const imported = await shop.request("POST", "/api/imports", "email\na@example.com", {
    "Content-Type": "text/csv",
  });
  expect([(await usage()).body.code, imported.body.code]).toEqual(Array(2).fill("database_nearly_full"));
  await shop.advance("2027-04-01");
  expect(await shop.taken()).toEqual([3000, 3000]);
});

test("a new encryption key takes over every stored secret, and all work meanwhile", async () => {
  const { shop, gateway } = await connected("stripe");
  const create = () =>
    shop.request(
      "POST",
      "/api/webhook-endpoints",
      { url: "https://example.com/hook" },
      { "Idempotency-Key": "one" },
    );
  const created = await create();
  await shop.post(`/api/webhook-endpoints/${created.body.webhookEndpoint.id}/rotate-secret`);
  const works = async () => [
    (await create()).text === created.text,
    (await shop.request("PATCH", `/api/gateways/${gateway.id}`, {})).status,
  ];
  const reencrypt = async () => {
    const total = { reencrypted: 0, unreadable: 0 };
    for (let cursor; cursor !== null; ) {
      const { body } = await asAdmin("POST", "reencrypt", { cursor });
      for (const name of Object.keys(total)) total[name] += body[name];
      cursor = body.nextCursor;
    }
    return total;
  };

  const old = env.ENCRYPTION_KEY;
  setVariables({ ENCRYPTION_KEY: crypto.randomUUID(), SPARE_ENCRYPTION_KEY: undefined });
  expect(await reencrypt()).toEqual({ reencrypted: 0, unreadable: 4 });
  Object.assign(env, { SPARE_ENCRYPTION_KEY: old });
  expect((await create()).text).toBe(created.text);
  expect(await reencrypt()).toEqual({ reencrypted: 4, unreadable: 0 });
  Object.assign(env, { SPARE_ENCRYPTION_KEY: undefined });
  expect(await reencrypt()).toEqual({ reencrypted: 0, unreadable: 0 });
  expect(await works()).toEqual([true, 200]);
});
