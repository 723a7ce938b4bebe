import { describe, expect, it } from "vitest";
import { runBilling } from "../../support/cron";
import { costOf, rowsOf } from "../../support/d1";
import { metered, monthly } from "../../support/prices";
import { sandboxAt } from "../../support/shop";
import { check, eventOf, perCall, use } from "../../support/usage";

const amounts = (document) => document.lines.map((line) => line.amountCents);

describe("totals", () => {
  it("adds decimals exactly", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(
      await shop.price(metered("calls", { model: "package", package_size: 0.3, unit_cost_cents: 100 })),
    );
    for (const value of [0.1, 0.2, 0.9, 0.6]) await use(shop, subscription, value);
    await shop.advance("2027-02-01");
    expect(await shop.invoices()).toMatchObject([
      { totalCents: 600, lines: [{ description: "calls: 1.8 used" }] },
    ]);
  });
});

describe("events", () => {
  it("count once per key, within a batch, across batches and concurrently", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(perCall(1)), { customer: { userId: "u1" } });
    const event = { userId: "u1", meter: "calls", value: 7, idempotencyKey: "same" };
    const replies = await Promise.all(
      [1, 2, 3, 4].map((value) =>
        shop.post("/api/usage", { events: [event, event, eventOf(subscription, value)] }),
      ),
    );
    expect(replies.map(({ usage }) => usage.accepted).sort()).toEqual([1, 1, 1, 2]);
    await shop.advance("2027-02-01");
    expect(await shop.totals()).toEqual([17]);
  });

  it("are refused as a batch when one is bad, which is named", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(perCall(1000));
    const [subscription, twice] = [await shop.subscribe(price), await shop.subscribe(price)];
    await shop.subscribe(price, { customerId: twice.customerId, allowMultiple: true });
    await shop.advance("2027-03-01");
    const before = await rowsOf(shop);
    for (const [bad, status, field] of [
      [{ value: -1 }, 400, "value"],
      [{ value: 1e21 }, 400, "value"],
      [{ value: 999_999_999_999_999 }, 400, "value"],
      [{ meter: "other" }, 400, "meter"],
      [{ timestamp: "2027-01-24T23:59:59Z" }, 400, "timestamp"],
      [{ timestamp: "2027-03-02" }, 400, "timestamp"],
      [{ customerId: "cust_999999" }, 404, "customerId"],
      [{ customerId: twice.customerId }, 400, "subscriptionId"],
      [{ subscriptionId: twice.id }, 400, "subscriptionId"],
    ]) {
      const reply = await shop.request("POST", "/api/usage", {
        events: [eventOf(subscription, 1), eventOf(subscription, 1, bad)],
      });
      expect([reply.status, reply.body.details[0].field]).toEqual([status, `events.1.${field}`]);
      expect(reply.body.error).toContain("events.1");
    }
    expect(await rowsOf(shop)).toEqual(before);
    await use(shop, twice, 1, { subscriptionId: twice.id, timestamp: "2027-01-25" });
  });

  it("are billed once when the subscription ends, and on an invoice of their own when late", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price([monthly(1000), perCall(10)]));
    await use(shop, subscription, 5);
    await shop.advance("2027-01-20");
    await shop.act(subscription, "cancel", { when: "now" });
    await shop.advance("2027-01-25");
    await use(shop, subscription, 3, { timestamp: "2027-01-19" });
    await runBilling(shop);
    await shop.advance("2027-04-01");
    expect(await shop.taken()).toEqual([1000, 50, 30]);
  });

  it("earn a credit when late usage makes a volume price cheaper", async () => {
    const shop = await sandboxAt("2027-01-01");
    const tiers = [
      { up_to: 100, unit_cost_cents: 10 },
      { up_to: null, unit_cost_cents: 4 },
    ];
    const subscription = await shop.subscribe(await shop.price(metered("calls", { model: "volume", tiers })));
    await use(shop, subscription, 100);
    await shop.advance("2027-02-02");
    await use(shop, subscription, 50, { timestamp: "2027-01-31" });
    await shop.advance("2027-03-01");
    expect(await shop.balance(subscription)).toBe(400);
  });

  it("keep the price that they were used at across a change, and cost nothing in a trial", async () => {
    const shop = await sandboxAt("2027-03-22");
    const subscription = await shop.subscribe(await shop.price(perCall(10)), { trialDays: 10 });
    await use(shop, subscription, 999);
    await shop.advance("2027-04-10");
    await use(shop, subscription, 5);
    await shop.act(subscription, "change", { priceId: (await shop.price(perCall(3))).id, when: "now" });
    await use(shop, subscription, 7);
    await shop.advance("2027-05-01");
    expect((await shop.invoices()).map(amounts)).toEqual([[50, 21]]);
  });

  it("fall in their own periods during downtime", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(perCall(10)));
    await shop.sleepUntil("2027-03-02");
    for (const [value, timestamp] of [
      [1, "2027-01-31"],
      [2, "2027-02-01"],
      [4, "2027-03-01"],
    ])
      await use(shop, subscription, value, { timestamp });
    await shop.advance("2027-04-01");
    expect(await shop.totals()).toEqual([10, 20, 40]);
  });

  it("are not read by a check or a renewal", async () => {
    const costWith = async (count) => {
      const shop = await sandboxAt("2027-01-01");
      const subscription = await shop.subscribe(
        await shop.price(perCall(1), { credits: [{ meter: "calls", amount: 5 }] }),
      );
      await shop.post("/api/usage", {
        events: Array.from({ length: count }, () => eventOf(subscription, 1)),
      });
      return (await costOf(() => check(shop, subscription, "calls").then(() => shop.advance("2027-02-01"))))
        .read;
    };
    expect(await costWith(1000)).toBeLessThanOrEqual((await costWith(10)) + 20);
  });
});
