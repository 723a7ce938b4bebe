// The worked examples of docs/billing.md, and cases for some of its rules, run against the reference model.
// Every expected value is the page's, or is worked out from it.

import { describe, expect, it } from "vitest";
import type { Coupon, Fee, Interval, Metered, Product, Signup, Step, Tier } from "./history";
import { referenceBiller } from "./reference";

const DAY: Interval = { unit: "day", every: 1 };
const WEEK: Interval = { unit: "week", every: 1 };
const MONTH: Interval = { unit: "month", every: 1 };
const QUARTER: Interval = { unit: "month", every: 3 };
const YEAR: Interval = { unit: "year", every: 1 };

/** "04-16" is midnight on 16 April 2027. A year, or a time such as "04-16T01:00", may be given too. */
function on(date: string): number {
  const full = /^\d{4}/.test(date) ? date : `2027-${date}`;
  return Date.parse(full.includes("T") ? `${full}Z` : `${full}T00:00Z`);
}

function fee(cents: number, interval: Interval | null = MONTH): Fee {
  return { type: "fee", cents, interval, count: null };
}

const CALLS = { type: "usage", meter: "calls", interval: MONTH } as const;

function perCall(unitCents: string): Metered {
  return { ...CALLS, model: "per_unit", unitCents };
}

function tiers(upTo: string, first: string, then: string): Tier[] {
  return [
    { upTo, unitCents: first, flatCents: 0 },
    { upTo: null, unitCents: then, flatCents: 0 },
  ];
}

let products = 0;

function price(...components: (Fee | Metered)[]): Product {
  return { id: ++products, components, taxInclusive: false, allowances: [] };
}

function including(units: string, product: Product): Product {
  return { ...product, allowances: [{ meter: "calls", units }] };
}

/** A subscription from 1 April 2027, with a card that works. */
function subscribe(plan: Product, more: Partial<Signup> = {}) {
  const biller = referenceBiller({
    at: on("04-01"),
    plan,
    quantity: 1,
    addOns: [],
    coupon: null,
    taxRates: [],
    hasCard: true,
    trialDays: 0,
    startAt: null,
    imported: null,
    ...more,
  });
  const take = (...steps: Step[]) => {
    for (const step of steps) expect(biller.apply(step), step.type).toBe(true);
  };
  return {
    books: biller.books,
    take,
    on: (date: string, ...steps: Step[]) => take({ type: "advance", to: on(date) }, ...steps),
    /** Each invoice's time and total. */
    invoices: () => biller.books().invoices.map(({ issuedAt, totalCents }) => [issuedAt, totalCents]),
    totals: () => biller.books().invoices.map(({ totalCents }) => totalCents),
    lastLines: () => (biller.books().invoices.at(-1)?.lines ?? []).map((l) => [l.kind, l.amountCents]),
    credits: () => biller.books().creditNotes.map(({ totalCents }) => totalCents),
  };
}

const moveTo = (plan: Product): Step => ({ type: "change", plan, quantity: null, when: "now" });
const seats = (quantity: number): Step => ({ type: "change", plan: null, quantity, when: "now" });
const add = (product: Product): Step => ({ type: "add", product, quantity: 1 });
const DECLINE: Step = { type: "card", works: false };
const REMOVE_ADD_ON: Step = { type: "cancel_add_on", addOn: 0, when: "now" };
const CANCEL_ADD_ON: Step = { type: "cancel_add_on", addOn: 0, when: "period_end" };
const use = (units: string, date: string): Step => ({
  type: "use",
  meter: "calls",
  units,
  timestamp: on(date),
});
const amountOff = (cents: number, periods: Coupon["periods"]): Coupon => ({ cents, periods });
const sum = (cents: number[]) => cents.reduce((a, b) => a + b, 0);

