import { describe, expect, it } from "vitest";
import { monthly } from "../../support/prices";
import { midnight, sandboxAt } from "../../support/shop";
import { days, subscribedInApril } from "../../support/stories";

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
