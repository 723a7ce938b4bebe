import { describe, expect, it } from "vitest";
import { ATTRIBUTES, bare, deskAt, documentOf } from "../../support/api/back-office";
import { runBilling } from "../../support/cron";
import { fixed, metered, monthly } from "../../support/prices";
import { call, midnight } from "../../support/shop";

const paidUntil = ({ attributes }) => attributes.paid_until?.slice(0, 10);

const userOf = ({ relationships }) => `cust_${relationships.user.data.id}`;

/** A subscription of 30.00 a month through the merchant API, paid on 1 April, with the clock on 16 April. */
async function midApril({ coupon, ...options } = {}) {
  const { shop, desk } = await deskAt("2027-04-01");
  if (coupon) await shop.post("/api/coupons", { code: "HALF", percentOff: 50, ...coupon });
  const subscription = await shop.subscribe(await shop.price(monthly(3000)), options);
  await shop.advance("2027-04-16");
  const upgrade = async () =>
    shop.act(subscription, "change", { priceId: (await shop.price(monthly(6000))).id, when: "now" });
  return { shop, desk, subscription, upgrade };
}

describe("creating", () => {
  it("charges nothing, and the cron run renews at paid_until", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await desk.create();
    await desk.cronAt("2027-04-19T23:59:59Z");
    expect(await shop.taken()).toEqual([]);
    expect((await shop.mrr()).amount).toBe(30);
    await desk.cronAt("2027-05-20");
    expect(await desk.billed(subscription)).toEqual(["2027-04-20 3000 paid", "2027-05-20 3000 paid"]);
    expect((await desk.read(subscription)).attributes).toMatchObject({
      paid_until: "2027-06-20 00:00:00",
      total_cycles_paid: 3,
    });
  });

  it("bills just the period that holds now for a past paid_until, and nothing early for a distant one", async () => {
    const { shop, desk } = await deskAt();
    const past = await desk.create({ start_date: "2025-12-31", paid_until: "2026-02-28" });
    const distant = await desk.create({ paid_until: "2027-07-05" });
    await desk.update(past, { total_price: 20 });
    expect(await shop.taken()).toEqual([]);
    await runBilling(shop);
    expect(await desk.billed(past)).toEqual(["2027-03-31 2000 paid"]);
    expect(paidUntil(await desk.read(past))).toBe("2027-04-30");
    await desk.cronAt("2027-07-05");
    expect(await desk.billed(distant)).toEqual(["2027-07-05 3000 paid"]);
  });

  it("never bills one that is inactive or cancelled, though its plan has credits", async () => {
    const { shop, desk } = await deskAt();
    const { plan: product } = await shop.post("/api/plans", {
      planName: "P",
      credits: [{ meter: "m", amount: 5 }],
    });
    const running = await desk.create({ is_active: false });
    const over = await desk.create({ canceled_on: "2027-03-25", paid_until: "2027-04-01" });
    const stopped = await desk.update(await desk.create({ paid_until: "2027-04-01" }, { product }), {
      is_active: false,
    });
    expect(await desk.record(running)).toMatchObject({ status: "active", cancelAt: midnight("2027-04-20") });
    expect(over.attributes).toMatchObject({ is_active: false, canceled_on: "2027-03-25 00:00:00" });
    await desk.cronAt("2027-06-01");
    for (const each of [running, over, stopped]) expect((await desk.record(each)).status).toBe("ended");
    expect(await shop.invoices()).toEqual([]);
  });

  it("moves paid_until on for a price of zero, with no invoice", async () => {
    const { shop, desk } = await deskAt();
    const free = await desk.create({ total_price: 0 });
    await desk.cronAt("2027-04-20");
    expect(paidUntil(await desk.read(free))).toBe("2027-05-20");
    expect(await shop.invoices()).toEqual([]);
  });
});

