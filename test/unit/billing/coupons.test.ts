import { describe, expect, it } from "vitest";
import { fixed, monthly, yearly } from "../../support/prices";
import { amountOff, inApril, percentOff, product, Scenario } from "../scenario";

it("takes the discount off before tax", () => {
  expect(inApril(8000, { coupon: amountOff(1500), taxRates: [21] }).invoices).toMatchObject([
    { subtotalCents: 8000, discountCents: 1500, taxCents: 1365, totalCents: 7865 },
  ]);
});

it("takes the discount off the gross of a tax-inclusive price", () => {
  const s = new Scenario({
    at: "2027-01-01",
    product: product(monthly(12100), { taxInclusive: true }),
    coupon: amountOff(1210, null),
    taxRates: [21],
  });
  expect(s.invoices).toMatchObject([
    {
      subtotalCents: 12100,
      discountCents: 1210,
      taxCents: 1890,
      taxes: [{ included: true, taxCents: 1890 }],
      totalCents: 10890,
    },
  ]);
  expect(s.mrr).toBe(9000);
});

it("pays a total of zero without a gateway", () => {
  const s = inApril(1000, { coupon: amountOff(99999, null), card: "decline" }).advance("2027-05-01");
  expect(s.invoices).toMatchObject(Array(2).fill({ discountCents: 1000, totalCents: 0, status: "paid" }));
  expect(s.payments).toEqual([]);
});

it("counts billing periods from when it was applied", () => {
  const s = new Scenario({ at: "2027-01-01", product: product(monthly(2400)) });
  s.advance("2027-08-10").applyCoupon(percentOff(50, 2));
  expect(s.advance("2027-10-31").mrr).toBe(1200);
  expect(s.advance("2027-11-01").totals.slice(7)).toEqual([2400, 1200, 1200, 2400]);
  expect(s.mrr).toBe(2400);
});

describe("on a prorated charge", () => {
  const yearlyWithAddOn = {
    at: "2027-01-01",
    product: product(yearly(36_500)),
    addOns: [product(monthly(1000))],
  };

  it("keeps a yearly fee's discount after a monthly add-on has been billed without it", () => {
    const s = new Scenario({ ...yearlyWithAddOn, coupon: percentOff(50) }).advance("2027-03-02");
    // 305 days are left, at 0.50 a seat and day.
    expect(s.change({ quantity: 2 }).totals.at(-1)).toBe(15_250);
    expect(s.change({ quantity: 1 }).balance).toBe(15_250);
  });

  it("does not give a yearly fee the discount that only a monthly add-on was billed with", () => {
    const s = new Scenario(yearlyWithAddOn).applyCoupon(percentOff(50)).advance("2027-02-02");
    expect(s.change({ quantity: 2 }).totals.at(-1)).toBe(33_300);
  });

  it("does not take again an amount that came off a set-up fee", () => {
    const s = new Scenario({
      at: "2027-04-01",
      product: product([fixed(5000), monthly(3000)]),
      coupon: amountOff(1000),
    });
    s.advance("2027-04-16").change({ quantity: 2 }).change({ quantity: 1 });
    expect([s.totals, s.balance]).toEqual([[7000, 1500], 1500]);
  });
});
