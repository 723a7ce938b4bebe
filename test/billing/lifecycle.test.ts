import { describe, expect, it } from "vitest";
import { rowsOf } from "../support/d1";
import { fixed, midnight, monthly, numberOf, sandboxAt, yearly } from "../support/shop";

const amounts = (document) => document.lines.map((line) => line.amountCents);
const days = (records, field) => records.map((record) => record[field].slice(0, 10));

/** April has 30 days, so its shares are easy to work out. */
async function subscribedInApril(cents, options) {
  const shop = await sandboxAt("2027-04-01");
  const price = await shop.price(monthly(cents));
  return { shop, price, subscription: await shop.subscribe(price, options) };
}

describe("trials", () => {
  it("issue no invoice, give notice, and end by starting the first paid period", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(
      await shop.price([monthly(2000), fixed(500)], { trialDays: 14 }),
    );
    expect(subscription).toMatchObject({
      status: "trialing",
      trialEnd: midnight("2027-01-15"),
      currentPeriodEnd: midnight("2027-01-15"),
    });
    expect((await shop.mrr()).active_subscriptions_count).toBe(0);
    await shop.advance("2027-02-15");
    expect(days(await shop.invoices(), "issuedAt")).toEqual(["2027-01-15", "2027-02-15"]);
    expect(await shop.totals()).toEqual([2500, 2000]);
    expect(await shop.all("events", { type: "subscription.trial_ending" })).toMatchObject([
      { timestamp: midnight("2027-01-12") },
    ]);
  });

  it("do not use a coupon up, and make a change of plan free", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/coupons", { code: "ONCE", percentOff: 25, duration: "once" });
    const subscription = await shop.subscribe(await shop.price(monthly(2000)), {
      trialDays: 40,
      couponCode: "ONCE",
    });
    await shop.advance("2027-01-20");
    const changed = await shop.act(subscription, "change", {
      priceId: (await shop.price(yearly(24000))).id,
      when: "now",
    });
    expect(changed).toMatchObject({
      invoice: null,
      subscription: { status: "trialing", trialEnd: midnight("2027-02-10"), versionNumber: 2 },
    });
    await shop.advance("2028-02-10");
    expect(await shop.totals()).toEqual([18000, 24000]);
  });

  it("come with a plan only once for a customer, but always when asked for", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(monthly(2000), { trialDays: 14 });
    const first = await shop.subscribe(price);
    await shop.delete(`/api/subscriptions/${first.id}`);
    const again = { customerId: first.customerId, allowMultiple: true };
    expect((await shop.subscribe(price, again)).status).toBe("active");
    expect((await shop.subscribe(price, { ...again, trialDays: 3 })).trialEnd).toBe(midnight("2027-01-04"));
    expect((await shop.subscribe(price, { trialDays: 0 })).status).toBe("active");
  });

  it("begin at a future start, and bill nothing if cancelled", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(monthly(2000)), {
      trialDays: 10,
      startTimestamp: "2027-02-01",
    });
    await shop.advance("2027-02-01");
    expect((await shop.read(subscription)).status).toBe("trialing");
    await shop.act(subscription, "cancel", { when: "period_end" });
    await shop.advance("2027-04-01");
    expect(await shop.read(subscription)).toMatchObject({
      status: "ended",
      endTimestamp: midnight("2027-02-11"),
    });
    expect(await shop.invoices()).toEqual([]);
  });
});

