import { describe, expect, it } from "vitest";
import { fixed, metered, midnight, monthly, sandboxAt, yearly } from "../support/shop";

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

  it("lets a yearly fee carry monthly usage", async () => {
    const shop = await sandboxAt("2027-01-15");
    const subscription = await shop.subscribe(
      await shop.price([yearly(12000), metered("calls", { unit_cost_cents: 2 })]),
    );
    await shop.post("/api/usage", {
      events: [{ customerId: subscription.customerId, meter: "calls", value: 50, idempotencyKey: "a" }],
    });
    expect(subscription.currentPeriodEnd).toBe(midnight("2028-01-15"));
    await shop.advance("2028-01-15");
    expect(await shop.totals()).toEqual([12000, 100, ...Array(10).fill(0), 12000]);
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

  it("stops after the last instalment, and bills a one-time fee once", async () => {
    const shop = await sandboxAt("2027-01-01");
    const plan = await shop.subscribe(
      await shop.price([fixed(3000, "RRULE:FREQ=MONTHLY;COUNT=3"), fixed(500)]),
    );
    const once = await shop.subscribe(await shop.price(fixed(9900)));
    expect(once).toMatchObject({ status: "ended", endReason: "completed" });
    await shop.advance("2027-12-01");
    expect(await shop.totals(plan)).toEqual([3500, 3000, 3000]);
    expect(await shop.totals(once)).toEqual([9900]);
    expect(await shop.read(plan)).toMatchObject({
      status: "ended",
      endReason: "completed",
      endTimestamp: midnight("2027-04-01"),
    });
  });
});

describe("money", () => {
  it("takes the discount off before tax", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await shop.post("/api/coupons", {
      code: "FIFTEEN",
      amountOffCents: 1500,
      currency: "usd",
      duration: "once",
    });
    await shop.subscribe(await shop.price(monthly(8000)), {
      couponCode: "fifteen",
      customer: { billingCountry: "nl" },
    });
    expect(await shop.invoices()).toMatchObject([
      { subtotalCents: 8000, discountCents: 1500, taxCents: 1365, totalCents: 7865 },
    ]);
  });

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

  it("takes the discount off the gross of a tax-inclusive price", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await shop.post("/api/coupons", {
      code: "TEN",
      amountOffCents: 1210,
      currency: "USD",
      duration: "forever",
    });
    await shop.subscribe(await shop.price(monthly(12100), { taxInclusive: true }), {
      couponCode: "TEN",
      customer: { billingCountry: "NL" },
    });
    expect(await shop.invoices()).toMatchObject([
      {
        subtotalCents: 12100,
        discountCents: 1210,
        taxCents: 1890,
        taxIncludedCents: 1890,
        totalCents: 10890,
      },
    ]);
    expect((await shop.mrr()).amount_cents).toBe(9000);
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

  it("issues no invoice for a free plan, and pays a total of zero without a gateway", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/coupons", {
      code: "ALL",
      amountOffCents: 99999,
      currency: "USD",
      duration: "forever",
    });
    const free = await shop.subscribe(await shop.price(monthly(0)));
    await shop.subscribe(await shop.price(monthly(1000)), {
      couponCode: "ALL",
      customer: { token: "decline" },
    });
    await shop.advance("2027-02-01");
    expect(await shop.invoices(free)).toEqual([]);
    expect(await shop.invoices()).toMatchObject(
      Array(2).fill({ discountCents: 1000, totalCents: 0, status: "paid" }),
    );
    expect(await shop.all("sandbox/charges")).toEqual([]);
  });
});

describe("cancelling", () => {
  it("charges nothing for a revoke, and leaves no trace in the terms", async () => {
    const shop = await sandboxAt("2027-04-10");
    const subscription = await shop.subscribe(await shop.price(monthly(2500)));
    await shop.advance("2027-04-18");
    expect((await shop.act(subscription, "cancel", { when: "period_end" })).subscription).toMatchObject({
      status: "active",
      cancelAt: midnight("2027-05-10"),
    });
    await shop.advance("2027-04-25");
    await shop.delete(`/api/subscriptions/${subscription.id}/cancel`);
    expect(await shop.taken()).toEqual([2500]);
    await shop.advance("2027-05-10");
    expect(await shop.taken()).toEqual([2500, 2500]);
    expect(await shop.read(subscription)).toMatchObject({ cancelAt: null, versionNumber: 1 });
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

  it("credits an unpaid invoice, and not the balance", async () => {
    const shop = await sandboxAt("2027-06-01");
    const subscription = await shop.subscribe(await shop.price(monthly(9000)), { customer: { token: null } });
    await shop.advance("2027-06-11");
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect(await shop.invoices()).toMatchObject([{ status: "open", totalCents: 9000, amountDueCents: 3000 }]);
    expect(await shop.balance(subscription)).toBe(0);
  });
});

describe("coupons", () => {
  it("counts billing periods from when it was applied", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/coupons", { code: "HALF", percentOff: 50, duration: "repeating", periods: 2 });
    const subscription = await shop.subscribe(await shop.price(monthly(2400)));
    await shop.advance("2027-08-10");
    await shop.act(subscription, "coupon", { code: "HALF" });
    await shop.advance("2027-10-31");
    expect((await shop.mrr()).amount_cents).toBe(1200);
    await shop.advance("2027-11-01");
    expect((await shop.totals()).slice(7)).toEqual([2400, 1200, 1200, 2400]);
    expect((await shop.mrr()).amount_cents).toBe(2400);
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
