import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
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

  it.each(["stripe", "mollie"])("ends with the same books as %s", async (gateway) => {
    const { failure, faults } = await simulate(env, { seed: 1, steps: 250, gateway });
    expect(failure).toBeNull();
    expect(Object.keys(faults).filter((fault) => fault.startsWith("provider")).length).toBeGreaterThan(2);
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