describe("Periods", () => {
  it("renews on the month's last day if the anchor's day is missing", () => {
    const s = subscribe(price(fee(1000)), { at: on("01-30") });
    s.on("04-30");
    expect(s.invoices().map(([at]) => at)).toEqual(["01-30", "02-28", "03-30", "04-30"].map(on));
  });

  it("lets each component follow its own interval", () => {
    const s = subscribe(price(fee(10000, YEAR)), { at: on("01-31"), addOns: [price(fee(700, QUARTER))] });
    s.on("12-31");
    expect(s.invoices()).toEqual([
      [on("01-31"), 10700],
      [on("04-30"), 700],
      [on("07-31"), 700],
      [on("10-31"), 700],
    ]);
  });
});

describe("Invoices", () => {
  it("takes off the discount and then adds tax", () => {
    const coupon = { percent: "10", periods: null };
    const s = subscribe(price(fee(1999)), { quantity: 3, coupon, taxRates: ["20"] });
    expect(s.books().invoices).toMatchObject([
      { lines: [{ amountCents: 5997, discountCents: 600 }], taxCents: 1079, totalCents: 6476 },
    ]);
  });

  it("takes a discount off the gross amount of a tax-inclusive price", () => {
    const plan = { ...price(fee(6000)), taxInclusive: true };
    const s = subscribe(plan, { coupon: amountOff(600, null), taxRates: ["20"] });
    expect(s.books().invoices).toMatchObject([{ taxCents: 900, totalCents: 5400 }]);
  });
});

describe("States", () => {
  it.each(["advance", "sleep"] as const)("completes when the last add-on ends, after %s", (type) => {
    const s = subscribe(price(fee(5000, null)), { addOns: [price(fee(700))] });
    s.take(CANCEL_ADD_ON, { type, to: on("05-10") });
    s.on("05-10");
    expect(s.books()).toMatchObject({ status: "ended", endedAt: on("05-01") });
  });
});

describe("Changes", () => {
  it("invoices the difference for the share that remains", () => {
    const s = subscribe(price(fee(6000)));
    s.on("04-21", moveTo(price(fee(9000))));
    expect(s.lastLines()).toEqual([
      ["unused_time", -2000],
      ["proration", 3000],
    ]);
    expect(s.totals()).toEqual([6000, 1000]);
  });

  it("gives the discount first to the fees that do not change", () => {
    const s = subscribe(price(fee(2000)), { addOns: [price(fee(6000))], coupon: amountOff(4000, null) });
    s.on("04-16", moveTo(price(fee(6000))));
    expect(s.lastLines()).toEqual([
      ["unused_time", -1000],
      ["proration", 3000],
    ]);
    expect(s.totals()).toEqual([4000, 2000]);
  });

  it("starts a new period when the interval changes", () => {
    const s = subscribe(price(fee(3000)));
    s.on("04-16", moveTo(price(fee(30000, YEAR))));
    expect(s.lastLines()).toEqual([
      ["unused_time", -1500],
      ["recurring", 30000],
    ]);
    s.on("2028-04-30");
    expect(s.invoices().slice(2)).toEqual([[on("2028-04-16"), 30000]]);
  });

  it("gives a scheduled change of price a later quantity", () => {
    const s = subscribe(price(fee(2500)), { quantity: 4 });
    s.take({ type: "change", plan: price(fee(1500)), quantity: null, when: "period_end" });
    s.on("04-16", seats(6));
    s.on("05-01");
    expect(s.invoices().slice(1)).toEqual([
      [on("04-16"), 2500],
      [on("05-01"), 9000],
    ]);
  });

  it("neither charges nor credits below what was paid elsewhere", () => {
    const plan = price(fee(8000));
    const imported = { paidUntil: on("05-01"), couponPeriodsUsed: 0 };
    const s = subscribe(plan, { at: on("04-10"), startAt: on("01-01"), imported });
    s.on("04-16", moveTo(price(fee(2000))), moveTo(plan));
    expect(s.books()).toMatchObject({ invoices: [], creditNotes: [], balanceCents: 0 });
    s.on("05-01");
    expect(s.invoices()).toEqual([[on("05-01"), 8000]]);
  });
});

