import { describe, expect, it } from "vitest";
import { fixed, metered, monthly, yearly } from "../../support/prices";
import { midnight, sandboxAt } from "../../support/shop";

const use = (shop, { customerId }, value, timestamp) =>
  shop.post("/api/usage", {
    events: [{ customerId, meter: "calls", value, timestamp, idempotencyKey: crypto.randomUUID() }],
  });
const calls = (shop, { customerId }) => shop.get(`/api/entitlements/${customerId}/feature/calls`);
const change = (shop, subscription, to) => shop.act(subscription, "change", { when: "now", ...to });
const perCall = (unit_cost_cents) => metered("calls", { unit_cost_cents });
const credits = (amount) => ({ credits: [{ meter: "calls", amount }] });

async function couponOf(shop, off, duration = "once") {
  const discount = off.amountOffCents ? { ...off, currency: "USD" } : off;
  return (await shop.post("/api/coupons", { code: "OFF", duration, ...discount })).coupon.code;
}

describe("a credit for unused time", () => {
  it("covers the part of the fee that a usage correction paid", async () => {
    const shop = await sandboxAt("2027-02-01");
    const tiers = [
      { up_to: 100, unit_cost_cents: 30 },
      { up_to: null, unit_cost_cents: 5 },
    ];
    const subscription = await shop.subscribe(
      await shop.price([monthly(3000), metered("calls", { model: "volume", tiers })]),
    );
    await use(shop, subscription, 100);
    await shop.advance("2027-03-02");
    await use(shop, subscription, 100, "2027-02-20");
    await shop.advance("2027-04-07");
    // February falls from 30.00 to 10.00, which pays 20.00 of April. 24 of April's 30 days go unused.
    await shop.act(subscription, "cancel", { when: "now", prorate: true });
    expect([await shop.totals(), await shop.balance(subscription)]).toEqual([[3000, 6000, 1000], 2400]);
  });
});

describe("a meter", () => {
  it("goes on as if nothing had happened after a change of plan and back", async () => {
    const shop = await sandboxAt("2027-04-01");
    const tiers = [
      { up_to: 100, unit_cost_cents: 0, flat_cents: 500 },
      { up_to: null, unit_cost_cents: 4 },
    ];
    const tiered = await shop.price([monthly(3000), metered("calls", { model: "graduated", tiers })]);
    const subscription = await shop.subscribe(tiered);
    for (const [day, other] of [
      ["2027-04-11", [monthly(3000), perCall(7)]],
      ["2027-04-21", monthly(3000)],
    ]) {
      await use(shop, subscription, 80);
      await shop.advance(day);
      await change(shop, subscription, { priceId: (await shop.price(other)).id });
      await change(shop, subscription, { priceId: tiered.id });
    }
    await use(shop, subscription, 40);
    await shop.advance("2027-05-01");
    // One flat fee, and 100 of the 200 calls in the second tier.
    expect(await shop.totals()).toEqual([3000, 3000 + 500 + 400]);
  });

  it.each([
    ["fewer credits", [monthly(3000), perCall(7)], credits(10)],
    ["no such meter", monthly(3000), {}],
  ])("does not get spent credits back by way of a plan with %s", async (_, components, plan) => {
    const shop = await sandboxAt("2027-04-01");
    const price = await shop.price(monthly(3000), credits(100));
    const subscription = await shop.subscribe(price);
    await use(shop, subscription, 80);
    await shop.advance("2027-04-11");
    await change(shop, subscription, { priceId: (await shop.price(components, plan)).id });
    await shop.advance("2027-04-12");
    await change(shop, subscription, { priceId: price.id });
    expect((await calls(shop, subscription)).remaining).toBe(20);
    await shop.advance("2027-05-01");
    expect((await calls(shop, subscription)).remaining).toBe(100);
  });

  it("renews a monthly plan's credits each month beside a yearly add-on", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price(monthly(3000), credits(100)), {
      addOns: [{ priceId: (await shop.price(yearly(9900))).id }],
    });
    await use(shop, subscription, 100);
    await shop.advance("2027-05-01");
    expect(await calls(shop, subscription)).toMatchObject({ entitled: true, remaining: 100 });
  });

  it("gives no use of a feature on an allowance of zero", async () => {
    const shop = await sandboxAt("2027-04-01");
    const { feature } = await shop.post("/api/features", {
      slug: "calls",
      displayName: "Calls",
      featureType: "boolean",
    });
    const price = await shop.price(monthly(0), { ...credits(0), features: [{ featureId: feature.id }] });
    expect(await calls(shop, await shop.subscribe(price))).toMatchObject({ entitled: false, remaining: 0 });
  });

  it("opens at a future start, though the run has not come yet", async () => {
    const shop = await sandboxAt("2027-04-01");
    const price = await shop.price(perCall(2), credits(100));
    const subscription = await shop.subscribe(price, { startTimestamp: "2027-04-10" });
    await shop.sleepUntil("2027-04-11");
    await use(shop, subscription, 30);
    expect(await calls(shop, subscription)).toMatchObject({ entitled: true, remaining: 70 });
  });

  it("takes an amount off a period's usage once, however many late invoices it gets", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price(perCall(10)), {
      couponCode: await couponOf(shop, { amountOffCents: 1000 }),
    });
    await use(shop, subscription, 60);
    await shop.advance("2027-04-11");
    await shop.act(subscription, "cancel", { when: "now" });
    for (const day of ["2027-04-12", "2027-04-13"]) {
      await use(shop, subscription, 60, "2027-04-05");
      await shop.advance(day);
    }
    expect(await shop.totals()).toEqual([0, 200, 600]);
  });
});

describe("a cancellation", () => {
  it("is not put off by an add-on with a longer period", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price(monthly(3000)));
    await shop.act(subscription, "cancel", { when: "period_end" });
    const add = async (component) =>
      shop.request("POST", `/api/subscriptions/${subscription.id}/items`, {
        priceId: (await shop.price(component)).id,
      });
    expect(await add(yearly(9900))).toMatchObject({ status: 409, body: { code: "wrong_state" } });
    expect((await add(monthly(500))).body.subscription.cancelAt).toBe(midnight("2027-05-01"));
  });

  it("ends a metered add-on with its own period", async () => {
    const shop = await sandboxAt("2027-04-01");
    const subscription = await shop.subscribe(await shop.price(yearly(9900)), {
      addOns: [{ priceId: (await shop.price(perCall(10))).id }],
    });
    await use(shop, subscription, 60);
    await shop.act(subscription, `items/${subscription.items[1].id}/cancel`);
    await shop.advance("2027-07-01");
    expect([(await shop.read(subscription)).items.length, await shop.totals()]).toEqual([1, [9900, 600]]);
  });
});

describe("an unpaid invoice", () => {
  it("keeps a one-time fee's credits in force while the run is behind", async () => {
    const shop = await sandboxAt("2027-04-01");
    const price = await shop.price(fixed(3000), credits(100));
    const subscription = await shop.subscribe(price, { customer: { token: null } });
    await shop.sleepUntil("2027-04-16");
    expect(await calls(shop, subscription)).toMatchObject({ entitled: true, remaining: 100 });
  });
});
