import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { connect } from "../../../src/gateways/connect";
import { readMerchant } from "../../../src/store/merchants/merchants";
import { customers } from "../../../src/store/schema/customers";
import { findRecord } from "../../../src/store/sql/records";
import { reserveIds } from "../../../src/store/sql/sequence";
import { storeOf } from "../../../src/store/store";
import { connected, PROVIDERS } from "../../support/providers";
import { numberOf, sandboxAt } from "../../support/shop";
import { submit } from "../../support/web/hosted";

const NOW = Date.parse("2027-03-01");

const DAY = 86_400_000;

const RETURN_URL = "https://billing.test/back";

const PAGE = { returnUrl: RETURN_URL, description: "Invoice 1", saveMethod: true, url: null };

/** What lies behind a gateway: where its tokens come from, who pays on its pages, and its own books. */
async function worldOf(name) {
  if (name === "sandbox") {
    const shop = await sandboxAt("2027-03-01");
    const nothing = async () => {};
    return {
      shop,
      token: async (behaviour) => behaviour,
      pay: (url) => submit(url, { token: "ok" }),
      settle: nothing,
      loseReply: nothing,
      taken: () => shop.taken(),
      refunded: async () => (await shop.all("sandbox/refunds")).map(({ amountCents }) => amountCents),
    };
  }
  const { shop, account } = await connected(name);
  return {
    shop,
    account,
    token: async (behaviour) => Object.values(await account.method(behaviour)).join("/"),
    pay: (url) => account.pay(url),
    settle: () => Promise.all([account.settle(), account.settleRefunds()]),
    loseReply: () => account.fail("charge", "reply_lost"),
    taken: async () => (await account.books()).taken,
    refunded: async () => (await account.books()).refunded,
  };
}

/** A gateway with one customer, and builders for what the engine would hand it. */
async function bench(name) {
  const world = await worldOf(name);
  const store = storeOf(env, world.shop.id);
  const merchant = await readMerchant(store);
  const customer = await findRecord(store, customers, {
    id: numberOf((await world.shop.customer({ token: null })).id),
  });
  const gatewayAt = (now = NOW) => connect(name, { env, store, merchant, now });
  const newId = async () => (await reserveIds(store, 1)).first;
  const transfer = async (amountCents, details) => ({
    ...{
      id: await newId(),
      subscriptionId: 1,
      customerId: customer.id,
      gateway: name,
      amountCents,
      currency: "EUR",
    },
    ...{
      status: "pending",
      reference: null,
      attempts: 0,
      keyedAt: Date.now(),
      requestFormat: 2,
      createdAt: NOW,
    },
    ...{ token: null, payer: null, page: null, ...details },
  });
  const method = async (behaviour) =>
    (await gatewayAt()).acceptMethod(await world.token(behaviour), customer);
  return {
    ...world,
    ...{ customer, gatewayAt, newId, transfer, method },
    payment: async (cents, behaviour = "ok") => transfer(cents, await method(behaviour)),
    /** One call about one transfer. */
    ask: async (call, about, now) => (await (await gatewayAt(now))[call]([about]))[0],
  };
}

/** The transfer as the engine holds it after this outcome. */
const after = (transfer, { status, reference = null }) => ({ ...transfer, status, reference });

