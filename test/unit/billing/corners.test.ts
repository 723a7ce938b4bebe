// Rare meetings of the rules. Each expected value follows from docs/billing.md.
import { describe, expect, it } from "vitest";
import { amountOff, amounts, inApril, percentOff, product, Scenario, timeOf } from "../scenario";

const fee = (amount_cents, rule = "MONTHLY") => ({
  type: "fixed",
  amount_cents,
  recurrence_rule: `FREQ=${rule}`,
});
const once = (amount_cents) => ({ type: "fixed", amount_cents });
const usage = (unit_cost_cents, rule = "MONTHLY", meter = "calls") => ({
  type: "usage",
  meter,
  unit_cost_cents,
  recurrence_rule: `FREQ=${rule}`,
});
const priced = (cents, rule = "MONTHLY") => product(fee(cents, rule));
const including = (amount, components) =>
  product(components, { credits: [{ meter: "calls", amount: String(amount) }] });
const onPlan = (plan, more = {}) => new Scenario({ at: "2027-04-01", product: plan, ...more });
const declining = (s) => Object.assign(s, { card: "decline" });
const paying = (s) => Object.assign(s, { card: "ok" });
const cancelAddOn = (s, when) =>
  s.do({ type: "cancel_items", itemIds: [s.subscription.terms.addOns.at(-1).id], when });
const END = { type: "end", prorate: true } as const;
const CANCEL = { type: "cancel" } as const;
const FORTNIGHTLY = "WEEKLY;INTERVAL=2";
const HALF_OFF_ONE_PERIOD = { ...percentOff(50), duration: "repeating" };

describe("a step back", () => {
  it("gives a scheduled change of seats the price that returns", () => {
    const s = declining(inApril(4000).advance("2027-04-11")).change({ product: priced(10_000) });
    s.change({ quantity: 2 }, "period_end").advance("2027-04-25");
    expect(paying(s).advance("2027-05-01").totals.at(-1)).toBe(8000);
  });

  it("does not bring back the funds of an invoice that has been written off", () => {
    const s = declining(inApril(3000))
      .change({ product: priced(60_000, "YEARLY") })
      .change({ product: priced(72_000, "YEARLY;INTERVAL=2") });
    s.advance("2027-04-15").do(END);
    // Only April's 30.00 stands behind the year, of which 352 days in 366 are left.
    expect([s.invoices[1].amountDueCents, s.balance]).toEqual([57_000, 2885]);
  });

  it("bills the next instalment whole", () => {
    const s = declining(inApril(0, { product: priced(3000, "MONTHLY;COUNT=3") }).advance("2027-04-25"));
    expect(s.change({ product: priced(9000, "YEARLY") }).advance("2027-05-09").totals).toEqual([
      3000, 8400, 3000,
    ]);
  });

  it("does not give an amount off twice after its coupon was removed", () => {
    const s = declining(inApril(3000, { coupon: amountOff(1000, null) })).change({
      product: priced(30_000, "YEARLY"),
    });
    s.do({ type: "set_coupon", coupon: null }).advance("2027-04-16");
    expect(s.addOn(priced(600, "DAILY")).totals.at(-1)).toBe(600);
  });

  it("does not give back the part of an amount off that late usage has taken since", () => {
    const s = onPlan(product([fee(100), usage(1)]), { coupon: amountOff(1000, null) }).advance("2027-05-01");
    declining(s).change({ product: product([fee(30_000, "YEARLY"), usage(1, "WEEKLY")]) });
    s.use(600, { at: "2027-04-20" }).advance("2027-05-15").use(1000).do({ type: "end", prorate: false });
    expect(s.totals.at(-1)).toBe(1000 - (1000 - 100 - 600));
  });

  it("makes a scheduled change before the instalments that return are complete", () => {
    const s = onPlan(priced(700, "WEEKLY;COUNT=1"));
    declining(s.advance("2027-04-05"))
      .change({ product: priced(3000) })
      .change({ quantity: 2 }, "period_end");
    expect(s.advance("2027-04-19").subscription).toMatchObject({
      endReason: "completed",
      terms: { base: { quantity: 2 } },
    });
  });

  it("begins no plan period for a cancelled subscription whose earlier one ends at that second", () => {
    const s = declining(onPlan(priced(1000, FORTNIGHTLY), { coupon: HALF_OFF_ONE_PERIOD }));
    s.change({ product: product([fee(30_000, "YEARLY"), usage(10)]) })
      .use(100)
      .do(CANCEL)
      .advance("2027-04-15");
    expect([s.subscription.endedAt, s.totals.at(-1)]).toEqual([timeOf("2027-04-15"), 500]);
  });

  it("ends such a subscription also if its plan has only usage", () => {
    const s = declining(onPlan(product(usage(10, "WEEKLY")))).change({ product: priced(3000) });
    expect(s.do(CANCEL).advance("2027-04-30").subscription.endedAt).toEqual(timeOf("2027-04-15"));
  });

  it("carries all that was spent from the pool of an add-on that went in the same second", () => {
    const s = declining(onPlan(including(1000, fee(3000))));
    s.addOn(including(100, [fee(900, "WEEKLY;INTERVAL=4"), usage(0, "WEEKLY", "tokens")]));
    s.change({ product: including(1000, fee(60_000, "YEARLY")) }).use(100);
    expect(s.advance("2027-04-15").remaining).toEqual({ calls: 900 });
  });

  it("leaves closed usage for the next renewal if another step back has just started a period", () => {
    const s = declining(onPlan(product([fee(3000), usage(1, "MONTHLY", "tokens")])));
    s.change({ product: priced(60_000, "YEARLY") })
      .addOn(product([fee(900), usage(10)]))
      .use(50);
    cancelAddOn(s, "period_end").advance("2027-04-15");
    expect(s.invoices.filter(({ reason }) => reason === "renewal")).toEqual([]);
  });
});

