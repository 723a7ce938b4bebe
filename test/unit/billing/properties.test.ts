import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fixed } from "../../support/prices";
import { product, Scenario } from "../scenario";

const SEEDED = { seed: 20270101, numRuns: 300 };

const total = (records, field) => records.reduce((sum, record) => sum + record[field], 0);

const percents = fc.integer({ min: 1, max: 100_000 }).map((thousandths) => (thousandths / 1000).toFixed(3));

const prices = (frequency) =>
  fc
    .record({
      amountCents: fc.integer({ min: 1, max: 500_000 }),
      taxInclusive: fc.boolean(),
      frequency,
    })
    .map(({ amountCents, frequency, taxInclusive }) =>
      product(fixed(amountCents, `FREQ=${frequency}`), { taxInclusive }),
    );

const monthlyPrices = prices(fc.constant("MONTHLY"));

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

const subscribe = ({ price, rates, discount, periods, ...setup }) =>
  new Scenario({
    ...setup,
    at: "2027-01-31",
    product: price,
    taxRates: rates,
    coupon: discount ? { discount, periods } : undefined,
  });

const moves = fc.array(
  fc.record({
    wait: fc.integer({ min: 0, max: 20 * 86_400 }),
    move: fc.oneof(
      fc.record({
        type: fc.constant("change"),
        price: prices(fc.constantFrom("MONTHLY", "MONTHLY", "WEEKLY", "YEARLY")),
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
  const scenario = subscribe(setup);
  for (const { wait, move } of [...steps, { wait: 3600, move: { type: "end", prorate: true } }]) {
    scenario.now += wait * 1000;
    const paymentId = scenario.payments[move.which % scenario.payments.length]?.id;
    scenario.attempt(
      move.type === "change"
        ? { ...move, to: move.price, when: "now" }
        : { ...move, paymentId, reason: null },
    );
  }
  return scenario;
}

describe("through any run of changes, pauses and refunds", () => {
  it("every document's parts sum to its total", () => {
    fc.assert(
      fc.property(setups, moves, (setup, steps) => {
        const { invoices, creditNotes } = play(setup, steps);
        for (const { lines, taxes, subtotalCents, discountCents, taxCents, totalCents } of [
          ...invoices,
          ...creditNotes,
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
        const scenario = play(setup, steps);
        const { invoices, payments, refunds, balance } = scenario;
        const kept = total(payments, "amountCents") - total(refunds, "amountCents");

        expect(balance >= 0 && balance <= kept).toBe(true);
        expect(kept - balance).toBe(scenario.netBilled);
        for (const { id, totalCents } of invoices) {
          expect(
            total(
              scenario.creditNotes.filter(({ invoiceId }) => invoiceId === id),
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
        const scenario = subscribe(setup);
        scenario.now += wait * 1000;
        scenario.do({ type: "catch_up" });
        const before = scenario.netBilled;
        scenario.change({ product: other, quantity: seats });
        scenario.change({ product: setup.price, quantity: setup.quantity });
        expect(scenario.netBilled).toBe(before);
      },
    ),
    SEEDED,
  );
});
