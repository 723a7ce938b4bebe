import { expect, it } from "vitest";
import { currentPeriod } from "../../../src/billing/subscriptions/periods";
import { fixed, monthly, yearly } from "../../support/prices";
import { percentOff, product, Scenario, timeOf } from "../scenario";

it("issues no invoice, gives notice, and ends by starting the first paid period", () => {
  const s = new Scenario({
    at: "2027-01-01",
    product: product([monthly(2000), fixed(500)], { trialDays: 14 }),
  });
  expect(s.subscription).toMatchObject({ status: "trialing", trialEnd: timeOf("2027-01-15") });
  expect([currentPeriod(s.subscription).end, s.mrr]).toEqual([timeOf("2027-01-15"), null]);
  s.advance("2027-02-15");
  expect(s.invoiceDays).toEqual(["2027-01-15", "2027-02-15"]);
  expect(s.totals).toEqual([2500, 2000]);
  expect(s.events.filter(({ type }) => type === "subscription.trial_ending")).toMatchObject([
    { createdAt: timeOf("2027-01-12") },
  ]);
});

it("does not use a coupon up, and makes a change of plan free", () => {
  const s = new Scenario({
    at: "2027-01-01",
    product: product(monthly(2000)),
    trialDays: 40,
    coupon: percentOff(25),
  });
  s.advance("2027-01-20").change({ product: product(yearly(24000)) });
  expect(s.invoices).toEqual([]);
  expect(s.subscription).toMatchObject({
    status: "trialing",
    trialEnd: timeOf("2027-02-10"),
    versionNumber: 2,
  });
  expect(s.advance("2028-02-10").totals).toEqual([18000, 24000]);
});

it("begins at a future start, and bills nothing if cancelled", () => {
  const s = new Scenario({
    at: "2027-01-01",
    product: product(monthly(2000)),
    trialDays: 10,
    startAt: "2027-02-01",
  });
  expect(s.advance("2027-02-01").subscription.status).toBe("trialing");
  s.do({ type: "cancel" }).advance("2027-04-01");
  expect(s.subscription).toMatchObject({ status: "ended", endedAt: timeOf("2027-02-11") });
  expect(s.invoices).toEqual([]);
});