describe("Credit for unused time", () => {
  it("does not credit an upgrade that was refunded", () => {
    const plan = price(fee(4000));
    const s = subscribe(plan);
    s.on("04-16", moveTo(price(fee(10000))), { type: "refund", invoice: 1, cents: null }, moveTo(plan));
    expect(s.totals()).toEqual([4000, 3000]);
    expect(s.credits()).toEqual([3000]);
    expect(s.books().balanceCents).toBe(0);
  });

  it("credits only the share of what a refund has left", () => {
    const s = subscribe(price(fee(3000)));
    s.take({ type: "refund", invoice: 0, cents: 2500 });
    s.on("04-11", { type: "end", prorate: true });
    expect(s.credits()).toEqual([2500, 333]);
  });

  it("moves freed funds to periods in the order of their fee lines", () => {
    const s = subscribe(price(fee(3000), fee(2000, YEAR), fee(700, WEEK)));
    s.take(moveTo(price(fee(1700, WEEK), fee(5000, YEAR))));
    // Of the 30.00 that is freed, the week takes 10.00 and the year 20.00. So the refund leaves the week's funds whole.
    s.take({ type: "refund", invoice: 1, cents: null });
    s.on("04-07", { type: "end", prorate: true });
    expect(s.credits()).toEqual([1000, Math.round(1700 / 7) + Math.round((4000 * 360) / 366)]);
  });

  it("first reduces what the invoice owes", () => {
    const s = subscribe(price(fee(9000)), { hasCard: false });
    s.on("04-11", { type: "end", prorate: true });
    expect(s.books()).toMatchObject({ invoices: [{ dueCents: 3000, status: "open" }], balanceCents: 0 });
  });
});

describe("Cancelling", () => {
  it("credits an add-on that was billed beyond the end", () => {
    const s = subscribe(price(fee(5000)), { addOns: [price(fee(3660, YEAR))] });
    s.on("04-10", { type: "cancel" });
    s.on("05-10");
    expect(s.books()).toMatchObject({
      status: "ended",
      endedAt: on("05-01"),
      creditNotes: [{ issuedAt: on("05-01"), totalCents: 3360 }],
    });
  });

  it("ends at once when a change leaves nothing that recurs", () => {
    const s = subscribe(price(fee(3000)), { hasCard: false });
    s.on("04-10", { type: "cancel" }, moveTo(price(fee(9000, null))));
    expect(s.books().endedAt).toBe(on("04-10"));
  });

  it("ends a cancelled add-on at once when a change leaves nothing that recurs", () => {
    const s = subscribe(price(fee(3000)), { addOns: [price(fee(500, null))] });
    s.on("04-10", CANCEL_ADD_ON, moveTo(price(fee(9000, null))));
    expect(s.books().items).toHaveLength(1);
    expect(s.books().endedAt).toBe(on("04-10"));
  });

  it("bills up to the end, and the rest on revoking", () => {
    const s = subscribe(price(fee(5000)), { addOns: [price(fee(700, WEEK))] });
    s.on("04-10", { type: "cancel" });
    s.on("04-29", { type: "revoke" });
    expect(s.invoices().slice(-2)).toEqual([
      [on("04-29"), 200],
      [on("04-29"), 500],
    ]);
  });

  it("bills the periods that are over after downtime, and not the current one", () => {
    const s = subscribe(price(fee(2000)), { at: on("01-10") });
    s.take({ type: "sleep", to: on("04-15") }, { type: "end", prorate: false });
    const starts = s.books().invoices.flatMap(({ lines }) => lines.map((line) => line.start));
    expect(starts).toEqual(["01-10", "02-10", "03-10"].map(on));
    expect(s.totals()).toEqual([2000, 2000, 2000]);
  });
});

