import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { DAY, Model } from "./model";
import { simulate } from "./simulate";

const SEEDS = [1, 2, 3];
const STEPS = 150;

describe("the simulation", () => {
  it.each(SEEDS)("keeps every guarantee through seed %i", async (seed) => {
    const { failure, books, faults } = await simulate(env, { seed, steps: STEPS });
    expect(failure).toBeNull();
    expect(books.modelledInvoices).toBeGreaterThan(0);
    expect(Object.keys(faults).length).toBeGreaterThan(5);
  });

  it("replays a seed step for step", async () => {
    const options = { seed: 4, steps: 40 };
    const [first, second] = [await simulate(env, options), await simulate(env, options)];
    expect(first.failure).toBeNull();
    expect([second.digest, second.faults, second.books]).toEqual([first.digest, first.faults, first.books]);
  });

  it.each([
    ["a removed revision fence", "fence", STEPS, /audit's violations|Acknowledged|against the model/],
    ["an idempotency key that changes when a charge is sent again", "key", 40, /^Only at the gateway/],
  ])("catches %s", async (_, sabotage, steps, finding) => {
    // Which seed shows it first changes with every call to D1 that the engine gains or loses.
    let failure = null;
    for (let seed = 1; !finding.test(failure) && seed <= 10; seed++)
      ({ failure } = await simulate(env, { seed, steps, sabotage }));
    expect(failure).toMatch(finding);
  });
});

describe("the model, on the worked cases of the rules", () => {
  const date = Date.parse;
  const monthly = (cents, more) => ({ cents, months: 1, ...more });
  const start = (on, price, more) =>
    new Model({ price, seats: 1, taxRates: [], trialDays: 0, ...more }, date(on));

  it("counts periods from the anchor", () => {
    const model = start("2027-08-31", monthly(100));
    model.passTo(date("2028-02-29"));
    const ends = [
      "2027-09-30",
      "2027-10-31",
      "2027-11-30",
      "2027-12-31",
      "2028-01-31",
      "2028-02-29",
      "2028-03-31",
    ];
    expect(model.periods.map(({ end }) => end)).toEqual(ends.map(date));
  });

  it("discounts, and then taxes", () => {
    expect(
      start("2027-01-01", monthly(8000), { coupon: { cents: 1500 }, taxRates: [21_000] }).invoices,
    ).toEqual([7865]);
    expect(start("2027-01-01", monthly(107), { seats: 12, taxRates: [19_000] }).invoices).toEqual([1528]);
  });

  it("prorates", () => {
    const model = start("2027-11-01", monthly(1400), { seats: 5 });
    model.changeNow({ price: monthly(4000), seats: 1 }, date("2027-11-01") + 15 * DAY);
    expect([model.invoices, model.creditedCents]).toEqual([[7000], 1500]);
  });

  it("rates a period again for late usage", () => {
    const model = start("2027-05-01", monthly(0, { tiers: [{ upTo: 1000, cost: 200 }, { cost: 100 }] }));
    model.period.units = 900;
    model.passTo(date("2027-06-03"));
    model.periods[0].units += 300;
    model.passTo(date("2027-07-01"));
    expect(model.invoices.slice(1)).toEqual([1800, 400]);
  });
});
