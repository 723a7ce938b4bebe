import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { runJob } from "../../../src/engine/run/consumer";
import { park } from "../../../src/store/run/schedule";
import { storeOf } from "../../../src/store/store";
import { metered, monthly, yearly } from "../../support/prices";
import { numberOf, sandboxAt } from "../../support/shop";
import { locationOf, takeQuietly, visit } from "../../support/web/hosted";

const violationsOf = async (shop) => (await shop.get("/api/audit")).audit.violations;

describe("faults that the simulation has found", () => {
  it("credits a whole unused period in full, though two rates round its tax down", async () => {
    const shop = await sandboxAt("2027-01-01");
    for (const percent of [5, 9.975])
      await shop.post("/api/tax-rates", { name: "Tax", country: "CA", percent });
    // 280.04 with 14.002 and 27.93399 of tax is 321.97, where one rate of 14.975% would make it 321.98.
    const subscription = await shop.subscribe(await shop.price(yearly(28_004)), {
      customer: { billingCountry: "CA" },
    });
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect(await shop.totals(subscription)).toEqual([32_197]);
    expect(await shop.balance(subscription)).toBe(32_197);
  });

  it("refuses an add-on whose meter a scheduled change would price again", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1000)));
    const { id: priceId } = await shop.price([monthly(2000), metered("calls", { unit_cost_cents: 1 })]);
    await shop.act(subscription, "change", { priceId, when: "period_end" });
    expect(
      (await shop.request("POST", `/api/subscriptions/${subscription.id}/items`, { priceId })).status,
    ).toBe(400);
    await shop.advance("2027-02-01");
    expect(await shop.taken()).toEqual([1000, 2000]);
  });

  it("takes up a subscription that was set aside with nothing left to do", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1000)));
    await shop.act(subscription, "cancel", { when: "now" });
    await park(storeOf(env, shop.id), [numberOf(subscription.id)], "The commit's reply was lost", 0);
    expect(await violationsOf(shop)).toMatchObject([{ check: "set_aside" }]);
    await runJob(env, { type: "bill", merchantId: shop.id });
    expect(await violationsOf(shop)).toEqual([]);
  });

  it("does not answer 402 for an invoice that was paid, when another's retry is declined", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1000)));
    await shop.method(subscription.customerId, "decline");
    for (const quantity of [2, 3]) await shop.act(subscription, "change", { quantity, when: "now" });
    await shop.sleepUntil("2027-01-02");
    const [, owed] = await shop.invoices();
    expect((await shop.post(`/api/invoices/${owed.id}/pay`, { offline: true })).invoice.status).toBe("paid");
    expect(await shop.all("payments", { status: "failed" })).toHaveLength(3);
  });

  it("tells a buyer who comes back to a page that has been paid on that nothing is waiting", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/payment-options", {
      code: "card",
      gateway: "sandbox",
      name: "Card",
      supportsRecurring: true,
    });
    const basket = { amount: 4000, currency_code: "EUR", type: "non-recurring", method: "card" };
    const pay = `/public-api/v1/subscriptions/${(await shop.post("/api/v1/subscriptions", basket)).token_value}/pay`;
    await takeQuietly(locationOf(await visit(pay)));
    await shop.sleepUntil("2027-01-02");
    expect((await visit(pay)).status).toBe(409);
    expect(await shop.invoices()).toMatchObject([{ status: "paid", totalCents: 4000 }]);
  });

  it("sees no gap in a monthly add-on's invoices while a year that was amended to months runs out", async () => {
    const shop = await sandboxAt("2027-01-01");
    const { id: priceId } = await shop.price(monthly(500));
    const subscription = await shop.subscribe(await shop.price(yearly(12_000)), { addOns: [{ priceId }] });
    await shop.ok("PUT", `/subscriptions/${numberOf(subscription.id)}`, {
      subscription: { amount: 1100, period: "monthly" },
    });
    await shop.advance("2027-04-01");
    expect(await shop.totals(subscription)).toEqual([12_500, 500, 500, 500]);
    expect(await violationsOf(shop)).toEqual([]);
  });

  it("lets an add-on from a trial be billed for a period that was paid ahead without it", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1000)), { trialDays: 10 });
    await shop.post(`/ecommerce/subscription-renew/${numberOf(subscription.id)}`);
    await shop.act(subscription, "items", { priceId: (await shop.price(monthly(500))).id });
    await shop.advance("2027-01-11");
    expect(await shop.taken()).toEqual([1000, 500]);
    expect(await violationsOf(shop)).toEqual([]);
  });

  it("does not take an invoice for usage alone for a second invoice of the fee's period", async () => {
    const shop = await sandboxAt("2027-01-01");
    const { id: priceId } = await shop.price(monthly(500));
    const usage = await shop.price(metered("calls", { unit_cost_cents: 1 }));
    const subscription = await shop.subscribe(usage, { addOns: [{ priceId }] });
    await shop.act(subscription, `items/${subscription.items[1].id}/cancel`);
    await shop.advance("2027-02-01");
    expect(await shop.totals(subscription)).toEqual([500, 0]);
    expect(await violationsOf(shop)).toEqual([]);
  });
});

it("a credit that is split over two invoices after a pause passes the audit", async () => {
  const shop = await sandboxAt("2027-01-01");
  const subscription = await shop.subscribe(await shop.price(monthly(4900)));
  const year = await shop.price(yearly(47_800));
  await shop.act(subscription, "change", { priceId: year.id, when: "now" });
  await shop.post("/api/credit-notes", { invoiceId: (await shop.invoices())[1].id, amountCents: 400 });
  await shop.advance("2027-07-01");
  await shop.act(subscription, "pause", { until: "2027-09-01" });
  await shop.advance("2027-10-01");
  await shop.act(subscription, "cancel", { when: "now", prorate: true });
  expect(await shop.all("credit-notes")).toHaveLength(3);
  expect(await violationsOf(shop)).toEqual([]);
});