describe("tax", () => {
  it("follows the payment method's address, else the customer's, unless it is given", async () => {
    const { shop, desk } = await deskAt();
    await shop.post("/api/tax-rates", { name: "GST", country: "CA", percent: 5 });
    await shop.post("/api/tax-rates", { name: "PST", country: "CA", region: "BC", percent: 7 });
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    const user = await shop.customer({ billingCountry: "NL", token: null });
    const abroad = { gateway: "sandbox", token: "ok", billingCountry: "CA", billingRegion: "BC" };
    const { paymentMethod } = await shop.post(`/api/customers/${user.id}/payment-methods`, abroad);
    await shop.method(user.id, "ok");
    const made = [
      await desk.create({ total_price: 128.95 }, { user, paymentMethod }),
      await desk.create({ total_price: 128.95, tax: null }, { user }),
      await desk.create({ total_price: 128.95, tax: 10.01 }, { user }),
      await desk.create({ total_price: 128.95, tax: 0 }, { user }),
    ];
    // 6.45 + 9.03 in British Columbia, and 27.08 in the Netherlands.
    expect(made.map(({ attributes }) => attributes.tax)).toEqual([15.48, 27.08, 10.01, 0]);
    await desk.cronAt("2027-04-20");
    expect(await shop.totals()).toEqual([14443, 15603, 13896, 12895]);

    const taxAfter = async (...change) => (await desk.update(made[2], ...change)).attributes.tax;
    expect(await taxAfter({ note: "Still 10.01" })).toBe(10.01);
    expect(await taxAfter({ total_price: 100 })).toBe(21);
    expect(await taxAfter({ tax: 3 })).toBe(3);
    expect(await taxAfter({ tax: null }, { paymentMethod })).toBe(12);
  });

  it("comes on top of a new price, where the old one included it", async () => {
    const { shop, desk } = await deskAt();
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    const price = await shop.price(monthly(1210), { taxInclusive: true });
    const subscription = await shop.subscribe(price, { customer: { billingCountry: "NL" } });
    expect((await desk.update(subscription, { total_price: 20 })).attributes).toMatchObject({
      total_price: 20,
      tax: 4.2,
    });
    await desk.renew(subscription);
    expect(await shop.taken()).toEqual([1210, 2420]);
  });
});

describe("a payment plan", () => {
  const PLAN = { type: "payment plan", total_cycles_due: 3 };

  it("stops at total_cycles_due, where a subscription goes on", async () => {
    const { shop, desk } = await deskAt();
    const plan = await desk.create(PLAN);
    const endless = await desk.create({ total_cycles_due: 3 });
    expect((await shop.mrr()).amount).toBe(30);
    await shop.advance("2027-07-20");
    expect(await desk.billed(plan)).toEqual(["2027-04-20 3000 paid", "2027-05-20 3000 paid"]);
    expect(await desk.billed(endless)).toHaveLength(4);
    expect((await desk.renew(plan)).attributes).toMatchObject({ is_active: false, total_cycles_paid: 3 });
    expect((await desk.tryUpdate(plan, { is_active: true })).status).toBe(409);
    await desk.update(plan, { is_active: true, total_cycles_due: 4 });
    await shop.advance("2027-12-01");
    expect((await desk.billed(plan)).slice(2)).toEqual(["2027-07-20 3000 paid"]);
  });

  it("can be paid off early, and no further", async () => {
    const { shop, desk } = await deskAt();
    const plan = await desk.create(PLAN);
    for (let times = 0; times < 4; times++) await desk.renew(plan);
    await desk.cronAt("2027-09-01");
    expect(await shop.taken()).toEqual([3000, 3000]);
    expect(await desk.record(plan)).toMatchObject({
      endReason: "completed",
      paidUntil: midnight("2027-06-20"),
    });
  });

  it("counts from the cycles that staff say were paid", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await desk.create();
    await desk.update(subscription, { type: "payment plan", total_cycles_due: 6, total_cycles_paid: 5 });
    await shop.advance("2027-09-01");
    expect(await shop.taken()).toEqual([3000]);
  });
});