describe("a cancellation that waits for an add-on's period, because the plan's instalments are over", () => {
  const cancelled = (rule) =>
    onPlan(priced(1000, "MONTHLY;COUNT=1"), { addOns: [priced(0, rule)] })
      .advance("2027-06-16")
      .do(CANCEL);

  it("moves before the next plan is priced", () => {
    const s = cancelled("WEEKLY").change({ product: priced(3000) });
    expect([s.subscription.cancellation.at, s.totals.at(-1)]).toEqual([timeOf("2027-07-01"), 1500]);
  });

  it("moves back if that plan is never paid for", () => {
    const s = declining(cancelled("YEARLY")).change({ product: priced(3000) });
    expect(s.advance("2027-06-30").subscription.cancellation.at).toEqual(timeOf("2028-04-01"));
  });
});

describe("before a start in the future", () => {
  it("a cancellation waits for the start, also if the plan has only usage", () => {
    const { subscription } = onPlan(product(usage(10)), { startAt: "2027-04-10" }).do(CANCEL);
    expect([subscription.status, subscription.cancellation.at]).toEqual(["pending", timeOf("2027-04-10")]);
  });

  it("an add-on that is cancelled never has a period for a pause to move", () => {
    const s = onPlan(priced(700, "WEEKLY"), { startAt: "2027-04-10", addOns: [including(100, fee(900))] });
    cancelAddOn(s, "period_end").advance("2027-04-11").pause("2027-04-12").advance("2027-04-12");
    expect(s.addOn(priced(3100)).invoices.at(-1).lines[0].periodEnd).toBe(timeOf("2027-04-18"));
  });
});

