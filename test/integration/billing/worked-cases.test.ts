import { describe, expect, it } from "vitest";
import { metered, monthly, yearly } from "../../support/prices";
import { midnight, sandboxAt } from "../../support/shop";

const amounts = (document) => document.lines.map((line) => line.amountCents);
const starts = (invoices) => invoices.map((invoice) => invoice.lines[0].periodStart.slice(0, 10));

describe("the calendar", () => {
  it("counts each period from the anchor, clamped to the month's last day", async () => {
    const shop = await sandboxAt("2027-08-31");
    await shop.subscribe(await shop.price(monthly(1000)));
    await shop.advance("2028-03-31");
    const invoices = await shop.invoices();
    const dates = [
      "2027-08-31",
      "2027-09-30",
      "2027-10-31",
      "2027-11-30",
      "2027-12-31",
      "2028-01-31",
      "2028-02-29",
      "2028-03-31",
    ];
    expect(starts(invoices)).toEqual(dates);
    expect(invoices.map((invoice) => invoice.issuedAt)).toEqual(dates.map(midnight));
    expect(invoices.map((invoice) => [invoice.number, invoice.status])).toEqual(
      dates.map((_, index) => [index + 1, "paid"]),
    );
  });
  it("bills only the period that holds now for a past start, and waits for a future one", async () => {
    const shop = await sandboxAt("2027-05-20");
    const price = await shop.price(monthly(1000));
    const past = await shop.subscribe(price, { startTimestamp: "2027-01-31T00:00:00Z" });
    const future = await shop.subscribe(price, { startTimestamp: "2027-06-10T00:00:00Z" });
    expect(past).toMatchObject({
      status: "active",
      currentPeriodStart: midnight("2027-04-30"),
      currentPeriodEnd: midnight("2027-05-31"),
    });
    expect(future.status).toBe("pending");
    expect(starts(await shop.invoices())).toEqual(["2027-04-30"]);
    await shop.advance("2027-06-10");
    expect(starts(await shop.invoices())).toEqual(["2027-04-30", "2027-05-31", "2027-06-10"]);
    expect((await shop.read(future)).status).toBe("active");
  });
});

describe("money", () => {
  it("rounds tax once per invoice, in the preview as on the invoice", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "DE", percent: 19 });
    const subscription = await shop.subscribe(await shop.price(monthly(107)), {
      quantity: 12,
      customer: { billingCountry: "DE" },
    });
    const expected = { subtotalCents: 1284, taxCents: 244, totalCents: 1528 };
    expect((await shop.get(`/api/subscriptions/${subscription.id}/upcoming-invoice`)).invoice).toMatchObject(
      expected,
    );
    await shop.advance("2027-02-01");
    expect(await shop.invoices()).toMatchObject([expected, expected]);
  });
  it("applies every tax rate that matches the address", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/tax-rates", { name: "GST", country: "CA", percent: 5 });
    await shop.post("/api/tax-rates", { name: "QST", country: "CA", region: "QC", percent: 9.975 });
    const price = await shop.price(monthly(10000));
    for (const billingRegion of ["qc", "AB"])
      await shop.subscribe(price, { customer: { billingCountry: "CA", billingRegion } });
    await shop.subscribe(price, { customer: { billingCountry: "US" } });
    expect(await shop.totals()).toEqual([11498, 10500, 10000]);
  });
});
describe("proration", () => {
  it("turns a net credit into a credit note and a balance", async () => {
    const shop = await sandboxAt("2027-11-01");
    const subscription = await shop.subscribe(await shop.price(monthly(1400)), { quantity: 5 });
    const flat = await shop.price(monthly(4000));
    await shop.advance("2027-11-16");
    const { invoice, creditNotes } = await shop.act(subscription, "change", {
      priceId: flat.id,
      quantity: 1,
      when: "now",
    });
    expect(invoice).toBeNull();
    expect(creditNotes.map(amounts)).toEqual([[3500, -2000]]);
    expect(await shop.balance(subscription)).toBe(1500);
    await shop.advance("2027-12-01");
    expect((await shop.invoices())[1]).toMatchObject({
      totalCents: 4000,
      balanceAppliedCents: 1500,
      status: "paid",
    });
    expect(await shop.taken()).toEqual([7000, 2500]);
  });
});
describe("failed payments", () => {
  it("takes the money once when the reply is lost", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.subscribe(await shop.price(monthly(6400)), { customer: { token: "reply_lost" } });
    await shop.advance("2027-02-01");
    expect(await shop.taken()).toEqual([6400, 6400]);
    expect(await shop.invoices()).toMatchObject([{ status: "paid" }, { status: "paid" }]);
  });
});

describe("usage", () => {
  it("rates an invoiced period again for late events, and bills the difference", async () => {
    const shop = await sandboxAt("2027-05-01");
    const tiers = [
      { up_to: 1000, unit_cost_cents: 2 },
      { up_to: null, unit_cost_cents: 1 },
    ];
    const { customerId } = await shop.subscribe(
      await shop.price(metered("calls", { model: "graduated", tiers })),
    );
    await shop.post("/api/usage", {
      events: [{ customerId, meter: "calls", value: 900, idempotencyKey: "may" }],
    });
    await shop.advance("2027-06-03");
    await shop.post("/api/usage", {
      events: [
        { customerId, meter: "calls", value: 300, idempotencyKey: "late", timestamp: "2027-05-30T12:00:00Z" },
      ],
    });
    await shop.advance("2027-08-01");
    expect(await shop.totals()).toEqual([1800, 400, 0]);
  });
});

describe("MRR", () => {
  it("is summed exactly and rounded once", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(yearly(10000));
    for (let count = 0; count < 3; count++) await shop.subscribe(price);
    expect(await shop.mrr()).toMatchObject({ amount_cents: 2500, amount: 25, active_subscriptions_count: 3 });
  });
});