describe("changes", () => {
  it("invoices a net charge at once, exactly as previewed", async () => {
    const shop = await sandboxAt("2027-04-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "DE", percent: 19 });
    const subscription = await shop.subscribe(await shop.price(monthly(1000)), {
      customer: { billingCountry: "DE" },
    });
    const change = { priceId: (await shop.price(monthly(2500))).id, when: "now" };
    await shop.advance("2027-04-11");
    const before = await rowsOf(shop);
    const { invoice: previewed } = await shop.act(subscription, "change", { ...change, preview: true });
    expect(await rowsOf(shop)).toEqual(before);
    const { invoice, subscription: changed } = await shop.act(subscription, "change", change);
    expect(invoice).toMatchObject({
      lines: previewed.lines,
      taxCents: previewed.taxCents,
      totalCents: previewed.totalCents,
      status: "paid",
    });
    expect([amounts(invoice), invoice.totalCents]).toEqual([[-667, 1667], 1190]);
    expect(changed).toMatchObject({ versionNumber: 2, currentPeriodEnd: midnight("2027-05-01") });
  });

  it("charges what a preview showed though the clock has run on, until that preview is out of date", async () => {
    const { shop, subscription } = await subscribedInApril(2_592_000);
    await shop.advance("2027-04-30T22:00:00Z");
    const change = { quantity: 2, when: "now" };
    const { prorationDate } = await shop.act(subscription, "change", { ...change, preview: true });
    await shop.advance("2027-04-30T22:10:00Z");
    expect(amounts((await shop.act(subscription, "change", { ...change, prorationDate })).invoice)).toEqual([
      -7200, 14400,
    ]);
    const path = `/api/subscriptions/${subscription.id}/change`;
    const statusAt = async (time) =>
      (await shop.request("POST", path, { quantity: 3, when: "now", prorationDate: time })).status;
    expect([await statusAt(prorationDate), await statusAt("2027-04-30T22:10:01Z")]).toEqual([409, 400]);
    await shop.advance("2027-04-30T23:10:01Z");
    expect(await statusAt("2027-04-30T22:10:00Z")).toBe(409);
  });

  it("prorates per second", async () => {
    const { shop, subscription } = await subscribedInApril(2_592_000);
    await shop.advance("2027-04-30T23:58:20Z");
    expect(amounts((await shop.act(subscription, "change", { quantity: 3, when: "now" })).invoice)).toEqual([
      -100, 300,
    ]);
  });

  it("credits the terms now held on a second change in one period", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.advance("2027-04-11");
    await shop.act(subscription, "change", { quantity: 3, when: "now" });
    await shop.advance("2027-04-21");
    await shop.act(subscription, "change", { quantity: 2, when: "now" });
    expect(await shop.totals()).toEqual([3000, 4000]);
    expect((await shop.all("credit-notes")).map(amounts)).toEqual([[3000, -2000]]);
    expect(await shop.balance(subscription)).toBe(1000);
  });

  it("starts a full new period when the interval changes", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.advance("2027-04-16");
    const changed = await shop.act(subscription, "change", {
      priceId: (await shop.price(yearly(30000))).id,
      when: "now",
    });
    expect(amounts(changed.invoice)).toEqual([-1500, 30000]);
    expect(changed.subscription).toMatchObject({
      currentPeriodEnd: midnight("2028-04-16"),
      paidUntil: midnight("2028-04-16"),
    });
    await shop.advance("2028-04-16");
    expect(await shop.totals()).toEqual([3000, 28500, 30000]);
  });

  it("credits the discounted line and then its tax", async () => {
    const shop = await sandboxAt("2027-04-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await shop.post("/api/coupons", { code: "HALF", percentOff: 50, duration: "once" });
    const subscription = await shop.subscribe(await shop.price(monthly(2000)), {
      couponCode: "HALF",
      customer: { billingCountry: "NL" },
    });
    await shop.advance("2027-04-11");
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect(await shop.all("credit-notes")).toMatchObject([
      { subtotalCents: 667, taxCents: 140, totalCents: 807 },
    ]);
  });

  it("caps a credit by what has been refunded", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.post(`/api/payments/${(await shop.all("payments"))[0].id}/refund`, { amountCents: 2500 });
    await shop.advance("2027-04-11");
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect(await shop.balance(subscription)).toBe(500);
  });

  it("reduces the unpaid invoice on a change while past due, and retries for less", async () => {
    const shop = await sandboxAt("2027-03-01");
    const subscription = await shop.subscribe(await shop.price(monthly(3000)), { quantity: 2 });
    await shop.method(subscription.customerId, "decline");
    await shop.advance("2027-04-11");
    await shop.act(subscription, "change", { quantity: 1, when: "now" });
    expect((await shop.invoices())[1]).toMatchObject({ totalCents: 6000, amountDueCents: 4000 });
    expect(await shop.balance(subscription)).toBe(0);
    await shop.method(subscription.customerId, "ok");
    expect(await shop.taken()).toEqual([6000, 4000]);
  });

  it("shows a scheduled change, applies it at the renewal, and lets it be withdrawn", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    const annual = await shop.price(yearly(30000));
    const change = { priceId: annual.id, when: "period_end" };
    expect((await shop.act(subscription, "change", { ...change, preview: true })).invoice.totalCents).toBe(
      30000,
    );
    expect((await shop.act(subscription, "change", change)).subscription).toMatchObject({
      versionNumber: 1,
      scheduledChange: { at: midnight("2027-05-01"), priceId: annual.id },
    });
    await shop.delete(`/api/subscriptions/${subscription.id}/change`);
    await shop.advance("2027-05-10");
    await shop.act(subscription, "change", change);
    await shop.advance("2028-06-01");
    expect(await shop.totals()).toEqual([3000, 3000, 30000, 30000]);
    expect(await shop.read(subscription)).toMatchObject({
      planId: annual.planId,
      versionNumber: 2,
      scheduledChange: null,
    });
  });

  it("drops a set amount of tax with the price that it was set for", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.patch(`/ecommerce/subscription/${numberOf(subscription.id)}`, {
      data: { attributes: { tax: 4 } },
    });
    await shop.advance("2027-05-01");
    await shop.act(subscription, "change", {
      priceId: (await shop.price(monthly(9000))).id,
      when: "period_end",
    });
    await shop.advance("2027-06-01");
    expect(await shop.totals()).toEqual([3000, 3400, 9000]);
  });

  it("charges the set-up fee on leaving a free plan", async () => {
    const { shop, subscription } = await subscribedInApril(0);
    await shop.advance("2027-04-16");
    const { id: priceId } = await shop.price([monthly(3000), fixed(9900)]);
    expect(amounts((await shop.act(subscription, "change", { priceId, when: "now" })).invoice)).toEqual([
      1500, 9900,
    ]);
  });

  it("does not charge a set-up fee again for another price or more seats", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price([monthly(3000), fixed(9900)]));
    await shop.act(subscription, "change", { quantity: 2, when: "now" });
    await shop.act(subscription, "change", {
      priceId: (await shop.price([monthly(4000), fixed(9900)])).id,
      when: "now",
    });
    await shop.advance("2027-05-01");
    expect(await shop.totals()).toEqual([12900, 3000, 2000, 8000]);
  });
});