describe("Pausing", () => {
  it("moves each renewal on by the time spent paused", () => {
    const s = subscribe(price(fee(5000)), { at: on("06-01"), addOns: [price(fee(700, WEEK))] });
    s.on("06-02", { type: "pause", until: on("06-02T01:00") });
    s.on("07-02");
    expect(s.invoices()[1]).toEqual([on("06-08T01:00"), 700]);
    expect(s.invoices().at(-1)).toEqual([on("07-01T01:00"), 5000]);
  });

  it.each([
    ["a fee", price(fee(700, WEEK))],
    ["an allowance", including("10", price({ ...perCall("5"), interval: WEEK }))],
  ])("keeps the period of %s that was removed at the instant of the start", (_, addOn) => {
    const s = subscribe(price(fee(5000)), { addOns: [addOn] });
    s.take(REMOVE_ADD_ON);
    s.on("04-02", { type: "pause", until: on("04-03") });
    s.on("04-04", add(price(fee(700, WEEK))));
    expect(s.books().invoices.at(-1)?.lines).toMatchObject([{ amountCents: 500, end: on("04-09") }]);
  });
});

describe("Pausing after a change that starts a new period", () => {
  it.each([
    ["a fee", price(fee(700))],
    ["an allowance", including("10", price(perCall("5")))],
  ])("counts from the plan's renewal once the kept period of %s is over", (_, addOn) => {
    const s = subscribe(price(fee(5000)), { addOns: [addOn] });
    s.on("04-21", CANCEL_ADD_ON, moveTo(price(fee(50000, YEAR))));
    s.on("05-13", { type: "pause", until: on("05-24") });
    s.on("05-24", add(price(fee(700))));
    // The plan now renews on 2 May 2028.
    expect(s.books().invoices.at(-1)?.lines).toMatchObject([{ end: on("06-02") }]);
  });
});

describe("Coupons", () => {
  it("counts plan periods, however many invoices fall in one", () => {
    const coupon = { percent: "50", periods: 2 };
    const s = subscribe(price(fee(6000)), { addOns: [price(fee(100, DAY))], coupon });
    s.on("06-01");
    const days = (count: number) => Array(count).fill(50);
    expect(s.totals()).toEqual([3050, ...days(29), 3050, ...days(30), 6100]);
  });

  it("gives an amount off once in each plan period", () => {
    const s = subscribe(price(fee(60000, YEAR)), {
      addOns: [price(fee(2000))],
      coupon: amountOff(5000, null),
    });
    s.on("2028-03-31");
    expect(sum(s.totals())).toBe(79000);
  });

  it("begins no plan period when nothing recurs any more", () => {
    const s = subscribe(price(fee(500, null)), {
      addOns: [price(fee(300), perCall("10"))],
      coupon: amountOff(1000, null),
    });
    s.on("04-05", use("100", "04-05"), CANCEL_ADD_ON);
    s.on("05-01");
    expect(s.totals()).toEqual([0, 800]);
  });

  it("has nothing for a change when a one-time fee took the discount", () => {
    const s = subscribe(price(fee(5000, null), fee(3000)), { coupon: amountOff(1000, "once") });
    s.on("04-16", seats(2));
    expect(s.totals()).toEqual([7000, 1500]);
  });
});

describe("Refunds, credit notes and voids", () => {
  it("returns tax on the running total", () => {
    const s = subscribe(price(fee(1000)), { taxRates: ["21"] });
    for (const cents of [403, 403, 404]) s.take({ type: "refund", invoice: 0, cents });
    expect(s.books().creditNotes.map((note) => note.taxCents)).toEqual([70, 70, 70]);
  });
});