describe("updating", () => {
  it("charges nothing, makes one version, and bills the new terms from the next renewal", async () => {
    const { shop, desk, subscription } = await midApril({ quantity: 2 });
    const { plan: product } = await shop.post("/api/plans", { planName: "Yearly" });
    const terms = { total_price: 458.01, interval_type: "year", currency: "EUR" };
    const { attributes } = await desk.update(subscription, terms, { product });
    expect(attributes).toMatchObject({
      ...terms,
      paid_until: "2027-05-01 00:00:00",
      updated_at: "2027-04-16 00:00:00",
    });
    expect(await desk.record(subscription)).toMatchObject({
      versionNumber: 2,
      planId: product.id,
      effectivePriceId: null,
    });
    await desk.cronAt("2028-05-01");
    expect(await desk.billed(subscription)).toEqual([
      "2027-04-01 6000 paid",
      "2027-05-01 45801 paid",
      "2028-05-01 45801 paid",
    ]);
  });

  it("bills a renewal that was already due on the old terms", async () => {
    const { shop, desk, subscription } = await midApril();
    await shop.sleepUntil("2027-05-02");
    await desk.update(subscription, { note: "The run is late" });
    expect(await shop.taken()).toEqual([3000]);
    await desk.update(subscription, { total_price: 50 });
    await desk.cronAt("2027-06-01");
    expect(await shop.taken()).toEqual([3000, 3000, 5000]);
  });

  it("prorates by the new interval's own length while the old period runs out", async () => {
    const { shop, desk, subscription } = await midApril();
    await desk.update(subscription, { total_price: 365, interval_type: "year" });
    await shop.act(subscription, "change", { quantity: 2, when: "now" });
    // 15 days of 730.00 a year, less half of April's 30.00.
    expect(await shop.taken()).toEqual([3000, 1500]);
  });

  it("adds a fee to a price that was all usage, and refuses a currency that the usage is not in", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await shop.subscribe(await shop.price(metered("calls", { unit_cost_cents: 1 })));
    expect((await desk.tryRenew(subscription)).status).toBe(409);
    const { body } = await desk.tryUpdate(subscription, { currency: "EUR" });
    expect(body.errors).toMatchObject([{ source: "data.attributes.currency" }]);
    await desk.update(subscription, { total_price: 12 });
    await desk.cronAt("2027-05-10");
    expect(await shop.taken()).toEqual([1200]);
  });

  it("adds the time up to a later paid_until, and prorates it at the monthly price", async () => {
    const { shop, desk, subscription, upgrade } = await midApril();
    await desk.update(subscription, { paid_until: "2027-05-31" });
    await desk.cronAt("2027-05-01");
    expect((await desk.record(subscription)).currentPeriodStart).toBe(midnight("2027-05-01"));
    await upgrade();
    await desk.cronAt("2027-05-31");
    // 30 of the 31 days from 30 April are left: 58.06 for the new price, less 29.03 of the old.
    expect(await shop.taken()).toEqual([3000, 2903, 6000]);
    expect(paidUntil(await desk.read(subscription))).toBe("2027-06-30");
  });

  it("never bills an invoiced period again for a past paid_until", async () => {
    const { shop, desk, subscription } = await midApril();
    expect(paidUntil(await desk.update(subscription, { paid_until: "2026-11-07" }))).toBe("2026-11-07");
    await runBilling(shop);
    await desk.cronAt("2027-05-01");
    expect(await desk.billed(subscription)).toEqual(["2027-04-01 3000 paid", "2027-05-01 3000 paid"]);
  });

  it("bills one period for a past paid_until when none was invoiced", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await desk.update(await desk.create(), { paid_until: "2026-11-07" });
    expect(await shop.taken()).toEqual([]);
    await runBilling(shop);
    expect(await desk.billed(subscription)).toEqual(["2027-04-07 3000 paid"]);
  });

  it("moves a trial's end with paid_until, and an awaited start with start_date", async () => {
    const { shop, desk } = await deskAt();
    const price = await shop.price(monthly(3000));
    const trial = await shop.subscribe(price, { trialDays: 7 });
    const waiting = await shop.subscribe(price, { startTimestamp: midnight("2027-04-15"), trialDays: 3 });
    await desk.update(trial, { paid_until: "2027-05-02" });
    await desk.update(waiting, { start_date: "2027-05-01" });
    await desk.cronAt("2027-05-04");
    expect([await desk.billed(trial), await desk.billed(waiting)]).toEqual([
      ["2027-05-02 3000 paid"],
      ["2027-05-04 3000 paid"],
    ]);
  });

  it("cancels at period end and revokes, by is_active or by canceled_on", async () => {
    const { shop, desk, subscription } = await midApril();
    const after = async (change) => {
      const { is_active, canceled_on } = (await desk.update(subscription, change)).attributes;
      return [is_active, canceled_on?.slice(0, 10), (await desk.record(subscription)).cancelAt?.slice(0, 10)];
    };
    expect(await after({ is_active: false })).toEqual([false, "2027-04-16", "2027-05-01"]);
    expect(await after({ is_active: false, canceled_on: null })).toEqual([false, "2027-04-16", "2027-05-01"]);
    expect(await after({ is_active: true })).toEqual([true, undefined, undefined]);
    expect(await after({ canceled_on: "2027-04-12" })).toEqual([false, "2027-04-12", "2027-05-01"]);
    expect(await after({ canceled_on: null })).toEqual([true, undefined, undefined]);
    await desk.cronAt("2027-05-01");
    expect(await shop.taken()).toEqual([3000, 3000]);
  });

  it("reactivates without a charge, and the run bills only the period that holds now", async () => {
    const { shop, desk, subscription } = await midApril();
    await shop.act(subscription, "cancel", { when: "now" });
    await desk.update(subscription, { is_active: true });
    await desk.update(subscription, { is_active: false });
    await desk.cronAt("2027-08-20");
    expect((await desk.update(subscription, { is_active: true })).attributes).toMatchObject({
      is_active: true,
      canceled_on: null,
    });
    expect(await shop.taken()).toEqual([3000]);
    await runBilling(shop);
    expect(await desk.billed(subscription)).toEqual(["2027-04-01 3000 paid", "2027-08-01 3000 paid"]);
  });

  it("does not invoice a written-off period again on reactivation", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await desk.create({}, { user: await shop.customer({ token: "decline" }) });
    await shop.advance("2027-05-06");
    await shop.method(userOf(subscription), "ok");
    await desk.update(subscription, { is_active: true });
    await desk.cronAt("2027-05-20");
    expect(await desk.billed(subscription)).toEqual([
      "2027-04-20 3000 uncollectible",
      "2027-05-20 3000 paid",
    ]);
  });

  it("unpauses for is_active, and until then neither moves the date nor renews", async () => {
    const { shop, desk, subscription } = await midApril();
    await shop.act(subscription, "pause");
    await shop.advance("2027-04-26");
    const refused = [
      await desk.tryUpdate(subscription, { paid_until: "2027-07-01" }),
      await desk.tryRenew(subscription),
    ];
    expect(refused).toMatchObject(Array(2).fill({ status: 409, body: { errors: [{ title: "Conflict." }] } }));
    expect(paidUntil(await desk.update(subscription, { is_active: true }))).toBe("2027-05-11");
  });

  it("has the next run try a new payment method on what is owed", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer({ token: null });
    const [good, bad] = [await shop.method(user.id, "ok"), await shop.method(user.id, "lost_card")];
    const subscription = await desk.create({}, { user, paymentMethod: bad });
    await desk.cronAt("2027-04-20");
    await desk.update(subscription, {}, { paymentMethod: good });
    expect(await shop.taken()).toEqual([]);
    await runBilling(shop);
    expect(await desk.billed(subscription)).toEqual(["2027-04-20 3000 paid"]);
  });

  it("moves to another user, who pays from then on with a method of their own", async () => {
    const { shop, desk } = await deskAt();
    const [from, to] = [await shop.customer({ token: null }), await shop.customer()];
    const { order } = await shop.post("/api/orders", { customerId: from.id, reference: "A-1" });
    const subscription = await desk.create(
      {},
      { user: from, order, paymentMethod: await shop.method(from.id, "decline") },
    );
    const { relationships } = await desk.update(subscription, {}, { user: to });
    expect([Object.keys(relationships), relationships.user.data.id]).toEqual([
      ["user", "order", "paymentMethod"],
      bare(to),
    ]);
    await desk.cronAt("2027-04-20");
    expect(await shop.invoices()).toMatchObject([{ customerId: to.id, status: "paid" }]);
  });
});