describe("add-ons", () => {
  it("are prorated, and cancel and revoke one by one", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.advance("2027-04-16");
    await shop.act(subscription, "items", { priceId: (await shop.price(monthly(500))).id, quantity: 2 });
    const { subscription: both } = await shop.act(subscription, "items", {
      priceId: (await shop.price(monthly(200))).id,
    });
    const [, first, second] = both.items;
    for (const { id } of [first, second]) await shop.act(subscription, `items/${id}/cancel`);
    await shop.delete(`/api/subscriptions/${subscription.id}/items/${second.id}/cancel`);
    expect(await shop.read(subscription)).toMatchObject({
      versionNumber: 3,
      items: [{}, { cancelAt: midnight("2027-05-01") }, { cancelAt: null }],
    });
    await shop.advance("2027-05-01");
    expect(await shop.totals()).toEqual([3000, 500, 100, 3200]);
    expect((await shop.mrr()).amount_cents).toBe(3200);
    expect(
      (await shop.request("DELETE", `/api/subscriptions/${subscription.id}/items/${first.id}/cancel`)).status,
    ).toBe(409);
  });

  it("bill on their own interval from the shared anchor", async () => {
    const shop = await sandboxAt("2027-01-31");
    await shop.subscribe(await shop.price(yearly(10000)), {
      addOns: [{ priceId: (await shop.price(fixed(700, "FREQ=MONTHLY;INTERVAL=3"))).id }],
    });
    await shop.advance("2028-01-31");
    expect(days(await shop.invoices(), "issuedAt")).toEqual([
      "2027-01-31",
      "2027-04-30",
      "2027-07-31",
      "2027-10-31",
      "2028-01-31",
    ]);
    expect(await shop.totals()).toEqual([10700, 700, 700, 700, 10700]);
  });
});