describe("Failed payments", () => {
  it("removes an unpaid add-on and leaves the plan", () => {
    const plan = price(fee(60000, YEAR));
    const s = subscribe(plan, { at: on("01-01") });
    s.on("03-01", { type: "card", works: false }, { type: "add", product: price(fee(900)), quantity: 1 });
    s.on("03-14");
    expect(s.books().status).toBe("past_due");
    s.on("03-15");
    const { status, items, invoices, charges } = s.books();
    expect({ status, items }).toEqual({ status: "active", items: [{ productId: plan.id, quantity: 1 }] });
    expect(invoices[1]).toMatchObject({ status: "uncollectible", dueCents: 900 });
    expect(charges.slice(1).map(({ at }) => at)).toEqual(
      ["03-01", "03-02", "03-04", "03-08", "03-15"].map(on),
    );
  });
});

describe("A write-off", () => {
  /** Credits part of the first invoice, which is paid, and so gives the customer a balance. */
  const balanceOf = (cents: number): Step => ({ type: "credit", invoice: 0, cents });

  it("comes 28 days after an invoice with no method to charge", () => {
    const s = subscribe(price(fee(2500)), { at: on("03-08"), hasCard: false });
    s.on("03-22");
    expect(s.books().status).toBe("past_due");
    s.on("04-06");
    expect(s.books().endedAt).toBe(on("04-05"));
  });

  // 14 of June's 30 days are used, so 16.00 of its 30.00 is unused.
  it.each([
    [2000, { credits: [1600], status: "paid", dueCents: 0, balanceCents: 600 }],
    [1401, { credits: [1600], status: "paid", dueCents: 0, balanceCents: 1 }],
    [1400, { credits: [], status: "uncollectible", dueCents: 1600, balanceCents: 0 }],
  ])("credits unused time at an end only if it is more than is owed, with %i paid", (paid, expected) => {
    const s = subscribe(price(fee(3000)), { at: on("05-01") });
    s.take(balanceOf(paid), DECLINE);
    s.on("06-15");
    const { invoices, balanceCents, endedAt } = s.books();
    const { status, dueCents } = invoices[1];
    expect({ credits: s.credits().slice(1), status, dueCents, balanceCents }).toEqual(expected);
    expect(endedAt).toBe(on("06-15"));
  });

  it("credits the other invoices that were being collected, before the balance pays any", () => {
    const s = subscribe(price(fee(3000)), { at: on("05-01") });
    s.take(DECLINE);
    s.on("06-11", balanceOf(1500), add(price(fee(3000))));
    s.on("06-15");
    // The add-on owes 5.00 of 20.00. Its unused 16.00 settles that, and 11.00 goes towards June's 30.00.
    expect(s.credits()).toEqual([1500, 1600]);
    expect(s.books().invoices.slice(1)).toMatchObject([
      { status: "uncollectible", dueCents: 1900 },
      { status: "paid", dueCents: 0 },
    ]);
  });

  it("credits the unused time of a partly paid add-on, with its tax", () => {
    const s = subscribe(price(fee(60000, YEAR)), { taxRates: ["20"] });
    s.take(balanceOf(3000), DECLINE, add(price(fee(3000))));
    s.on("04-15");
    // 36.00 × 16/30 = 19.20, of which 6.00 was owed.
    expect(s.credits()).toEqual([3000, 1920]);
    expect(s.books().creditNotes[1].taxCents).toBe(320);
    expect(s.books()).toMatchObject({ status: "active", items: [{}], balanceCents: 1320 });
  });

  it("credits a partly paid change before the balance pays the invoice of the step back", () => {
    const s = subscribe(price(fee(700, WEEK)));
    s.on("04-08", balanceOf(700), { type: "credit", invoice: 1, cents: 700 }, DECLINE);
    s.take(moveTo(price(fee(1500))));
    s.on("04-20", { type: "pause", until: null }, { type: "unpause" });
    s.on("04-22");
    // 15.00 × 16/30 = 8.00, of which 1.00 was owed. The other 7.00 pays the week that starts.
    expect(s.credits()).toEqual([700, 700, 800]);
    expect(s.books().invoices.slice(2)).toMatchObject([
      { totalCents: 1500, status: "paid" },
      { totalCents: 700, status: "paid" },
    ]);
    expect(s.books().charges.filter(({ invoice }) => invoice === 3)).toEqual([]);
  });

  it("credits nothing if the earlier terms do not return", () => {
    const s = subscribe(price(fee(3000)));
    s.take(balanceOf(2900), DECLINE, seats(2), { type: "card", works: true }, seats(3), DECLINE);
    s.on("04-15");
    expect(s.credits()).toEqual([2900]);
    expect(s.books().invoices[1]).toMatchObject({ status: "uncollectible", dueCents: 100 });
  });

  it("removes an add-on whose unused time a later invoice gave back", () => {
    const s = subscribe(price(fee(3000)));
    s.take(DECLINE, add(price(fee(36600, YEAR))));
    s.on("04-10", { type: "card", works: true }, moveTo(price(fee(60000, YEAR))), DECLINE);
    expect(s.books().invoices[2].status).toBe("paid");
    s.on("04-15");
    expect(s.books()).toMatchObject({ status: "active", items: [{}] });
  });
});