describe.concurrent.each(["sandbox", ...PROVIDERS])("the %s gateway", (name) => {
  test("answers for each payment of a list, in its order", async () => {
    const { payment, gatewayAt, taken } = await bench(name);
    const payments = [
      await payment(1100, "decline"),
      await payment(1200),
      await payment(1300, "lost_card"),
      await payment(1400, "slow"),
    ];
    expect(await (await gatewayAt()).charge(payments)).toMatchObject([
      { status: "failed", hard: false },
      { status: "succeeded", reference: expect.any(String) },
      { status: "failed", hard: true },
      { status: "processing", reference: expect.any(String) },
    ]);
    expect(await taken()).toEqual([1200]);
  });

  test("takes a payment once however often it is sent, also at the same time", async () => {
    const { payment, ask, taken } = await bench(name);
    const once = await payment(6400);
    const together = await Promise.all([1, 2, 3].map(() => ask("charge", once)));
    const again = await ask("charge", once);
    expect(again.status).toBe("succeeded");
    for (const { status, reference } of together)
      expect(status === "unknown" || reference === again.reference).toBe(true);
    expect(await taken()).toEqual([6400]);
  });

  test("calls a lost reply unknown, and settles it by a look-up or a resend", async () => {
    const { payment, ask, loseReply, taken } = await bench(name);
    const sent = await payment(6400, name === "sandbox" ? "reply_lost" : "ok");
    await loseReply();
    const lost = await ask("charge", sent);
    expect(lost.status).toBe("unknown");
    const found = await ask("findPayments", after(sent, lost));
    expect(found.status).toBe("succeeded");
    expect(await ask("charge", after(sent, lost))).toMatchObject({
      status: "succeeded",
      reference: found.reference,
    });
    expect(await taken()).toEqual([6400]);
  });

  test("is sure that it has no payment or refund that was never sent", async () => {
    const { payment, transfer, ask } = await bench(name);
    const paid = await payment(900);
    const { reference } = await ask("charge", paid);
    expect(
      await ask("findPayments", await transfer(900, { token: paid.token, payer: paid.payer })),
    ).toBeNull();
    expect(await ask("findPayments", await transfer(900, { page: PAGE }))).toBeNull();
    expect(await ask("findRefunds", await transfer(900, { paymentReference: reference }))).toBeNull();
  });

  test("reports a slow payment as processing until it has succeeded", async () => {
    const { payment, ask, settle, taken } = await bench(name);
    const slow = await payment(3000, "slow");
    const waiting = after(slow, await ask("charge", slow));
    expect(await ask("findPayments", waiting)).toMatchObject({ status: "processing" });
    await settle();
    expect(await ask("findPayments", waiting, NOW + 3 * DAY)).toMatchObject({ status: "succeeded" });
    if (name !== "sandbox") expect(await taken()).toEqual([3000]);
  });

  test("opens one page for a payment, and the method used there can be charged", async () => {
    const { transfer, ask, pay, taken } = await bench(name);
    const hosted = await transfer(2500, { page: PAGE });
    const open = await ask("openPages", hosted);
    expect(open).toMatchObject({ status: "open", url: expect.any(String) });
    expect((await ask("openPages", hosted)).url).toBe(open.url);
    await pay(open.url);
    const { status, method } = await ask("findPayments", after(hosted, open));
    expect(status).toBe("succeeded");
    expect((await ask("charge", await transfer(2600, method))).status).toBe("succeeded");
    expect(await taken()).toEqual([2500, 2600]);
  });

  test("cancels a page that is closed, unless it was paid on first", async () => {
    const { transfer, ask, pay, taken } = await bench(name);
    const [unpaid, paid] = [await transfer(700, { page: PAGE }), await transfer(800, { page: PAGE })];
    const [first, second] = [await ask("openPages", unpaid), await ask("openPages", paid)];
    await pay(second.url);
    expect((await ask("closePages", after(unpaid, { ...first, status: "closing" }))).status).toBe("canceled");
    expect((await ask("closePages", after(paid, { ...second, status: "closing" }))).status).toBe("succeeded");
    expect(await taken()).toEqual([800]);
  });

  test("saves a method on a page that takes no money", async () => {
    const { gatewayAt, newId, customer, transfer, ask, pay, taken } = await bench(name);
    const gateway = await gatewayAt();
    const { url, reference } = await gateway.openSetup({
      id: await newId(),
      customer,
      currency: "EUR",
      returnUrl: RETURN_URL,
    });
    expect(await gateway.findSetup(reference)).toBeNull();
    await pay(url);
    await ask("charge", await transfer(1500, await gateway.findSetup(reference)));
    expect(await taken()).toEqual([1500]);
  });

  test("makes a refund once however often it is sent", async () => {
    const { payment, transfer, ask, settle, refunded } = await bench(name);
    const { reference } = await ask("charge", await payment(5000));
    const refund = await transfer(2000, { paymentReference: reference });
    const first = await ask("refund", refund);
    expect((await ask("refund", refund)).reference).toBe(first.reference);
    await settle();
    expect(await ask("findRefunds", refund)).toMatchObject({
      status: "succeeded",
      reference: first.reference,
    });
    expect(await refunded()).toEqual([2000]);
  });

  test("refuses a token that is not one of its own, and names the field", async () => {
    const { gatewayAt, customer } = await bench(name);
    for (const token of ["", "pm_nobody", "mdt_nobody", "cst_nobody/mdt_nobody", "pm_x/../../account"])
      await expect((await gatewayAt()).acceptMethod(token, customer)).rejects.toMatchObject({
        details: { field: "token" },
      });
  });
});

