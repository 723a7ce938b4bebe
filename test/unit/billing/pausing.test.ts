import { expect, it } from "vitest";
import { isoDate } from "../../../src/billing/core/calendar";
import { currentPeriod } from "../../../src/billing/subscriptions/periods";
import { inApril, timeOf } from "../scenario";

it("ends by itself at `until`, and stretches a trial", () => {
  const s = inApril(3000, { trialDays: 10 }).pause("2027-04-21").advance("2027-04-30");
  expect(s.subscription).toMatchObject({ status: "trialing", trialEnd: timeOf("2027-05-01") });
  expect(s.advance("2027-05-01").totals).toEqual([3000]);
});

it("holds the retries too", () => {
  const s = inApril(3000).newCard("decline").advance("2027-05-03").pause("2027-06-02").advance("2027-07-01");
  expect(s.failureDays).toEqual(["2027-05-01", "2027-05-02", "2027-06-03", "2027-06-07", "2027-06-14"]);
});

it("lets an unpaid invoice pay for its period as the pause has moved it", () => {
  const { subscription } = inApril(3000, { card: null })
    .pause("2027-04-11")
    .advance("2027-04-12")
    .newCard("ok");
  expect([currentPeriod(subscription).end, subscription.paidUntil].map(isoDate)).toEqual([
    "2027-05-11",
    "2027-05-11",
  ]);
});