describe("pausing", () => {
  it("stops billing, and moves the renewal on by the time paused", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.advance("2027-04-11");
    await shop.act(subscription, "pause");
    await shop.advance("2027-06-15");
    expect((await shop.mrr()).amount_cents).toBe(0);
    const { subscription: resumed } = await shop.delete(`/api/subscriptions/${subscription.id}/pause`);
    expect(resumed).toMatchObject({
      status: "active",
      currentPeriodEnd: midnight("2027-07-05"),
      paidUntil: midnight("2027-07-05"),
    });
    expect(amounts((await shop.act(subscription, "change", { quantity: 2, when: "now" })).invoice)).toEqual([
      -2000, 4000,
    ]);
    await shop.advance("2027-08-05");
    expect(days(await shop.invoices(), "issuedAt")).toEqual([
      "2027-04-01",
      "2027-06-15",
      "2027-07-05",
      "2027-08-05",
    ]);
  });

  it("ends by itself at `until`, and stretches a trial", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price(monthly(3000)), { trialDays: 10 });
    await shop.act(subscription, "pause", { until: "2027-04-21" });
    await shop.advance("2027-04-30");
    expect(await shop.read(subscription)).toMatchObject({
      status: "trialing",
      trialEnd: midnight("2027-05-01"),
    });
    await shop.advance("2027-05-01");
    expect(await shop.totals()).toEqual([3000]);
  });

  it("holds the retries too", async () => {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.method(subscription.customerId, "decline");
    await shop.advance("2027-05-03");
    await shop.act(subscription, "pause", { until: "2027-06-02" });
    await shop.advance("2027-07-01");
    expect(days(await shop.all("payments", { status: "failed" }), "createdAt")).toEqual([
      "2027-05-01",
      "2027-05-02",
      "2027-06-03",
      "2027-06-07",
      "2027-06-14",
    ]);
  });
});

describe("a move that the state does not allow", () => {
  it("is refused with its reason, and changes nothing", async () => {
    const { shop, price, subscription } = await subscribedInApril(3000);
    const [ended, paused] = [await shop.subscribe(price), await shop.subscribe(price)];
    const euros = await shop.price(monthly(100), { currency: "EUR" });
    const huge = await shop.price(monthly(999_999_999_999));
    await shop.act(ended, "cancel", { when: "now" });
    await shop.act(paused, "pause");
    await shop.post("/api/coupons", {
      code: "OLD",
      percentOff: 5,
      duration: "once",
      expiresAt: "2027-04-01",
    });
    await shop.post("/api/coupons", { code: "EURO", amountOffCents: 5, currency: "EUR", duration: "once" });
    const [payment] = await shop.all("payments");
    const before = await rowsOf(shop);
    const at = ({ id }, action) => `/api/subscriptions/${id}/${action}`;
    for (const [method, path, body, status, code] of [
      ["DELETE", at(ended, "cancel"), undefined, 409, "subscription_ended"],
      ["POST", at(ended, "cancel"), { when: "now" }, 409, "subscription_ended"],
      ["POST", at(ended, "change"), { quantity: 2, when: "now" }, 409, "subscription_ended"],
      ["POST", at(paused, "pause"), {}, 409, "wrong_state"],
      ["POST", at(paused, "change"), { quantity: 2, when: "now" }, 409, "wrong_state"],
      ["DELETE", at(subscription, "pause"), undefined, 409, "wrong_state"],
      ["POST", at(subscription, "pause"), { until: "2027-03-01" }, 400, "invalid_request"],
      ["POST", at(subscription, "change"), { priceId: euros.id, when: "now" }, 400, "currency_mismatch"],
      ["POST", at(subscription, "items"), { priceId: euros.id }, 400, "currency_mismatch"],
      [
        "POST",
        at(subscription, "change"),
        { priceId: huge.id, quantity: 100_000, when: "period_end" },
        400,
        "amount_too_large",
      ],
      ["POST", at(subscription, "coupon"), { code: "OLD" }, 400, "coupon_unavailable"],
      ["POST", at(subscription, "coupon"), { code: "EURO" }, 400, "currency_mismatch"],
      ["POST", at(subscription, `items/${subscription.items[0].id}/cancel`), {}, 400, "base_item"],
      ["POST", `/api/payments/${payment.id}/refund`, { amountCents: 3001 }, 400, "refund_too_large"],
      ["POST", `/api/invoices/${payment.invoiceId}/void`, {}, 409, "wrong_state"],
      ["POST", `/api/invoices/${payment.invoiceId}/pay`, {}, 409, "wrong_state"],
    ]) {
      const reply = await shop.request(method, path, body);
      expect([path, reply.status, reply.body.code]).toEqual([path, status, code]);
    }
    expect(await rowsOf(shop)).toEqual(before);
  });
});

