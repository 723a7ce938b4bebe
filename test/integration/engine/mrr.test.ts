import { describe, expect, it } from "vitest";
import { monthly, yearly } from "../../support/prices";
import { sandboxAt } from "../../support/shop";

describe("MRR snapshots", () => {
  it("record each customer's movement, so that opening plus movements is closing", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(monthly(1000));
    const subscription = await shop.subscribe(price);
    await shop.subscribe(await shop.price(yearly(10000), { currency: "EUR" }));
    const steps = [
      () => shop.act(subscription, "change", { quantity: 3, when: "now" }),
      () => shop.act(subscription, "change", { quantity: 2, when: "now" }),
      async () => {},
      () => shop.act(subscription, "cancel", { when: "now" }),
      () => shop.subscribe(price, { customerId: subscription.customerId }),
    ];
    for (const [index, step] of steps.entries()) {
      await shop.advance(`2027-01-0${index + 2}`);
      await step();
    }
    const { snapshots } = await shop.get("/api/reports/mrr?from=2027-01-01&to=2027-12-31");
    const moved = ({ movements }) =>
      Object.fromEntries(Object.entries(movements).filter(([, cents]) => cents !== 0));
    expect(
      snapshots.map((day) => [day.date, day.openingCents, moved(day), day.closingCents, day.final]),
    ).toEqual([
      ["2027-01-01", 0, { new: 1000 }, 1000, true],
      ["2027-01-02", 1000, { expansion: 2000 }, 3000, true],
      ["2027-01-03", 3000, { contraction: -1000 }, 2000, true],
      ["2027-01-04", 2000, {}, 2000, true],
      ["2027-01-05", 2000, { churn: -2000 }, 0, true],
      ["2027-01-06", 0, { reactivation: 1000 }, 1000, false],
    ]);
    expect(snapshots[5].byCurrency.map((day) => [day.currency, day.closingCents])).toEqual([
      ["EUR", 833],
      ["USD", 1000],
    ]);
    expect((await shop.get("/api/reports/mrr/movements?date=2027-01-05")).movements).toEqual([
      { customerId: subscription.customerId, currency: "USD", movement: "churn", amountCents: -2000 },
    ]);
  });

  it("fill idle years in bulk", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.subscribe(await shop.price(yearly(12000)));
    await shop.advance("2035-01-01");
    const { snapshots } = await shop.get("/api/reports/mrr?from=2027-01-01&to=2034-12-31");
    expect(snapshots).toHaveLength(2922);
    expect(new Set(snapshots.map((day) => day.closingCents))).toEqual(new Set([1000]));
  });
});
