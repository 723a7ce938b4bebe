import { describe, expect, it } from "vitest";
import type { Outcome } from "../../../src/billing/model/outcome";
import { inApril } from "../scenario";

/** May's charge gets the same answer every day until the date. */
function answered(outcome: Outcome, until: string) {
  const story = inApril(3000, { settings: { keepUnpaidSubscriptions: true } });
  story.card = "silent";
  story.advance("2027-04-30").sleepUntil("2027-05-01").do({ type: "catch_up" });
  const { id } = story.payments[1];
  while (story.now <= Date.parse(until)) {
    story.do({ type: "record", reports: [{ id, outcome }] });
    story.now += 86_400_000;
  }
  const daysOf = (type) =>
    story.events
      .filter((event) => event.type === type)
      .map(({ createdAt }) => new Date(createdAt).toISOString().slice(5, 10));
  return { story, daysOf };
}

describe("a payment with no result", () => {
  it.each([
    ["processing", { status: "processing", reference: "x" }, "05-22"],
    ["unknown", { status: "unknown", message: "No answer" }, "05-02"],
  ])("that is %s is reported, and after 45 days its customer is asked instead", (_, outcome, reportedOn) => {
    const { story, daysOf } = answered(outcome, "2027-06-20");
    expect(story.payments.map(({ status }) => status)).toEqual(["succeeded", "canceled"]);
    expect([
      daysOf("payment.stalled"),
      daysOf("payment.rejected"),
      daysOf("invoice.payment_requested"),
    ]).toEqual([[reportedOn], ["06-15"], ["06-15"]]);
  });

  it("that waits on the merchant's account makes way for a new one after 45 days, and nobody is overdue", () => {
    const { story, daysOf } = answered({ status: "deferred", message: "Wrong key" }, "2027-06-20");
    expect(story.payments.map(({ status }) => status)).toEqual(["succeeded", "canceled", "pending"]);
    expect([daysOf("invoice.payment_requested"), story.subscription.status]).toEqual([["06-15"], "active"]);
  });
});

describe("a charge that waits on the merchant's account", () => {
  const waiting = () => answered({ status: "deferred", message: "Wrong key" }, "2027-05-10");

  it("is asked for when the subscription is ended, less the credit for unused time", () => {
    const { story } = waiting();
    story.do({ type: "end", prorate: true });
    const requests = story.events.filter(({ type }) => type === "invoice.payment_requested");
    // Ten of May's 31 days have been used.
    expect(requests.map(({ data }) => [data.amountCents, data.dueAt])).toEqual([[968, undefined]]);
  });

  it("is dropped by a pause, and made again when that ends", () => {
    const { story } = waiting();
    story.pause("2027-05-20");
    expect(story.payments.map(({ status }) => status)).toEqual(["succeeded", "canceled"]);
    story.card = "ok";
    story.sleepUntil("2027-05-19").do({ type: "catch_up" });
    expect(story.taken).toEqual([3000]);
    story.sleepUntil("2027-05-20").do({ type: "catch_up" });
    expect(story.taken).toEqual([3000, 3000]);
  });
});

describe("an invoice for a blocked method", () => {
  it("is asked for with no date, and is overdue at once", () => {
    const story = inApril(3000, { settings: { keepUnpaidSubscriptions: true } });
    story.card = "lost_card";
    story.advance("2027-06-01");
    const request = story.events.findLast(({ type }) => type === "invoice.payment_requested");
    expect([request?.data.reason, request?.data.dueAt, story.subscription.status]).toEqual([
      "blocked",
      undefined,
      "past_due",
    ]);
  });
});
