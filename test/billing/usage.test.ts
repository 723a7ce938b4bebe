import { describe, expect, it } from "vitest";
import { runBilling } from "../support/cron";
import { costOf, rowsOf } from "../support/d1";
import { metered, monthly, sandboxAt, yearly } from "../support/shop";

const amounts = (document) => document.lines.map((line) => line.amountCents);
const eventOf = ({ customerId }, value, more) => ({
  customerId,
  meter: "calls",
  value,
  idempotencyKey: crypto.randomUUID(),
  ...more,
});
const use = (shop, subscription, value, more) =>
  shop.post("/api/usage", { events: [eventOf(subscription, value, more)] });
const check = (shop, { customerId }, slug) => shop.get(`/api/entitlements/${customerId}/feature/${slug}`);
const perCall = (unit_cost_cents) => metered("calls", { unit_cost_cents });

async function featureOf(shop, slug, featureType = "boolean", featureValue = undefined) {
  return (await shop.post("/api/features", { slug, displayName: slug, featureType, featureValue })).feature
    .id;
}

describe("pricing models", () => {
  const tiers = [
    { up_to: 100, unit_cost_cents: 10, flat_cents: 500 },
    { up_to: null, unit_cost_cents: 4, flat_cents: 50 },
  ];

  it.each([
    [
      "per unit",
      { unit_cost_cents: 0.015 },
      [
        [100, 2],
        [1000.5, 15],
        [0, 0],
      ],
    ],
    [
      "graduated",
      { model: "graduated", tiers },
      [
        [0, 500],
        [100, 1500],
        [100.5, 1552],
        [150, 1750],
      ],
    ],
    [
      "volume",
      { model: "volume", tiers },
      [
        [0, 500],
        [100, 1500],
        [101, 454],
      ],
    ],
    [
      "package",
      { model: "package", package_size: 100, unit_cost_cents: 300 },
      [
        [0, 0],
        [100, 300],
        [101, 600],
      ],
    ],
  ])("%s", async (_, pricing, cases) => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(metered("calls", pricing));
    for (const [quantity] of cases) await use(shop, await shop.subscribe(price), quantity);
    await shop.advance("2027-02-01");
    expect(await shop.totals()).toEqual(cases.map(([, cents]) => cents));
  });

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

describe("entitlements", () => {
  it("come from the plan, its overrides and its add-ons, as soon as each is acknowledged", async () => {
    const shop = await sandboxAt("2027-01-01");
    const [seats, sso, audit] = [
      await featureOf(shop, "seats", "number", "1"),
      await featureOf(shop, "sso"),
      await featureOf(shop, "audit"),
    ];
    const price = await shop.price(monthly(1000), {
      features: [
        { featureId: seats, featureValue: "5" },
        { featureId: sso, featureValue: "false" },
      ],
    });
    const subscription = await shop.subscribe(price, { customer: { userId: "user/7" } });
    const all = async () =>
      (await shop.get("/api/entitlements/user%2F7?isExtCustId=true")).entitlements.map(
        ({ feature, entitled, source }) => [feature.slug, feature.value, entitled, source],
      );
    expect(await all()).toEqual([
      ["seats", "5", true, "plan"],
      ["sso", "false", false, "plan"],
    ]);
    await shop.act(subscription, "items", {
      priceId: (await shop.price(monthly(100), { features: [{ featureId: audit }] })).id,
    });
    await shop.post(`/api/subscriptions/feature-overrides/${subscription.id}`, {
      featureIds: [sso],
      featureValues: { [sso]: "true" },
    });
    expect(await all()).toEqual([
      ["sso", "true", true, "override"],
      ["audit", null, true, "add_on"],
    ]);
    await shop.act(subscription, "pause");
    expect(await all()).toEqual([]);
    expect(await check(shop, subscription, "sso")).toMatchObject({
      feature: { slug: "sso" },
      entitled: false,
    });
  });

  it("stop when credits run out unless the price bills beyond them, and renew each period", async () => {
    const shop = await sandboxAt("2027-01-01");
    const plan = {
      features: [{ featureId: await featureOf(shop, "calls") }],
      credits: [{ meter: "calls", amount: 100 }],
    };
    const capped = await shop.subscribe(await shop.price(monthly(0), plan));
    const billed = await shop.subscribe(await shop.price(perCall(2), plan));
    for (const subscription of [capped, billed]) await use(shop, subscription, 99.5);
    expect(await check(shop, capped, "calls")).toMatchObject({ entitled: true, remaining: 0.5 });
    for (const subscription of [capped, billed]) await use(shop, subscription, 30.5);
    expect(await check(shop, capped, "calls")).toMatchObject({ entitled: false, remaining: 0 });
    expect(await check(shop, billed, "calls")).toMatchObject({ entitled: true, remaining: 0 });
    await shop.advance("2027-02-01");
    expect(await check(shop, capped, "calls")).toMatchObject({ entitled: true, remaining: 100 });
    expect(await shop.totals()).toEqual([60]);
  });

  it("count credits spent before an upgrade against the new allowance", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(
      await shop.price(monthly(0), { credits: [{ meter: "calls", amount: 100 }] }),
    );
    await use(shop, subscription, 80);
    await shop.advance("2027-01-10");
    await shop.act(subscription, "change", {
      priceId: (await shop.price(perCall(1), { credits: [{ meter: "calls", amount: 1000 }] })).id,
      when: "now",
    });
    expect((await check(shop, subscription, "calls")).remaining).toBe(920);
  });

  it("follow the clock, though the run has not come yet", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(monthly(1000), { credits: [{ meter: "calls", amount: 10 }] });
    const [leaving, staying] = [await shop.subscribe(price), await shop.subscribe(price)];
    await shop.act(leaving, "cancel", { when: "period_end" });
    await use(shop, staying, 10);
    await shop.sleepUntil("2027-02-01");
    expect((await check(shop, leaving, "calls")).entitled).toBe(false);
    expect(await check(shop, staying, "calls")).toMatchObject({ entitled: true, remaining: 10 });
  });
});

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
