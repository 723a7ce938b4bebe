import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { boundary, DAY, periodAt } from "../../../src/billing/core/calendar";

const SEEDED = { seed: 20270101, numRuns: 300 };

const times = fc
  .integer({ min: Date.UTC(1990, 0) / 1000, max: Date.UTC(2110, 0) / 1000 })
  .map((seconds) => seconds * 1000);

const intervals = fc.record({
  unit: fc.constantFrom("day", "week", "month", "year"),
  every: fc.integer({ min: 1, max: 18 }),
});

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
