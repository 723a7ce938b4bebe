import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { offerOf } from "../../src/billing/catalogue/items";
import { boundary, DAY, periodAt } from "../../src/billing/core/calendar";
import { exact, formatMoney, fromMajor, roundCents, toMajor } from "../../src/billing/core/money";
import { Refusal } from "../../src/billing/core/refusal";
import { decide, decideSignup } from "../../src/billing/decide";
import { DEFAULT_SETTINGS } from "../../src/billing/model/settings";
import { SYSTEM } from "../../src/billing/model/subscription";
import { fixed, metered, monthly, sandboxAt } from "../support/shop";

const SEEDED = { seed: 20270101, numRuns: 300 };
const START = Date.UTC(2027, 0, 31);
const total = (records, field) => records.reduce((sum, record) => sum + record[field], 0);

const times = fc
  .integer({ min: Date.UTC(1990, 0) / 1000, max: Date.UTC(2110, 0) / 1000 })
  .map((seconds) => seconds * 1000);
const intervals = fc.record({
  unit: fc.constantFrom("day", "week", "month", "year"),
  every: fc.integer({ min: 1, max: 18 }),
});
const percents = fc.integer({ min: 1, max: 100_000 }).map((thousandths) => (thousandths / 1000).toFixed(3));
const prices = (unit) =>
  fc
    .record({
      id: fc.integer({ min: 1 }),
      amountCents: fc.integer({ min: 1, max: 500_000 }),
      taxInclusive: fc.boolean(),
      unit,
    })
    .map(({ amountCents, unit, ...price }) => ({
      ...price,
      planId: 1,
      currency: "USD",
      components: [{ type: "fixed", amountCents, recurrence: { unit, every: 1, count: null } }],
    }));
const monthlyPrices = prices(fc.constant("month"));
const setups = fc.record({
  price: monthlyPrices,
  quantity: fc.integer({ min: 1, max: 40 }),
  addOns: fc.array(monthlyPrices, { maxLength: 3 }),
  rates: fc.array(percents, { maxLength: 3 }),
  discount: fc.option(
    fc.oneof(
      fc.record({ percent: percents }),
      fc.record({ cents: fc.integer({ min: 1, max: 300_000 }), currency: fc.constant("USD") }),
    ),
  ),
  periods: fc.constantFrom(1, 2, null),
});

const PLAN = { id: 1, name: "Plan", credits: [], trialDays: 0 };

/** One subscription run through the pure rules alone, with a gateway that always says yes. */
class Books {
  notes = [];
  now = START;
  #nextId = 1;

  constructor({ price, quantity, addOns, rates, discount, periods }) {
    this.taxRates = rates.map((percent, index) => ({
      name: `Tax ${index}`,
      country: "NL",
      region: null,
      percent,
    }));
    const method = { id: 1, customerId: 1, gateway: "sandbox", token: "ok", billingCountry: null };
    const signup = {
      customerId: 1,
      base: offerOf(PLAN, price, quantity),
      addOns: addOns.map((addOn) => offerOf(PLAN, addOn, 1)),
      coupon: discount
        ? {
            id: 1,
            code: "C",
            discount,
            periods,
            maxRedemptions: null,
            redemptions: 0,
            expiresAt: null,
            archivedAt: null,
          }
        : undefined,
      opening: { type: "billed" },
    };
    this.#keep(
      decideSignup(
        signup,
        { id: 1, party: { country: "NL" }, balances: {}, method },
        { liveSubscriptionId: null, hadTrial: false },
        this.#context(),
      ),
    );
  }

  #context() {
    const { now, taxRates } = this;
    return {
      now,
      wallClock: now,
      actor: SYSTEM,
      settings: DEFAULT_SETTINGS,
      seller: {},
      taxRates,
      campaigns: [],
      firstId: this.#nextId,
    };
  }

  #keep({ after, effects, nextId }) {
    this.account = after;
    this.#nextId = nextId;
    this.notes.push(...effects.creditNotes);
    const pending = [...after.payments, ...after.refunds].filter(({ status }) => status === "pending");
    if (pending.length > 0)
      this.do({
        type: "record",
        reports: pending.map(({ id }) => ({ id, outcome: { status: "succeeded", reference: null } })),
      });
  }

  do(command) {
    this.#keep(decide(this.account, command, this.#context()));
  }

  change(price, quantity) {
    this.do({ type: "change", to: { plan: PLAN, price }, quantity, when: "now" });
  }

  /** What the customer has been billed, less what has been credited. */
  get net() {
    return total(this.account.invoices, "totalCents") - total(this.notes, "totalCents");
  }
}

