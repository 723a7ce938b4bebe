import { describe, expect, it } from "vitest";
import { rowsOf } from "../../support/d1";
import { monthly, yearly } from "../../support/prices";
import { midnight, numberOf, sandboxAt } from "../../support/shop";
import { amounts, subscribedInApril } from "../../support/stories";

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
});