describe("A step back", () => {
  it("bills no further instalment while the one that returns has its own period running", () => {
    const s = subscribe(price({ ...fee(3100), count: 4 }));
    const [dearer, works] = [price(fee(6200)), { type: "card", works: true } as const];
    s.on("04-18", DECLINE, moveTo(dearer));
    s.on("05-01", { type: "void", invoice: 2 });
    // The first step back bills the second instalment whole, for the 30 days from 2 May.
    s.on("05-02", { type: "credit", invoice: 3, cents: null }, moveTo(dearer));
    expect(s.books().invoices[3].lines).toMatchObject([{ amountCents: 3100, start: on("05-02") }]);
    s.on("05-16");
    // 31.00 × 16/30 for the rest of that period.
    expect(s.books().invoices.at(-1)?.lines.at(-1)).toMatchObject({ kind: "proration", amountCents: 1653 });
    s.on("05-16", works);
    s.on("06-01");
    expect(s.lastLines()).toEqual([["recurring", 3100]]);
  });

  it("applies a scheduled change of seats to the price that returns", () => {
    const s = subscribe(price(fee(1000)));
    s.on("04-02", DECLINE, moveTo(price(fee(5000))));
    s.take({ type: "change", plan: null, quantity: 3, when: "period_end" });
    s.on("05-01");
    expect(s.lastLines()).toEqual([["recurring", 3000]]);
  });

  it("leaves spent what was spent from an allowance that is granted once", () => {
    const once = including("600", price(fee(9000, null)));
    const s = subscribe(price(fee(1000)));
    s.on("04-02", DECLINE, moveTo(once), use("100", "04-02"));
    s.on("04-20", moveTo(once));
    expect(s.books().remaining).toEqual({ calls: 500 });
  });

  it("ends a cancelled subscription if a plan period would start at that second", () => {
    const s = subscribe(price(fee(100, DAY)));
    s.take(DECLINE, moveTo(price(fee(5000))), { type: "cancel" });
    s.on("04-20");
    expect(s.books().endedAt).toBe(on("04-15"));
    expect(s.totals()).toEqual([100, 4900]);
  });
});

