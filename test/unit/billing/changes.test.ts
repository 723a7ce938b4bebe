import { describe, expect, it } from "vitest";
import { isoDate } from "../../../src/billing/core/calendar";
import { currentPeriod } from "../../../src/billing/subscriptions/periods";
import { fixed, monthly, yearly } from "../../support/prices";
import { amounts, inApril, product, Scenario } from "../scenario";

it("prorates per second", () => {
  const s = inApril(2_592_000).advance("2027-04-30T23:58:20Z").change({ quantity: 3 });
  expect(amounts(s.invoices[1])).toEqual([-100, 300]);
});

it("credits the terms now held on a second change in one period", () => {
  const s = inApril(3000)
    .advance("2027-04-11")
    .change({ quantity: 3 })
    .advance("2027-04-21")
    .change({ quantity: 2 });
  expect(s.totals).toEqual([3000, 4000]);
  expect(s.creditNotes.map(amounts)).toEqual([[3000, -2000]]);
  expect(s.balance).toBe(1000);
});

it("starts a full new period when the interval changes", () => {
  const s = inApril(3000)
    .advance("2027-04-16")
    .change({ product: product(yearly(30000)) });
  expect(amounts(s.invoices[1])).toEqual([-1500, 30000]);
  expect([currentPeriod(s.subscription).end, s.subscription.paidUntil].map(isoDate)).toEqual([
    "2028-04-16",
    "2028-04-16",
  ]);
  expect(s.advance("2028-04-16").totals).toEqual([3000, 28500, 30000]);
});

it("leaves an add-on's instalments whole when the plan starts a new period", () => {
  const s = inApril(3000, { addOns: [product(fixed(10_000, "FREQ=MONTHLY;COUNT=3"))] });
  s.advance("2027-04-16").change({ product: product(yearly(30_000)) });
  expect(s.advance("2027-09-01").totals).toEqual([13_000, 30_000 - 1500, 10_000, 10_000]);
});

it("reduces the unpaid invoice on a change while past due, and retries for less", () => {
  const s = new Scenario({ at: "2027-03-01", product: product(monthly(3000)), quantity: 2 }).newCard(
    "decline",
  );
  s.advance("2027-04-11").change({ quantity: 1 });
  expect(s.invoices[1]).toMatchObject({ totalCents: 6000, amountDueCents: 4000 });
  expect(s.balance).toBe(0);
  expect(s.newCard("ok").taken).toEqual([6000, 4000]);
});

describe("a set-up fee", () => {
  it("is charged on leaving a free plan", () => {
    const s = inApril(0)
      .advance("2027-04-16")
      .change({ product: product([monthly(3000), fixed(9900)]) });
    expect(s.invoices.map(amounts)).toEqual([[1500, 9900]]);
  });

  it("is not charged again for another price or more seats", () => {
    const s = new Scenario({ at: "2027-04-01", product: product([monthly(3000), fixed(9900)]) });
    s.change({ quantity: 2 }).change({ product: product([monthly(4000), fixed(9900)]) });
    expect(s.advance("2027-05-01").totals).toEqual([12900, 3000, 2000, 8000]);
  });
});
