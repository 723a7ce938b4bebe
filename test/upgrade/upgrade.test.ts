import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { MAILED_EVENTS } from "../../src/engine/outbox/notifications";
import { sign } from "../../src/tokens";
import { fixed, metered, monthly } from "../support/prices";
import { leaveRunning } from "../support/rewind";
import { midnight, numberOf, Shop } from "../support/shop";
import everything from "./1.0.0.sql?raw";
import disputes from "./1.0.0-disputes.sql?raw";
import gaps from "./1.0.0-gaps.sql?raw";
import meetings from "./1.0.0-meetings.sql?raw";

/** Loads a dump into the first release's schema, and migrates it. */
async function upgraded(dump) {
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, 1));
  await env.DB.batch(
    ["pragma defer_foreign_keys = on", ...dump.trim().split("\n")].map((statement) =>
      env.DB.prepare(statement),
    ),
  );
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  // After an earlier test, this runtime rightly takes the dump for a database that has gone back in time.
  await leaveRunning();

  // The dump holds only the hashes of its keys.
  return new Shop({
    merchant: { id: "mer_1" },
    secretKey: await sign(env, "api", { merchantId: 1, permissions: ["*"] }, 600),
  });
}

it("migrates the first release's database, and goes on billing it", async () => {
  const shop = await upgraded(everything);
  expect(await shop.get("/api/entitlements/metered/feature/calls?isExtCustId=true")).toMatchObject({
    entitled: true,
    remaining: 0,
  });
  expect((await shop.mrr()).amount_cents).toBe(1000 + 500 + 1500 + 1000 + 800 + 3000);
  await shop.advance("2027-04-30");

  const billed = {};
  for (const { id, userId } of await shop.all("customers")) {
    const invoices = await shop.all("invoices", { customerId: id });
    billed[userId ?? "guest"] = invoices.map(
      ({ issuedAt, totalCents, status }) => `${issuedAt.slice(5, 10)} ${totalCents} ${status}`,
    );
  }
  expect(billed).toEqual({
    discounted: ["01-31 1210 paid", "02-28 1210 paid", "03-31 1210 paid", "04-30 2420 paid"],
    metered: ["01-31 500 paid", "02-28 500 paid", "03-31 1000 paid", "04-30 500 paid"],
    trialing: ["03-17 2000 paid", "04-17 2000 paid"],
    leaving: ["01-31 1500 paid", "02-28 1500 paid"],
    credited: ["01-31 12000 paid", "04-01 700 paid"],
    supporter: ["01-31 800 paid", "02-28 800 paid", "03-31 800 paid", "04-30 800 paid"],
    failing: ["02-05 3000 paid", "03-05 3000 uncollectible"],
    pausing: ["02-20 900 paid", "03-30 900 paid", "04-30 900 paid"],
    slow: ["03-09 4000 paid", "04-09 4000 paid"],
    guest: [],
  });
  expect(await shop.all("customers", { userId: "credited" })).toMatchObject([{ balances: { USD: 300 } }]);
  expect(await shop.all("campaigns")).toMatchObject([{ raisedCents: 3200 }]);
  expect((await shop.get("/api/audit")).audit).toMatchObject({ ok: true, violations: [] });
});

it("moves blocks to methods, gives each chargeback a record, and mails the new notices", async () => {
  const shop = await upgraded(disputes);
  const customers = await shop.all("customers");
  const methodsOf = ({ id }) => shop.all(`customers/${id}/payment-methods`);
  const blocked = await Promise.all(
    customers.map(async (each) => [each.userId, (await methodsOf(each)).at(-1).blocked]),
  );
  expect(Object.fromEntries(blocked)).toEqual({ lost: true, disputed: true, won: false });
  const [dispute, ...others] = await shop.all("disputes");
  expect([dispute, others]).toMatchObject([
    { customerId: customers[1].id, amountCents: 1000, status: "open" },
    [],
  ]);

  for (const { id } of customers) await shop.method(id, "ok");
  expect((await shop.invoices()).map(({ status }) => status)).toEqual(["paid", "paid", "open", "paid"]);
  expect(await shop.all("events", { type: "invoice.payment_requested" })).toMatchObject([
    { data: { reason: "disputed" } },
  ]);
  expect((await shop.get("/api/audit")).audit.violations).toEqual([]);
  const types = await env.DB.prepare("select types from destinations where channel = 'email'").first("types");
  expect(JSON.parse(types).toSorted()).toEqual(MAILED_EVENTS.toSorted());
});

