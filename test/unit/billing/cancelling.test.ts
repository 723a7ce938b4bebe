import { describe, expect, it } from "vitest";
import { monthly } from "../../support/prices";
import { inApril, percentOff, product, Scenario, timeOf } from "../scenario";

it("charges nothing for a revoke, and leaves no trace in the terms", () => {
  const s = new Scenario({ at: "2027-04-10", product: product(monthly(2500)) })
    .advance("2027-04-18")
    .do({ type: "cancel" });
  expect(s.subscription).toMatchObject({ status: "active", cancellation: { at: timeOf("2027-05-10") } });
  expect(s.advance("2027-04-25").do({ type: "revoke" }).taken).toEqual([2500]);
  expect(s.advance("2027-05-10").taken).toEqual([2500, 2500]);
  expect(s.subscription).toMatchObject({ cancellation: null, versionNumber: 1 });
});

it("is not dated back when the period ran out during a pause", () => {
  const s = inApril(3000).pause().advance("2027-06-15").do({ type: "cancel" });
  expect(s.subscription).toMatchObject({ status: "ended", endedAt: timeOf("2027-06-15") });
});

describe("ending now with proration", () => {
  const END = { type: "end", prorate: true } as const;

  it("credits the discounted line and then its tax", () => {
    const s = inApril(2000, { coupon: percentOff(50), taxRates: [21] })
      .advance("2027-04-11")
      .do(END);
    expect(s.creditNotes).toMatchObject([{ subtotalCents: 667, taxCents: 140, totalCents: 807 }]);
  });

  it("credits only the unused share of what a refund has left", () => {
    expect(inApril(3000).refund(2500).advance("2027-04-11").do(END).balance).toBe(333);
  });

  it("credits an unpaid invoice, and not the balance", () => {
    const s = inApril(9000, { card: null }).advance("2027-04-11").do(END);
    expect(s.invoices).toMatchObject([{ status: "open", totalCents: 9000, amountDueCents: 3000 }]);
    expect(s.balance).toBe(0);
  });
});