describe("renewing now", () => {
  it("charges the next cycle if it is not yet due, which the run then skips", async () => {
    const { desk } = await deskAt();
    const subscription = await desk.renew(await desk.create());
    expect(subscription.attributes).toMatchObject({
      paid_until: "2027-05-20 00:00:00",
      total_cycles_paid: 2,
    });
    await desk.cronAt("2027-05-20");
    expect(await desk.billed(subscription)).toEqual(["2027-04-20 3000 paid", "2027-05-20 3000 paid"]);
  });

  it("charges a cycle that is due once, though the run has not reached it", async () => {
    const { shop, desk } = await deskAt();
    const subscription = await desk.create();
    await shop.sleepUntil("2027-04-21");
    expect(paidUntil(await desk.renew(subscription))).toBe("2027-05-20");
    await runBilling(shop);
    expect(await shop.taken()).toEqual([3000]);
  });

  it("charges the unpaid cycle if past due, and keeps the anchor", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer({ token: null });
    const good = await shop.method(user.id, "ok");
    await shop.method(user.id, "lost_card");
    const subscription = await desk.create({}, { user });
    await shop.advance("2027-04-25");
    const declined = await desk.tryRenew(subscription);
    expect([declined.status, declined.body]).toEqual([
      402,
      { errors: [{ title: "Payment failed.", detail: expect.any(String) }] },
    ]);
    await desk.update(subscription, {}, { paymentMethod: good });
    const renewed = await desk.renew(subscription);
    expect([renewed.attributes.is_active, paidUntil(renewed)]).toEqual([true, "2027-05-20"]);
    expect(renewed.relationships.failedPayment).toBeUndefined();
    expect(await desk.billed(subscription)).toEqual(["2027-04-20 3000 paid"]);
  });

  it("leaves a subscription that is not yet due as it was when declined", async () => {
    const { shop, desk, subscription } = await midApril();
    await shop.method(subscription.customerId, "decline");
    expect((await desk.tryRenew(subscription)).status).toBe(402);
    expect((await desk.read(subscription)).attributes).toMatchObject({
      is_active: true,
      total_cycles_paid: 1,
    });
    await shop.method(subscription.customerId, "ok");
    await desk.cronAt("2027-05-01");
    expect(await desk.billed(subscription)).toEqual([
      "2027-04-01 3000 paid",
      "2027-05-01 3000 void",
      "2027-05-01 3000 paid",
    ]);
  });

  it("starts a new cycle from now if it has ended, and leaves it ended when declined", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer({ token: "decline" });
    const ended = await desk.create({ canceled_on: "2027-01-05", paid_until: "2027-01-20" }, { user });
    expect((await desk.tryRenew(ended)).status).toBe(402);
    expect((await desk.read(ended)).attributes).toEqual(ended.attributes);
    await shop.method(user.id, "ok");
    expect((await desk.renew(ended)).attributes).toMatchObject({
      is_active: true,
      canceled_on: null,
      total_cycles_paid: 2,
    });
    await desk.cronAt("2027-05-10");
    expect(await desk.billed(ended)).toEqual([
      "2027-04-10 3000 void",
      "2027-04-10 3000 paid",
      "2027-05-10 3000 paid",
    ]);
  });

  it("bills a declined signup's set-up fee and coupon as if for the first time", async () => {
    const { shop, desk } = await deskAt();
    const { coupon } = await shop.post("/api/coupons", { code: "HALF", percentOff: 50, duration: "once" });
    const { id: customerId } = await shop.customer({ token: "decline" });
    const price = await shop.price([monthly(3000), fixed(1000)]);
    const { subscription } = (await shop.trySubscribe(price, { customerId, couponCode: "HALF" })).body;
    await desk.tryRenew(subscription);
    await shop.method(customerId, "ok");
    await desk.renew(subscription);
    await desk.renew(subscription);
    expect(await shop.taken()).toEqual([2000, 3000]);
    expect((await shop.get(`/api/coupons/${coupon.id}`)).coupon.redemptions).toBe(1);
  });

  it("is 402 with nothing to charge, and 409 while a payment is under way", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer({ token: null });
    const subscription = await desk.create({}, { user });
    expect((await desk.tryRenew(subscription)).status).toBe(402);
    expect(await shop.invoices()).toEqual([]);
    await shop.method(user.id, "slow");
    expect(paidUntil(await desk.renew(subscription))).toBe("2027-04-20");
    expect((await desk.tryRenew(subscription)).status).toBe(409);
    await shop.advance("2027-04-21");
    expect(await desk.billed(subscription)).toEqual(["2027-04-20 3000 paid"]);
  });

  it("keeps the rest of a trial, and credits the cycle if the plan changes in it", async () => {
    const { shop, desk, subscription, upgrade } = await midApril({ trialDays: 30 });
    expect(paidUntil(await desk.renew(subscription))).toBe("2027-06-01");
    expect((await desk.record(subscription)).status).toBe("trialing");
    await upgrade();
    expect(await shop.balance(subscription)).toBe(3000);
    await desk.cronAt("2027-06-01");
    expect(await shop.taken()).toEqual([3000, 3000, 6000]);
  });

  it("replays under an Idempotency-Key, as creating and updating do", async () => {
    const { shop, desk } = await deskAt();
    const key = (name) => ({ "Idempotency-Key": name });
    const body = documentOf(ATTRIBUTES, { user: await shop.customer() });
    const create = (sent) => shop.request("PUT", "/ecommerce/subscription", sent, key("make"));
    const [first, second] = [await create(body), await create(body)];
    const { data } = first.body;
    expect([second.status, second.text]).toEqual([201, first.text]);
    expect(await create(documentOf({ ...ATTRIBUTES, brand: "x" }, { user: "1" }))).toMatchObject({
      status: 422,
      body: { errors: [{ detail: expect.stringContaining("Idempotency-Key") }] },
    });
    const move = () =>
      shop.request(
        "PATCH",
        `/ecommerce/subscription/${data.id}`,
        documentOf({ paid_until: "2027-04-25" }),
        key("move"),
      );
    await move();
    await Promise.all([1, 2, 3].map(() => desk.tryRenew(data, key("renew"))));
    await move();
    expect(paidUntil(await desk.renew(data, key("renew")))).toBe("2027-05-25");
    expect((await shop.get("/ecommerce/subscriptions")).data.map(paidUntil)).toEqual(["2027-05-25"]);
    expect(await shop.taken()).toEqual([3000]);
  });
});

