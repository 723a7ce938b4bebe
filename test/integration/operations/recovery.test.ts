// A database that goes back in time, while the provider keeps what it took.
import { env } from "cloudflare:workers";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { runJob } from "../../../src/engine/run/consumer";
import { runBilling } from "../../support/cron";
import { emptyDatabase } from "../../support/d1";
import { metered, monthly } from "../../support/prices";
import { openLink, owing, sweepAll, violationsOf } from "../../support/provider-stories";
import { connected, PROVIDERS } from "../../support/providers";
import { asAdmin, leaveRunning, lostCharges, restorePoint, resume } from "../../support/rewind";
import { call, numberOf, sandboxAt } from "../../support/shop";

beforeEach(emptyDatabase);
afterEach(leaveRunning);

const health = async () => (await call("GET", "/health")).body;
const numbers = async (shop) => (await shop.invoices()).map(({ number, status }) => `${number} ${status}`);

/** What the billing tick starts after a restore. */
async function readProviders() {
  while ((await runJob(env, { type: "recover" })).length > 0);
}

/** March's 30.00 has been paid, and the database can be put back to that moment. */
async function inMarch(type, behaviour) {
  const at = await connected(type);
  const subscription = await at.subscribe(3000, behaviour);
  if (behaviour === "slow") await at.account.settle();
  await at.deliver();
  return { at, ...at, subscription, rewind: await restorePoint() };
}

describe.each(PROVIDERS)("with %s", (type) => {
  test("renewals that were paid are matched to their charges, and the next is charged", async () => {
    const { at, shop, subscription, rewind } = await inMarch(type);
    await shop.advance("2027-05-02");
    const before = await shop.all("payments");
    await rewind();

    expect(await health()).toMatchObject({ ok: true, paused: { reason: "rewound" } });
    expect(
      (await lostCharges()).map((charge) => [
        charge.amountCents,
        charge.invoiceNumber,
        charge.subscriptionId,
      ]),
    ).toEqual([
      [3000, 3, subscription.id],
      [3000, 2, subscription.id],
    ]);
    await resume();
    expect(await health()).toEqual({ ok: true });
    await shop.advance("2027-05-02");
    expect(await at.taken()).toEqual([3000, 3000, 3000]);
    expect((await shop.all("payments")).map(({ id, reference }) => [id, reference])).toEqual(
      before.map(({ id, reference }) => [id, reference]),
    );

    await shop.advance("2027-06-02");
    expect(await at.taken()).toEqual([3000, 3000, 3000, 3000]);
    expect(await numbers(shop)).toEqual(["1 paid", "4 paid", "5 paid", "6 paid"]);
    expect((await shop.get("/api/audit/gaps")).gaps).toMatchObject([
      { series: "invoice", first: 2, last: 3 },
    ]);
    await sweepAll(shop);
    expect(await violationsOf(shop)).toEqual([]);
  });

  test("a debit that is still on its way is not made again, and its webhook finds it", async () => {
    const { at, shop, account, rewind } = await inMarch(type, "slow");
    await shop.advance("2027-04-01");
    await rewind();
    await resume();
    await shop.advance("2027-04-01");
    expect(await at.statuses("payments")).toEqual(["succeeded", "processing"]);
    await account.settle();
    await at.deliver();
    expect([await at.taken(), await numbers(shop)]).toEqual([
      [3000, 3000],
      ["1 paid", "3 paid"],
    ]);
  });

  test("a renewal that was paid and then refunded is booked as both", async () => {
    const { at, shop, rewind } = await inMarch(type);
    await shop.advance("2027-04-01");
    await shop.post(`/api/payments/${(await shop.all("payments"))[1].id}/refund`, { amountCents: 1000 });
    await rewind();
    await resume();
    await shop.advance("2027-04-02");
    expect(await shop.all("payments")).toMatchObject([
      { refundedCents: 0 },
      { status: "succeeded", refundedCents: 1000 },
    ]);
    expect([await at.taken(), await violationsOf(shop)]).toEqual([[3000, 3000], []]);
  });
});

