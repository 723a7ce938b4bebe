import { describe, expect, it } from "vitest";
import { monthly } from "../../support/prices";
import { sandboxAt } from "../../support/shop";
import { check, perCall, use } from "../../support/usage";

async function featureOf(shop, slug, featureType = "boolean", featureValue = undefined) {
  return (await shop.post("/api/features", { slug, displayName: slug, featureType, featureValue })).feature
    .id;
}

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