describe("time paid ahead", () => {
  it("is kept by a cancellation, before or after", async () => {
    const { shop, desk, subscription } = await midApril();
    await desk.renew(subscription);
    expect((await shop.act(subscription, "cancel", { when: "period_end" })).subscription.cancelAt).toBe(
      midnight("2027-06-01"),
    );
    await desk.renew(subscription);
    await desk.cronAt("2027-06-30");
    expect((await desk.record(subscription)).status).toBe("active");
    await desk.cronAt("2027-07-01");
    expect((await desk.record(subscription)).status).toBe("ended");
    expect(await shop.taken()).toEqual([3000, 3000, 3000]);
  });

  it("is credited whole by a prorated end", async () => {
    const { shop, desk, subscription } = await midApril();
    await desk.renew(subscription);
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect(await shop.balance(subscription)).toBe(1500 + 3000);
  });

  it("is repriced by a change now, and outlasts a scheduled one", async () => {
    const { shop, desk, subscription, upgrade } = await midApril();
    await desk.renew(subscription);
    await upgrade();
    await shop.act(subscription, "change", { quantity: 2, when: "period_end" });
    expect((await desk.tryRenew(subscription)).status).toBe(409);
    await desk.cronAt("2027-06-01");
    // 30.00 + 60.00 for half of April and all of May, less 15.00 + 30.00.
    expect(await shop.taken()).toEqual([3000, 3000, 4500, 12000]);
  });

  describe("with a cancelled add-on of 5.00", () => {
    async function renewedWithoutAddOn() {
      const { shop, desk } = await deskAt("2027-04-01");
      const addOns = [{ priceId: (await shop.price(monthly(500))).id }];
      const subscription = await shop.subscribe(await shop.price(monthly(3000)), { addOns });
      const token = await shop.token({ customerId: subscription.customerId });
      const [{ items }] = (await call("GET", "/v1/subscriptions", { token })).body;
      const onAddOn = (method, action) =>
        call(method, `/v1/subscriptions/${subscription.id}/items/${action}`, {
          token,
          body: { items: [items[1].id] },
        });
      await onAddOn("POST", "cancel");
      expect(paidUntil(await desk.renew(subscription))).toBe("2027-06-01");
      return { shop, desk, subscription, revoke: () => onAddOn("DELETE", "revoke") };
    }

    it("leaves the add-on out, which ends on its own date", async () => {
      const { shop, desk, revoke } = await renewedWithoutAddOn();
      await desk.cronAt("2027-05-01");
      expect((await revoke()).status).toBe(409);
      await desk.cronAt("2027-06-01");
      expect(await shop.taken()).toEqual([3500, 3000, 3000]);
    });

    it("bills it month by month if it is taken back, until it has caught up", async () => {
      const { shop, desk, subscription, revoke } = await renewedWithoutAddOn();
      await revoke();
      await desk.renew(subscription);
      await shop.advance("2027-07-01");
      expect(await shop.taken()).toEqual([3500, 3000, 3000, 500, 500, 3500]);
      expect((await desk.read(subscription)).attributes).toMatchObject({
        paid_until: "2027-08-01 00:00:00",
        total_cycles_paid: 4,
      });
      expect((await shop.get("/api/audit")).audit.violations).toEqual([]);
    });
  });

  it("moves on by the time paused", async () => {
    const { shop, desk, subscription } = await midApril();
    await desk.renew(subscription);
    await shop.act(subscription, "pause", { until: "2027-04-26" });
    await shop.advance("2027-06-11");
    expect((await desk.billed(subscription)).slice(2)).toEqual(["2027-06-11 3000 paid"]);
  });

  it("uses a coupon up in order, and each period keeps its own discount through a change", async () => {
    const { shop, desk, subscription, upgrade } = await midApril({
      coupon: { duration: "repeating", periods: 2 },
      couponCode: "HALF",
    });
    await desk.renew(subscription);
    await desk.renew(subscription);
    expect((await shop.mrr()).amount).toBe(15);
    await upgrade();
    // The new price costs 30.00 more: 7.50 for half of April, 15.00 for May and 30.00 for June.
    expect(await shop.taken()).toEqual([1500, 1500, 3000, 5250]);
  });

  it("brings its discount with it when it begins", async () => {
    const { shop, desk, subscription, upgrade } = await midApril({ coupon: { duration: "once" } });
    await shop.act(subscription, "coupon", { code: "HALF" });
    await desk.renew(subscription);
    await shop.advance("2027-05-16T12:00:00Z");
    await upgrade();
    await desk.cronAt("2027-06-01");
    expect(await shop.taken()).toEqual([3000, 1500, 750, 6000]);
  });
});