test("an invoice that comes out smaller is paid by its charge, and the rest goes to the balance", async () => {
  const { at, shop, subscription, rewind } = await inMarch("stripe");
  const dearer = await shop.price(monthly(5000), { currency: "EUR" });
  await shop.act(subscription, "change", { priceId: dearer.id, when: "period_end" });
  await shop.advance("2027-04-01");
  await rewind();
  await resume();
  await shop.advance("2027-04-02");
  expect([await at.taken(), await shop.balance(subscription, "EUR")]).toEqual([[3000, 5000], 2000]);
  expect(await violationsOf(shop)).toEqual([]);
});

test("a charge for a lost signup or upgrade pays nothing else, and the audit reports it", async () => {
  const { at, shop, subscription, rewind } = await inMarch("stripe");
  await at.subscribe(3000);
  await shop.act(subscription, "change", {
    priceId: (await shop.price(monthly(6000), { currency: "EUR" })).id,
    when: "now",
  });
  await rewind();
  expect((await lostCharges()).map(({ subscriptionId }) => subscriptionId)).toEqual([subscription.id, null]);
  await resume();
  await shop.advance("2027-04-01");
  expect(await at.taken()).toEqual([3000, 3000, 3000, 3000]);
  await sweepAll(shop);
  expect((await violationsOf(shop)).map(({ check }) => check)).toEqual([
    "gateway_reconciles",
    "gateway_reconciles",
  ]);
});

test("an overdue invoice that a retry had paid is not charged again", async () => {
  const at = await connected("stripe");
  const { shop } = at;
  const subscription = await at.subscribe(3000);
  await at.method(subscription.customerId, "decline");
  await shop.advance("2027-04-01");
  const rewind = await restorePoint();
  await at.method(subscription.customerId, "ok");
  await shop.advance("2027-04-02");
  await rewind();
  await resume();
  await shop.advance("2027-04-20");
  expect([await at.taken(), await numbers(shop)]).toEqual([
    [3000, 3000],
    ["1 paid", "2 paid"],
  ]);
  expect((await shop.read(subscription)).status).toBe("active");
});

test("the first request after the rewind takes no id twice and charges nobody", async () => {
  const { at, shop, subscription, rewind } = await inMarch("stripe");
  const lost = await shop.customer({ token: null });
  await shop.advance("2027-04-01");
  const lastEvent = (await shop.all("events")).at(-1);
  await rewind();

  const first = await shop.request("POST", "/api/customers", { email: "new@example.com", name: "New" });
  expect(first.status === 503 || numberOf(first.body.customer.id) > numberOf(lost.id)).toBe(true);
  expect(numberOf((await shop.customer({ token: null })).id)).toBeGreaterThan(numberOf(lost.id));
  const advanced = await shop.request("POST", "/api/clock/advance", { to: "2027-04-01" });
  expect([advanced.status, advanced.body.code]).toEqual([503, "billing_paused"]);
  await shop.act(subscription, "cancel", { when: "period_end" });
  expect(numberOf((await shop.all("events")).at(-1).id)).toBeGreaterThan(numberOf(lastEvent.id));
  expect(await at.taken()).toEqual([3000, 3000]);
});

test("a cancellation that is made again waits for the providers, and keeps the period that was paid for", async () => {
  const { at, shop, subscription, rewind } = await inMarch("stripe");
  await shop.advance("2027-04-01");
  await rewind();
  await health();
  await shop.sleepUntil("2027-04-03");
  const cancel = () =>
    shop.request("POST", `/api/subscriptions/${subscription.id}/cancel`, { when: "period_end" });
  expect((await cancel()).body.code).toBe("billing_paused");
  await readProviders();
  expect((await cancel()).body.subscription.cancelAt).toBe("2027-05-01T00:00:00Z");
  await resume();
  await shop.advance("2027-05-03");
  expect([await numbers(shop), await at.taken()]).toEqual([
    ["1 paid", "3 paid"],
    [3000, 3000],
  ]);
  expect(await violationsOf(shop)).toEqual([]);
});

test("billing stays paused while a provider cannot be read, unless that is forced", async () => {
  const { shop, account, rewind } = await inMarch("stripe");
  await shop.advance("2027-04-01");
  await rewind();
  await account.revokeKey(account.key);
  expect((await asAdmin("GET", "lost-charges")).body.gateway.error).toMatch(/rejected the credentials/);
  expect(await resume()).toMatchObject({
    status: 503,
    body: { error: expect.stringMatching(/stays paused/) },
  });
  expect((await health()).paused).toBeDefined();
  expect((await resume({ force: true })).body).toEqual({ resumed: true });
});

