import * as fc from "fast-check";
import { expect, it } from "vitest";
import { fixed, metered, monthly } from "../../support/prices";
import { sandboxAt } from "../../support/shop";

const SEEDED = { seed: 20270101, numRuns: 300 };

const START = Date.UTC(2027, 0, 31);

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
      ({ id: _id, subscriptionId: _subscriptionId, customerId: _customerId, ...invoice }) => ({
        ...invoice,
        lines: invoice.lines.map(({ itemId: _itemId, priceId: _priceId, ...line }) => line),
      }),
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
