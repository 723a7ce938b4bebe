import { expect, it } from "vitest";
import { currentPeriod } from "../../../src/billing/subscriptions/periods";
import { fixed, metered, yearly } from "../../support/prices";
import { inApril, product, Scenario, timeOf } from "../scenario";

it("lets a yearly fee carry monthly usage", () => {
  const s = new Scenario({
    at: "2027-01-15",
    product: product([yearly(12000), metered("calls", { unit_cost_cents: 2 })]),
  }).use(50);
  expect(currentPeriod(s.subscription).end).toBe(timeOf("2028-01-15"));
  expect(s.advance("2028-01-15").totals).toEqual([12000, 100, ...Array(10).fill(0), 12000]);
});

it("stops after the last instalment, and bills its set-up fee once", () => {
  const s = new Scenario({
    at: "2027-01-01",
    product: product([fixed(3000, "RRULE:FREQ=MONTHLY;COUNT=3"), fixed(500)]),
  });
  expect(s.advance("2027-12-01").totals).toEqual([3500, 3000, 3000]);
  expect(s.subscription).toMatchObject({
    status: "ended",
    endReason: "completed",
    endedAt: timeOf("2027-04-01"),
  });
});

it("completes a one-time fee as soon as it is paid", () => {
  const s = new Scenario({ at: "2027-01-01", product: product(fixed(9900)) });
  expect(s.subscription).toMatchObject({ status: "ended", endReason: "completed" });
  expect(s.advance("2027-12-01").totals).toEqual([9900]);
});

it("bills an add-on on its own interval from the shared anchor", () => {
  const addOns = [product(fixed(700, "FREQ=MONTHLY;INTERVAL=3"))];
  const s = new Scenario({ at: "2027-01-31", product: product(yearly(10000)), addOns }).advance("2028-01-31");
  expect(s.invoiceDays).toEqual(["2027-01-31", "2027-04-30", "2027-07-31", "2027-10-31", "2028-01-31"]);
  expect(s.totals).toEqual([10700, 700, 700, 700, 10700]);
});

it("issues no invoice for a free plan", () => {
  const s = inApril(0).advance("2027-05-01");
  expect([s.invoices, s.payments]).toEqual([[], []]);
});