const moves = fc.array(
  fc.record({
    wait: fc.integer({ min: 0, max: 20 * 86_400 }),
    move: fc.oneof(
      fc.record({
        type: fc.constant("change"),
        price: prices(fc.constantFrom("month", "month", "week", "year")),
        quantity: fc.integer({ min: 1, max: 40 }),
      }),
      fc.record({
        type: fc.constant("refund"),
        which: fc.nat(),
        amountCents: fc.option(fc.integer({ min: 1, max: 900_000 })),
      }),
      fc.constantFrom({ type: "pause", until: null }, { type: "unpause" }, { type: "catch_up" }),
    ),
  }),
  { maxLength: 10 },
);

function play(setup, steps) {
  const books = new Books(setup);
  for (const { wait, move } of [...steps, { wait: 3600, move: { type: "end", prorate: true } }]) {
    books.now += wait * 1000;
    const { payments } = books.account;
    try {
      if (move.type === "change") books.change(move.price, move.quantity);
      else books.do({ ...move, paymentId: payments[move.which % payments.length]?.id, reason: null });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return books;
}

describe("the calendar", () => {
  it("tiles time with no gap or overlap, from any anchor", () => {
    fc.assert(
      fc.property(times, intervals, times, (anchor, interval, time) => {
        const period = periodAt(anchor, interval, time);
        expect(period.start <= time && time < period.end).toBe(true);
        expect(periodAt(anchor, interval, period.start)).toEqual(period);
        expect(periodAt(anchor, interval, period.end - 1000)).toEqual(period);
        expect(periodAt(anchor, interval, period.end).start).toBe(period.end);
        expect(periodAt(anchor, interval, period.start - 1000).end).toBe(period.start);
      }),
      SEEDED,
    );
  });

  it("keeps the anchor's day and time in every month that has them, and else the month's last day", () => {
    fc.assert(
      fc.property(times, fc.integer({ min: -120, max: 120 }), (anchor, index) => {
        const [from, to] = [new Date(anchor), new Date(boundary(anchor, { unit: "month", every: 1 }, index))];
        const isLastDay = new Date(to.getTime() + DAY).getUTCDate() === 1;
        expect(
          to.getUTCDate() === from.getUTCDate() || (isLastDay && to.getUTCDate() < from.getUTCDate()),
        ).toBe(true);
        expect(
          (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth(),
        ).toBe(index);
        expect(to.getTime() % DAY).toBe(anchor % DAY);
      }),
      SEEDED,
    );
  });
});

describe("money", () => {
  it("rounds half away from zero", () => {
    expect(
      ["2.5", "-2.5", "2.4999", "-0.4", "1/3", "100.5"].map((value) => roundCents(exact(value))),
    ).toEqual([3, -3, 2, 0, 0, 101]);
  });

  it("gives each currency its own decimals", () => {
    expect([
      toMajor(5, "USD"),
      toMajor(500, "JPY"),
      toMajor(-1005, "KWD"),
      formatMoney(123456789, "EUR"),
    ]).toEqual(["0.05", "500", "-1.005", "EUR 1,234,567.89"]);
    expect([fromMajor("128.95", "USD"), fromMajor("1.005", "USD"), fromMajor("5", "JPY")]).toEqual([
      12895,
      null,
      5,
    ]);
  });
});

describe("through any run of changes, pauses and refunds", () => {
  it("every document's parts sum to its total", () => {
    fc.assert(
      fc.property(setups, moves, (setup, steps) => {
        const { account, notes } = play(setup, steps);
        for (const { lines, taxes, subtotalCents, discountCents, taxCents, totalCents } of [
          ...account.invoices,
          ...notes,
        ]) {
          expect([
            total(lines, "amountCents"),
            total(lines, "discountCents"),
            total(taxes, "taxCents"),
          ]).toEqual([subtotalCents, discountCents, taxCents]);
          expect(
            subtotalCents -
              discountCents +
              total(
                taxes.filter((tax) => !tax.included),
                "taxCents",
              ),
          ).toBe(totalCents);
          expect(Number.isSafeInteger(totalCents) && totalCents >= 0).toBe(true);
        }
      }),
      SEEDED,
    );
  });

  it("credits and refunds never exceed what was paid, and no cent is lost", () => {
    fc.assert(
      fc.property(setups, moves, (setup, steps) => {
        const books = play(setup, steps);
        const { invoices, payments, refunds, buyer } = books.account;
        const kept = total(payments, "amountCents") - total(refunds, "amountCents");
        const balance = buyer.balances.USD ?? 0;
        expect(balance >= 0 && balance <= kept).toBe(true);
        expect(kept - balance).toBe(books.net);
        for (const { id, totalCents } of invoices) {
          expect(
            total(
              books.notes.filter(({ invoiceId }) => invoiceId === id),
              "totalCents",
            ),
          ).toBeLessThanOrEqual(totalCents);
        }
      }),
      SEEDED,
    );
  });
});

it("nets to zero to change plan and back at the same instant", () => {
  fc.assert(
    fc.property(
      setups,
      monthlyPrices,
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: 0, max: 70 * 86_400 }),
      (setup, other, seats, wait) => {
        const books = new Books(setup);
        books.now += wait * 1000;
        books.do({ type: "catch_up" });
        const before = books.net;
        books.change(other, seats);
        books.change(setup.price, setup.quantity);
        expect(books.net).toBe(before);
      },
    ),
    SEEDED,
  );
});

it("gives the same invoices for one long advance of the clock as for many short ones", async () => {
  const until = Date.UTC(2027, 3, 20);
  const invoicesAfter = async (stops) => {
    const shop = await sandboxAt("2027-01-31");
    await shop.post("/api/coupons", { code: "TWO", percentOff: 30, duration: "repeating", periods: 2 });
    const weekly = await shop.subscribe(await shop.price(fixed(700, "FREQ=WEEKLY;INTERVAL=2")), {
      couponCode: "TWO",
      trialDays: 3,
    });
    const failing = await shop.subscribe(
      await shop.price([monthly(1500), metered("calls", { unit_cost_cents: 3 })]),
    );
    await shop.subscribe(await shop.price(monthly(900)), {
      customer: { token: "slow" },
      startTimestamp: "2027-02-05",
    });
    await shop.post("/api/usage", {
      events: [{ customerId: failing.customerId, meter: "calls", value: 11, idempotencyKey: "a" }],
    });
    await shop.method(failing.customerId, "decline");
    await shop.act(weekly, "pause", { until: "2027-02-09" });
    for (const stop of [...stops.sort((a, b) => a - b), until])
      await shop.advance(new Date(stop).toISOString());
    return (await shop.invoices()).map(
      ({ id: _id, subscriptionId: _subscriptionId, customerId: _customerId, ...invoice }) => invoice,
    );
  };
  const inOneMove = await invoicesAfter([]);
  expect(inOneMove).toHaveLength(10);
  const stops = fc.array(fc.integer({ min: START, max: until }), { minLength: 5, maxLength: 15 });
  await fc.assert(
    fc.asyncProperty(stops, async (some) => void expect(await invoicesAfter([...some])).toEqual(inOneMove)),
    { ...SEEDED, numRuns: 3 },
  );
});
