import { describe, expect, it } from "vitest";
import { rowsOf } from "../../support/d1";
import { monthly } from "../../support/prices";
import { midnight, sandboxAt } from "../../support/shop";
import { amounts, days, subscribedInApril } from "../../support/stories";

describe("trials", () => {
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
    for (const [method, path, body, status, code, reason] of [
      ["DELETE", at(ended, "cancel"), undefined, 409, "subscription_ended"],
      ["POST", at(ended, "cancel"), { when: "now" }, 409, "subscription_ended"],
      ["POST", at(ended, "change"), { quantity: 2, when: "now" }, 409, "subscription_ended"],
      ["POST", at(paused, "pause"), {}, 409, "wrong_state", "subscription_paused"],
      ["POST", at(paused, "change"), { quantity: 2, when: "now" }, 409, "wrong_state", "subscription_paused"],
      ["DELETE", at(subscription, "pause"), undefined, 409, "wrong_state", "subscription_not_paused"],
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
      ["POST", `/api/invoices/${payment.invoiceId}/void`, {}, 409, "wrong_state", "invoice_not_owed"],
      ["POST", `/api/invoices/${payment.invoiceId}/pay`, {}, 409, "wrong_state", "invoice_not_owed"],
    ]) {
      const reply = await shop.request(method, path, body);
      expect([path, reply.status, reply.body.code, reply.body.reason]).toEqual([path, status, code, reason]);
    }
    expect(await rowsOf(shop)).toEqual(before);
  });
});