describe("after downtime", () => {
  it("a cancellation bills the meter's periods that followed the last instalment", () => {
    const s = onPlan(product([fee(3000, "MONTHLY;COUNT=1"), usage(10, "WEEKLY")]));
    expect(s.sleepUntil("2027-05-15").do(CANCEL).subscription.endedAt).toBe(timeOf("2027-05-13"));
  });

  it("a cancellation does not win against the one-time fee at the end of a trial", () => {
    expect(
      onPlan(product(once(900)), { trialDays: 7 })
        .sleepUntil("2027-04-20")
        .do(CANCEL).taken,
    ).toEqual([900]);
  });

  it("an end finds instalments complete", () => {
    const s = onPlan(priced(700, "WEEKLY;COUNT=2"), { coupon: percentOff(100, null) }).sleepUntil(
      "2027-06-01",
    );
    s.attempt(END);
    expect(s.advance(s.now).subscription).toMatchObject({
      endReason: "completed",
      endedAt: timeOf("2027-04-15"),
    });
  });

  it("the end of an add-on completes a subscription at its own time", () => {
    const s = cancelAddOn(onPlan(product(once(900)), { addOns: [priced(500)] }), "period_end");
    expect(s.sleepUntil("2027-07-01").advance("2027-07-01").subscription.endedAt).toBe(timeOf("2027-05-01"));
  });

  it("an end bills a scheduled plan's one-time fee with its first period", () => {
    const s = onPlan(product(usage(10))).change(
      { product: product([once(900), fee(700, FORTNIGHTLY)]) },
      "period_end",
    );
    expect(amounts(s.sleepUntil("2027-05-20").do(END).invoices[0])).toEqual([900, 700, 0]);
  });

  it("a scheduled change begins a plan period, though an end leaves the plan's fee out", () => {
    const s = inApril(3000, { addOns: [priced(700, "WEEKLY")], coupon: HALF_OFF_ONE_PERIOD });
    s.change({ quantity: 2 }, "period_end").sleepUntil("2027-05-15").do(END);
    expect(s.totals.slice(-2)).toEqual([350, 700]);
  });
});

it("keeps a coupon through a renewal that only credits an add-on", () => {
  const s = onPlan(priced(700, "WEEKLY"), { addOns: [product([fee(1400, FORTNIGHTLY), usage(10)])] });
  cancelAddOn(s.advance("2027-04-30").applyCoupon(percentOff(50)), "period_end");
  expect(s.advance("2027-05-06").totals.at(-1)).toBe(350);
});

it("bills closed usage with a change that starts a new period, though the same meter returns", () => {
  const metered = product([fee(3000, "MONTHLY;COUNT=2"), usage(10)]);
  const s = onPlan(metered)
    .use(50)
    .change({ product: priced(3000) })
    .change({ product: metered });
  expect(amounts(s.invoices.at(-1))).toEqual([-3000, 3000, 500]);
});

it("shares an amount off over the unchanged fees in the items' order, whichever was changed last", () => {
  const s = inApril(5000, { addOns: [priced(5000)], coupon: amountOff(1000, null), taxRates: [20] });
  s.addOn(priced(5000)).refund();
  s.change({ product: product(fee(1000), { taxInclusive: true }) });
  // The plan takes the whole discount, so 60.00 of the 108.00 that was paid is still needed.
  expect(cancelAddOn(s, "now").balance).toBe(4800);
});

it("bills another price's instalments from the first, though they are the same as the old one's", () => {
  const s = onPlan(priced(3000, "MONTHLY;COUNT=2")).advance("2027-05-01");
  expect(s.change({ product: priced(3000, "MONTHLY;COUNT=2") }).advance("2027-07-01").netBilled).toBe(9000);
});

it("does not credit an invoice whose time is all over", () => {
  const s = inApril(3000, { addOns: [priced(700, "WEEKLY")] })
    .advance("2027-04-29")
    .do(CANCEL);
  declining(s).addOn(priced(1400, "WEEKLY")).advance("2027-05-01");
  expect([s.invoices.at(-1).amountDueCents, s.balance]).toEqual([400, 500]);
});

it("credits in full though an earlier credit took the funds of later time", () => {
  const s = onPlan(priced(1200, "YEARLY"), { addOns: [priced(36_600, "YEARLY"), priced(73_200, "YEARLY")] });
  s.do(CANCEL)
    .change({ product: priced(1000) })
    .do({ type: "revoke" });
  cancelAddOn(s, "now").advance("2027-05-01").do(END);
  expect(s.netBilled).toBe(1000 + 3000);
});