describe.concurrent.each(PROVIDERS)("calls to %s", (name) => {
  test("tell a payment from an older one that had its id before the database was restored", async () => {
    const { payment, ask, taken } = await bench(name);
    const old = await payment(1000);
    await ask("charge", old);
    const reborn = { ...old, keyedAt: old.keyedAt + 1 };
    expect(await ask("findPayments", reborn)).toBeNull();
    await ask("charge", reborn);
    expect(await taken()).toEqual([1000, 1000]);
  });

  test("resend a payment that version 1 started with that version's key and parameters", async () => {
    const { payment, ask, account } = await bench(name);
    const [old, fresh] = [{ ...(await payment(1000)), requestFormat: null }, await payment(1000)];
    for (const each of [old, fresh]) await ask("charge", { ...each, invoiceNumber: 7 });
    const [first, second] = await account.calls("charge");
    expect(first.idempotencyKey).toMatch(new RegExp(`^[\\w-]{32}\\.payment\\.${old.id}\\.${old.keyedAt}$`));
    expect([first.params.description, Object.keys(first.params.metadata)]).toEqual([
      "Subscription sub_1",
      ["perennial_key", "perennial_id", "perennial_subscription"],
    ]);
    expect(second.params).toMatchObject({
      description: "Invoice 7",
      metadata: { perennial_invoice_number: "7" },
    });
    expect(z.uuidv4().safeParse(second.idempotencyKey).success).toBe(name === "mollie");
  });

  test("tell apart merchants who share an account, even if all else is equal", async () => {
    const { payment, ask, account, taken } = await bench(name);
    const { shop } = await connected(name, { account });
    const store = storeOf(env, shop.id);
    const other = await connect(name, { env, store, merchant: await readMerchant(store), now: NOW });
    const twin = await payment(1000);
    await ask("charge", twin);
    expect(await other.findPayments([twin])).toEqual([null]);
    await other.charge([twin]);
    expect(await taken()).toEqual([1000, 1000]);
  });

  test("page back to a payment, and prove nothing where the list is too long", async () => {
    const { payment, ask, account } = await bench(name);
    const buried = await payment(1000);
    await ask("charge", buried);
    await account.clutter(buried.payer, 300);
    expect((await ask("findPayments", buried)).status).toBe("succeeded");
    await account.clutter(buried.payer, 1000);
    expect((await ask("findPayments", buried)).status).toBe("unknown");
  });

  test("prove a payment absent without reading a long history", async () => {
    const { payment, ask, account } = await bench(name);
    const unsent = await payment(1000);
    await account.age(-2);
    await account.clutter(unsent.payer, 1300);
    expect(await ask("findPayments", unsent)).toBeNull();
    expect(await account.calls("search")).toHaveLength(1);
  });

  test("make a customer once when several need it at the same time", async () => {
    const { gatewayAt, customer, account } = await bench(name);
    const ids = await Promise.all([1, 2, 3, 4].map(async () => (await gatewayAt()).enrol(customer)));
    const { customers: made } = await account.books();
    expect(made).toMatchObject([{ email: customer.email, name: "A Customer" }]);
    expect(ids).toEqual(Array(4).fill(made[0].id));
  });

  test("share one pace among consumers that know nothing of each other", async () => {
    const { transfer, method, gatewayAt, account, taken } = await bench(name);
    const saved = await method("ok");
    const payments = await Promise.all(Array.from({ length: 30 }, () => transfer(1000, saved)));
    const started = Date.now();
    await Promise.all(
      [0, 10, 20].map(async (from) => (await gatewayAt()).charge(payments.slice(from, from + 10))),
    );
    // Stripe: 5 at once, then 20 a second. Mollie: 10, then 10 a second. A slow machine only makes it later.
    const soonest = { stripe: 1250, mollie: 2000 }[name];
    expect((await account.calls("charge")).at(-1).at - started).toBeGreaterThan(soonest - 50);
    expect(await taken()).toHaveLength(30);
  });

  test("are deferred, and not made, when their turn is more than 20 seconds away", async () => {
    const { payment, ask, account } = await bench(name);
    const late = await payment(1000);
    await env.RATE_BUDGETS.getByName(`${name}/test/${account.id}`).hold({ interval: 0, burst: 1 }, 600_000);
    expect((await ask("charge", late)).status).toBe("deferred");
    expect(await account.calls("charge")).toEqual([]);
  });

  test("stop during an outage, and leave the rest of the page deferred", async () => {
    const { transfer, method, gatewayAt, account } = await bench(name);
    const saved = await method("ok");
    const payments = await Promise.all(Array.from({ length: 30 }, () => transfer(1000, saved)));
    await account.fail("charge", ...Array(30).fill("request_lost"));
    const statuses = (await (await gatewayAt()).charge(payments)).map(({ status }) => status);
    const { length: made } = await account.calls("charge");
    // Six go unanswered, while each of the other five connections may have one more under way.
    expect(made).toBeLessThanOrEqual(11);
    expect(statuses.toSorted()).toEqual([
      ...Array(30 - made).fill("deferred"),
      ...Array(made).fill("unknown"),
    ]);
  });
});

test("a Mollie mandate whose customer cannot be traced is the merchant's to mend, not a decline", async () => {
  const { transfer, ask, account } = await bench("mollie");
  const { token } = await account.method("ok", { email: "someone.else@example.com" });
  expect(await ask("charge", await transfer(1000, { token }))).toEqual({
    status: "canceled",
    message: expect.stringContaining(`cst_…/${token}`),
  });
});
