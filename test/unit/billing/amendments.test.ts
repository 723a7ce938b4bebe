import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DAY } from "../../../src/billing/core/calendar";
import { currentPeriod } from "../../../src/billing/subscriptions/periods";
import { fixed } from "../../support/prices";
import { product, Scenario, timeOf } from "../scenario";

describe("whatever staff do, in whatever order", () => {
  function paidElsewhere(paidDays, count) {
    const rule = count ? `FREQ=MONTHLY;COUNT=${count}` : "FREQ=MONTHLY";
    return new Scenario({
      at: "2027-01-31",
      product: product(fixed(3000, rule), { credits: [{ meter: "calls", amount: "5" }] }),
      startAt: "2026-01-31",
      opening: { type: "carried_over", paidUntil: timeOf("2027-01-31") + paidDays * DAY },
    });
  }

  function amend(scenario, amendment) {
    const invoiced = scenario.invoices.length;
    scenario.attempt({ type: "amend", ...amendment });
    expect(scenario.invoices).toHaveLength(invoiced);
  }

  const STEPS = {
    wait: (scenario, days) => scenario.wait(days),
    renew: (scenario) => scenario.subscription.status !== "ended" && scenario.attempt({ type: "renew_now" }),
    toggleCard: (scenario) => Object.assign(scenario, { card: scenario.card === "ok" ? "decline" : "ok" }),
    stop: (scenario) => amend(scenario, { active: false }),
    resume: (scenario) => amend(scenario, { active: true }),
    end: (scenario) => scenario.attempt({ type: "end", prorate: false }),
    reprice: (scenario, n) => amend(scenario, { amountCents: 100 * n }),
    reinterval: (scenario, n) =>
      amend(scenario, { interval: n % 2 ? { unit: "day", every: 10 } : { unit: "month", every: 2 } }),
    backdate: (scenario, days) => amend(scenario, { paidUntil: scenario.now - days * DAY }),
    extend: (scenario, days) => {
      const { subscription } = scenario;
      amend(scenario, {
        paidUntil: Math.max(currentPeriod(subscription).end, subscription.invoicedUntil) + days * DAY,
      });
    },
  };

  it("an update invoices nothing, no time is invoiced twice, and a plan never outruns its instalments", async () => {
    const steps = fc.array(
      fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.integer({ min: 1, max: 70 })),
      { maxLength: 25, size: "max" },
    );
    const instalments = fc.option(fc.integer({ min: 1, max: 5 }), { freq: 2 });
    const property = fc.property(
      fc.integer({ min: -90, max: 90 }),
      instalments,
      steps,
      (paidDays, count, story) => {
        const scenario = paidElsewhere(paidDays, count);
        for (const [name, number] of story) STEPS[name](scenario, number);
        scenario.wait(90);
        const lines = scenario.invoices.flatMap(({ status, lines }) => (status === "void" ? [] : lines));
        expect(lines.filter(({ periodStart }, index) => periodStart < lines[index - 1]?.periodEnd)).toEqual(
          [],
        );
        expect(lines.length).toBeLessThanOrEqual(count ?? Infinity);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 500 });
  });
});