it("carries subscriptions on from the middle of a period, by today's rules", async () => {
  const shop = await upgraded(meetings);
  const subscriptions = await shop.all("subscriptions");
  const customers = await shop.all("customers");
  const of = (userId) =>
    subscriptions.find(
      ({ customerId }) => customerId === customers.find((each) => each.userId === userId).id,
    );
  const totals = async (userId) => (await shop.invoices(of(userId))).map(({ totalCents }) => totalCents);

  for (const userId of ["refunded", "upgraded"])
    await shop.act(of(userId), "change", { quantity: 2, when: "now" });
  expect([await shop.balance(of("refunded")), await shop.balance(of("upgraded"))]).toEqual([0, 3000]);
  const large = await shop.price([monthly(20_000), metered("calls", { unit_cost_cents: 5 })], {
    credits: [{ meter: "calls", amount: 5000 }],
  });
  await shop.act(of("metered"), "change", { priceId: large.id, when: "now" });
  expect(await shop.get("/api/entitlements/metered/feature/calls?isExtCustId=true")).toMatchObject({
    remaining: 4500,
  });

  await shop.advance("2027-05-01");
  expect(await totals("metered")).toEqual([2000, 9000, 20_000 + 10_000]);
  expect([await totals("leaving"), await shop.balance(of("leaving"))]).toEqual([[8660], 3360]);
  expect((await shop.invoices(of("paused"))).map(({ issuedAt }) => issuedAt.slice(5, 10))).toEqual([
    "04-01",
    "04-22",
    "04-29",
  ]);
  expect((await shop.invoices(of("declined"))).map(({ status }) => status)).toEqual([
    "paid",
    "uncollectible",
  ]);
  expect((await shop.get(`/api/subscriptions/${of("declined").id}`)).subscription.status).toBe("active");
  const { balanceTransactions } = await shop.get(
    `/api/customers/${of("downgraded").customerId}/balance-transactions`,
  );
  expect(balanceTransactions).toMatchObject([
    { reason: "opening", amountCents: 3000, endingBalanceCents: 3000 },
    { reason: "invoice", amountCents: -3000, endingBalanceCents: 0 },
  ]);
  // The release had used the coupon up on 8 April, and billed the add-on in full on 15 April.
  expect(await totals("couponed")).toEqual([3500, 500, 1000, 500, 500, 3000]);
  // The audit finds the balance that the release made out of a refunded upgrade, and nothing else.
  const minted = (await shop.all("credit-notes", { subscriptionId: of("minted").id })).find(
    ({ reason }) => reason === "proration",
  );
  expect((await shop.get("/api/audit")).audit.violations).toMatchObject([
    { check: "credit_is_funded", record: minted.id },
  ]);
});

it("records a balance that the previous Worker moves during a deploy", async () => {
  const shop = await upgraded(meetings);
  const [{ id }] = await shop.all("customers", { userId: "downgraded" });
  await env.DB.prepare("update balances set cents = cents - 1000 where merchant_id = 1").run();
  const { balanceTransactions } = await shop.get(`/api/customers/${id}/balance-transactions`);
  expect(balanceTransactions.map(({ amountCents }) => amountCents)).toEqual([3000, -1000]);
});

describe("halfway through May, where the first release's records leave gaps", () => {
  async function open() {
    const shop = await upgraded(gaps);
    const [subscriptions, customers] = [await shop.all("subscriptions"), await shop.all("customers")];
    const userOf = ({ customerId }) => customers.find(({ id }) => id === customerId).userId;
    return { shop, ...Object.fromEntries(subscriptions.map((each) => [userOf(each), each])) };
  }

  it("credits no more than was paid for the remaining time", async () => {
    const { shop, undercharged, twice, paused } = await open();
    const creditOf = async (subscription) => {
      await shop.act(subscription, "cancel", { when: "now", prorate: true });
      return shop.balance(subscription);
    };
    // Half of May's 40.00, and the 10.00 that the release charged for an upgrade that costs 20.00.
    expect(await creditOf(undercharged)).toBe(2000 + 1000);
    // Half of May's 40.00, and 20.00 for the third seat. The second was refunded.
    expect(await creditOf(twice)).toBe(2000 + 2000);
    // 20.5 of May's 31 days at 60.00, all of which was paid.
    expect(await creditOf(paused)).toBe(3968);
  });

  it("gives late usage the coupon that its period was billed with", async () => {
    const { shop, covered, exceeded, halved } = await open();
    const late = { meter: "calls", value: 2000, timestamp: midnight("2027-04-20") };
    const events = [covered, exceeded, halved].map(({ customerId }) => ({
      ...late,
      customerId,
      idempotencyKey: customerId,
    }));
    await shop.post("/api/usage", { events });
    await shop.advance("2027-06-01");
    // 100.00 each. Of 10.00 off, April's invoices left 5.00 and nothing. The 50% was removed only in May.
    expect([await shop.totals(covered), await shop.totals(exceeded), await shop.totals(halved)]).toEqual([
      [0, 9500],
      [1000, 10_000],
      [0, 5000],
    ]);
  });

  it("does not give an amount off again after an upgrade in its period", async () => {
    const { shop, discounted } = await open();
    const { id: priceId } = await shop.price(fixed(700, "FREQ=DAILY"));
    await shop.act(discounted, "items", { priceId });
    expect((await shop.totals(discounted)).at(-1)).toBe(350);
  });

  it("keeps what an ended subscription had spent", async () => {
    const { shop, ended } = await open();
    await shop.patch(`/ecommerce/subscription/${numberOf(ended.id)}`, {
      data: { attributes: { is_active: true } },
    });
    expect(await shop.get(`/api/entitlements/${ended.customerId}/feature/calls`)).toMatchObject({
      remaining: 100,
    });
  });

  it("follows the plan where an add-on is longer, and the audit names only what an end made of a refund", async () => {
    const { shop, longer, minted } = await open();
    expect(longer.paidUntil).toBe(midnight("2027-06-01"));
    await shop.advance("2027-07-01");
    expect((await shop.read(longer)).paidUntil).toBe(midnight("2027-08-01"));
    const note = (await shop.all("credit-notes", { subscriptionId: minted.id })).at(-1);
    expect((await shop.get("/api/audit")).audit.violations).toMatchObject([
      { check: "credit_is_funded", record: note.id },
    ]);
  });
});