test("a rewind that loses only a cancellation is noticed too", async () => {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(3000)));
  const rewind = await restorePoint();
  await shop.act(subscription, "cancel", { when: "period_end" });
  await runBilling(shop);
  await rewind();
  expect((await health()).paused.reason).toBe("rewound");
});

test("a backup that is being loaded takes no writes, and leaves billing paused", async () => {
  const shop = await sandboxAt("2027-03-01");
  await env.DB.prepare("insert into restores values (?, 0)").bind(Date.now()).run();
  expect((await health()).paused.reason).toBe("restoring");
  expect((await shop.request("POST", "/api/customers", { email: "a@example.com" })).status).toBe(503);
  expect((await resume()).status).toBe(503);

  await env.DB.prepare("update restores set loaded = 1").run();
  expect((await health()).paused.reason).toBe("restored");
  await resume();
  expect([await health(), await env.DB.prepare("select id from restores where id > 0").first()]).toEqual([
    { ok: true },
    null,
  ]);
});

test("a renewal whose period a lost pause had moved is not charged again", async () => {
  const { at, shop, subscription, rewind } = await inMarch("stripe");
  await shop.act(subscription, "pause", { until: "2027-03-03" });
  await shop.advance("2027-05-04");
  await rewind();
  await resume();
  await shop.advance("2027-05-04");
  expect([await at.taken(), await numbers(shop)]).toEqual([
    [3000, 3000, 3000],
    ["1 paid", "4 paid", "5 paid"],
  ]);
});

test("a final usage invoice and an upgrade that are issued later than before are not charged again", async () => {
  const at = await connected("stripe");
  const { shop } = at;
  const { customerId } = await at.customer();
  const price = await shop.price([monthly(3000), metered("calls", { unit_cost_cents: 100 })], {
    currency: "EUR",
  });
  const subscription = await shop.subscribe(price, { customerId });
  await shop.post("/api/usage", {
    events: [{ customerId, meter: "calls", value: 15, idempotencyKey: "one" }],
  });
  const rewind = await restorePoint();
  const upgradeAndEnd = async () => {
    await shop.act(subscription, "change", { quantity: 2, when: "now" });
    await shop.act(subscription, "cancel", { when: "now" });
  };
  await upgradeAndEnd();
  await rewind();
  await resume();
  await shop.advance("2027-03-02");
  await upgradeAndEnd();
  expect([await at.taken(), await at.statuses("invoices")]).toEqual([
    [3000, 3000, 1500],
    ["paid", "paid", "paid"],
  ]);
});

test("going back to a moment in the pause recovers from the first restore point", async () => {
  const { at, shop, account } = await inMarch("stripe");
  const other = await at.subscribe(1000);
  await env.DB.prepare("update payments set keyed_at = keyed_at - 9e7 where merchant_id = ?")
    .bind(shop.id)
    .run();
  await account.age(25);
  const first = await restorePoint();
  await shop.advance("2027-04-01");
  await account.age(3);
  await first();
  await health();
  // It stands for a payment that was made, and held, during the pause.
  await env.DB.prepare(
    "update payments set id = id + 10000000, keyed_at = ? where merchant_id = ? and subscription_id = ?",
  )
    .bind(Date.now(), shop.id, numberOf(other.id))
    .run();
  await env.DB.prepare("update sequence set last = last + 1000 where id = 1").run();
  const inPause = await restorePoint();
  await resume();
  await shop.advance("2027-04-01");
  await inPause();
  expect((await lostCharges()).filter(({ invoiceNumber }) => invoiceNumber > 2)).toHaveLength(2);
});

test("a page that was opened in the lost time and is paid afterwards pays its invoice", async () => {
  const { at, shop, account, customerId, invoiceId } = await owing("stripe");
  const rewind = await restorePoint();
  const page = await openLink(shop, { customerId, invoiceId });
  await rewind();
  await resume();
  await account.pay(page, "ok");
  await sweepAll(shop);
  expect([await at.statuses("invoices"), await violationsOf(shop)]).toEqual([["paid"], []]);
});