describe("dunning", () => {
  async function failingInMay(token) {
    const { shop, subscription } = await subscribedInApril(3000);
    await shop.method(subscription.customerId, token);
    return {
      shop,
      subscription,
      failures: async () => days(await shop.all("payments", { status: "failed" }), "createdAt"),
    };
  }

  it("voids the invoice and ends the subscription when the very first charge is declined", async () => {
    const shop = await sandboxAt("2027-04-01");
    await shop.post("/api/coupons", { code: "ONE", percentOff: 10, duration: "once", maxRedemptions: 1 });
    const [price, customer] = [await shop.price(monthly(3000)), await shop.customer({ token: "decline" })];
    const options = { customerId: customer.id, couponCode: "ONE" };
    expect(await shop.trySubscribe(price, options)).toMatchObject({
      status: 402,
      body: { code: "payment_declined" },
    });
    await shop.method(customer.id, "ok");
    await shop.subscribe(price, options);
    expect(await shop.invoices()).toMatchObject([
      { number: 1, status: "void", amountDueCents: 0 },
      { number: 2, status: "paid", totalCents: 2700 },
    ]);
  });

  it("retries 1, 3, 7 and 14 days after the first failure, and then gives up", async () => {
    const { shop, subscription, failures } = await failingInMay("decline");
    await shop.advance("2027-05-14");
    expect((await shop.read(subscription)).status).toBe("past_due");
    expect((await shop.mrr()).amount_cents).toBe(3000);
    await shop.advance("2027-07-01");
    expect(await failures()).toEqual(["2027-05-01", "2027-05-02", "2027-05-04", "2027-05-08", "2027-05-15"]);
    expect(await shop.read(subscription)).toMatchObject({
      status: "ended",
      endTimestamp: midnight("2027-05-15"),
      paidUntil: midnight("2027-05-01"),
    });
    expect(await shop.invoices()).toMatchObject([{ status: "paid" }, { status: "uncollectible" }]);
  });

  it("does not retry a hard decline, but tries a new method at once and keeps the anchor", async () => {
    const { shop, subscription, failures } = await failingInMay("lost_card");
    await shop.advance("2027-05-10");
    await shop.method(subscription.customerId, "ok");
    expect(await failures()).toEqual(["2027-05-01"]);
    expect(await shop.read(subscription)).toMatchObject({
      status: "active",
      currentPeriodEnd: midnight("2027-06-01"),
      paidUntil: midnight("2027-06-01"),
    });
  });

  it("follows the merchant's own schedule, and can keep the subscription", async () => {
    const { shop, subscription, failures } = await failingInMay("decline");
    await shop.patch("/api/merchant", { retryDays: [2, 5], keepUnpaidSubscriptions: true });
    await shop.advance("2027-06-01");
    expect(await failures()).toEqual(["2027-05-01", "2027-05-03", "2027-05-06", "2027-06-01"]);
    expect((await shop.read(subscription)).status).toBe("past_due");
  });

  it("leaves an invoice without a method open for 14 days, then past due for 14 more", async () => {
    const { shop, subscription } = await subscribedInApril(3000, { customer: { token: null } });
    for (const [time, status] of [
      ["2027-04-14T23:59:59Z", "active"],
      ["2027-04-15", "past_due"],
      ["2027-04-28T23:59:59Z", "past_due"],
      ["2027-04-29", "ended"],
    ]) {
      await shop.advance(time);
      expect([time, (await shop.read(subscription)).status]).toEqual([time, status]);
    }
  });

  it("recovers when the invoice is paid offline or voided", async () => {
    for (const [action, body, status] of [
      ["pay", { offline: true }, "paid"],
      ["void", {}, "void"],
    ]) {
      const { shop, subscription } = await failingInMay("decline");
      await shop.advance("2027-05-03");
      expect(
        (await shop.post(`/api/invoices/${(await shop.invoices())[1].id}/${action}`, body)).invoice,
      ).toMatchObject({ status, amountDueCents: 0 });
      await shop.advance("2027-05-30");
      expect((await shop.read(subscription)).status).toBe("active");
      expect(await shop.all("sandbox/charges")).toHaveLength(3);
    }
  });

  it("waits for a payment that is processing, and starts no other meanwhile", async () => {
    const { shop, subscription } = await failingInMay("slow");
    await shop.advance("2027-05-03");
    await shop.method(subscription.customerId, "ok");
    const { id } = (await shop.invoices())[1];
    for (const body of [{}, { offline: true }])
      expect((await shop.request("POST", `/api/invoices/${id}/pay`, body)).body.code).toBe(
        "payment_in_progress",
      );
    expect((await shop.read(subscription)).status).toBe("active");
    await shop.advance("2027-05-04");
    expect((await shop.invoices())[1]).toMatchObject({ status: "paid", paidAt: midnight("2027-05-04") });
    expect(await shop.taken()).toEqual([3000, 3000]);
  });

  it("records a result that arrives after the end, and revives nothing", async () => {
    const { shop, subscription } = await failingInMay("slow");
    await shop.advance("2027-05-01");
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    await shop.advance("2027-07-01");
    expect(await shop.all("payments")).toMatchObject([{}, { status: "succeeded" }]);
    expect((await shop.read(subscription)).status).toBe("ended");
    expect(await shop.balance(subscription)).toBe(3000);
  });

  it("keeps a subscription pending until its first payment is through", async () => {
    const { shop, subscription } = await subscribedInApril(3000, { customer: { token: "slow" } });
    expect(subscription.status).toBe("pending");
    await shop.advance("2027-04-04");
    expect(await shop.read(subscription)).toMatchObject({
      status: "active",
      currentPeriodEnd: midnight("2027-05-01"),
    });
  });

  it("stops retrying when the subscription is ended", async () => {
    const { shop, subscription, failures } = await failingInMay("decline");
    await shop.advance("2027-05-01");
    await shop.act(subscription, "cancel", { when: "now" });
    await shop.method(subscription.customerId, "ok");
    await shop.advance("2027-07-01");
    expect(await failures()).toEqual(["2027-05-01"]);
    expect(await shop.taken()).toEqual([3000]);
  });
});

