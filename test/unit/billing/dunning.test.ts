import { expect, it } from "vitest";
import { fixed } from "../../support/prices";
import { inApril, product, Scenario, timeOf } from "../scenario";

it("retries 1, 3, 7 and 14 days after the first failure, and then gives up", () => {
  const s = inApril(3000).newCard("decline").advance("2027-05-14");
  expect([s.subscription.status, s.mrr]).toEqual(["past_due", 3000]);
  expect(s.advance("2027-07-01").failureDays).toEqual([
    "2027-05-01",
    "2027-05-02",
    "2027-05-04",
    "2027-05-08",
    "2027-05-15",
  ]);
  expect(s.subscription).toMatchObject({
    status: "ended",
    endedAt: timeOf("2027-05-15"),
    paidUntil: timeOf("2027-05-01"),
  });
  expect(s.invoices).toMatchObject([{ status: "paid" }, { status: "uncollectible" }]);
});

it.each([
  ["2027-04-14T23:59:59Z", "active"],
  ["2027-04-15", "past_due"],
  ["2027-04-28T23:59:59Z", "past_due"],
  ["2027-04-29", "ended"],
])("gives an invoice without a method 14 days, and then 14 more: at %s it is %s", (time, status) => {
  expect(inApril(3000, { card: null }).advance(time).subscription.status).toBe(status);
});

it("stops retrying when the subscription is ended", () => {
  const s = inApril(3000).newCard("decline").advance("2027-05-01").do({ type: "end", prorate: false });
  s.newCard("ok").advance("2027-07-01");
  expect([s.failureDays, s.taken]).toEqual([["2027-05-01"], [3000]]);
});

it.each([
  ["decline", "ended", ["paid", "uncollectible", "open"]],
  ["ok", "active", ["paid", "paid", "paid", "paid"]],
] as const)("has its last retry (%s) before the renewal of the same day", (card, status, invoices) => {
  const s = new Scenario({ at: "2027-04-01", product: product(fixed(700, "FREQ=WEEKLY")) })
    .newCard("decline")
    .advance("2027-04-21");
  // The card stays the same, so that nothing is tried before the 22nd.
  s.card = card;
  expect(s.advance("2027-04-22").subscription.status).toBe(status);
  expect(s.invoices.map((invoice) => invoice.status)).toEqual(invoices);
});