describe("Usage", () => {
  it.each<[string, Metered, number]>([
    ["per_unit", perCall("10"), 1500],
    ["graduated", { ...CALLS, model: "graduated", tiers: tiers("100", "10", "4") }, 1200],
    ["volume", { ...CALLS, model: "volume", tiers: tiers("100", "10", "4") }, 600],
    ["package", { ...CALLS, model: "package", packageCents: "300", packageSize: "100" }, 600],
  ])("prices 150 units by the model %s", (_, component, cents) => {
    const s = subscribe(price(component));
    s.on("04-05", use("150", "04-05"));
    s.on("05-01");
    expect(s.invoices()).toEqual([[on("05-01"), cents]]);
  });

  it("closes no line for a change that is undone at the same instant", () => {
    const addOn = price(perCall("5"));
    const s = subscribe(price(fee(1000)), { addOns: [addOn] });
    s.on("04-16", REMOVE_ADD_ON, add(addOn));
    s.on("05-01");
    expect(s.books().invoices.at(-1)?.lines.slice(1)).toMatchObject([
      { start: on("04-01"), end: on("05-01") },
    ]);
  });

  it("closes the line if the meter comes back in another period", () => {
    const addOn = price(perCall("5"));
    const s = subscribe(price(fee(1000)), { addOns: [addOn] });
    s.on("04-10", CANCEL_ADD_ON, moveTo(price(fee(10000, YEAR))));
    s.on("04-16", REMOVE_ADD_ON, add(addOn));
    s.on("05-10");
    expect(s.books().invoices.at(-1)?.lines).toMatchObject([
      { start: on("04-01"), end: on("04-16") },
      { start: on("04-16"), end: on("05-10") },
    ]);
  });

  it("gives back what credit paid for a line that late usage makes cheaper", () => {
    const s = subscribe(price(fee(9000), { ...CALLS, model: "volume", tiers: tiers("100", "10", "4") }));
    s.on("04-16", use("100", "04-05"), moveTo(price(fee(100, YEAR))), use("50", "04-06"));
    s.take({ type: "end", prorate: false });
    expect(s.credits()).toEqual([3400, 400]);
  });

  it("corrects a line for late usage at the next renewal", () => {
    const plan = price({ ...CALLS, model: "graduated", tiers: tiers("1000", "2", "1") });
    const s = subscribe(plan, { at: on("05-01") });
    s.on("05-20", use("900", "05-20"));
    s.on("06-03", use("300", "05-25"));
    s.on("07-01");
    expect(s.invoices()).toEqual([
      [on("06-01"), 1800],
      [on("07-01"), 400],
    ]);
    expect(s.lastLines()).toEqual([
      ["usage_correction", 400],
      ["usage", 0],
    ]);
  });
});

describe("Allowances", () => {
  const small = including("500", price(fee(2000), perCall("5")));
  const large = including("5000", price(fee(20000), perCall("5")));

  it("keeps included what was included", () => {
    const s = subscribe(large);
    s.on("04-05", use("3000", "04-05"));
    s.on("04-16", moveTo(small));
    expect(s.books().remaining).toEqual({ calls: 0 });
    s.on("05-01");
    expect(s.lastLines()).toEqual([
      ["recurring", 2000],
      ["usage", 0],
    ]);
  });

  it("keeps overage as overage", () => {
    const s = subscribe(small);
    s.on("04-05", use("2500", "04-05"));
    s.on("04-16", moveTo(large));
    expect(s.books().remaining).toEqual({ calls: 4500 });
    s.on("05-01");
    expect(s.lastLines()).toEqual([
      ["recurring", 20000],
      ["usage", 10000],
    ]);
  });

  it("carries what was spent beyond the elapsed share into a new period", () => {
    const s = subscribe(including("600", price(fee(1000))));
    s.on("04-16", use("500", "04-10"), moveTo(including("7200", price(fee(10000, YEAR)))));
    expect(s.books().remaining).toEqual({ calls: 7000 });
  });
});

describe("MRR", () => {
  it("rounds 50.00 a year to 4.17", () => {
    expect(subscribe(price(fee(5000, YEAR))).books().mrrCents).toBe(417);
  });

  it("counts an amount off once for each plan period", () => {
    const s = subscribe(price(fee(60000, YEAR)), {
      addOns: [price(fee(2000))],
      coupon: amountOff(5000, null),
    });
    expect(s.books().mrrCents).toBe(6583);
  });
});