describe("refunds", () => {
  it("go back in parts, each with a credit note that carries its share of the tax", async () => {
    const shop = await sandboxAt("2027-04-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await shop.subscribe(await shop.price(monthly(10000)), { customer: { billingCountry: "NL" } });
    const path = `/api/payments/${(await shop.all("payments"))[0].id}/refund`;
    await shop.post(path, { amountCents: 1210 });
    expect(await shop.post(path)).toMatchObject({
      refund: { amountCents: 10890, status: "succeeded" },
      payment: { refundedCents: 12100 },
    });
    expect((await shop.request("POST", path, {})).status).toBe(400);
    expect(await shop.all("credit-notes")).toMatchObject([
      { number: 1, subtotalCents: 1000, taxCents: 210 },
      { number: 2, subtotalCents: 9000, taxCents: 1890 },
    ]);
    expect((await shop.all("sandbox/refunds")).map(({ amountCents }) => amountCents)).toEqual([1210, 10890]);
  });

  it("never exceed the payment, however many are asked for at once", async () => {
    const { shop } = await subscribedInApril(3000);
    const path = `/api/payments/${(await shop.all("payments"))[0].id}/refund`;
    const replies = await Promise.all(
      [1, 2, 3, 4, 5].map(() => shop.request("POST", path, { amountCents: 1000 })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 201, 201, 400, 400]);
  });
});
