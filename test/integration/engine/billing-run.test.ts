import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { decide } from "../../../src/billing/decide";
import { SYSTEM } from "../../../src/billing/model/subscription";
import { contextOf } from "../../../src/engine/commands/decisions";
import { runJob } from "../../../src/engine/run/consumer";
import { storeOf } from "../../../src/store/store";
import { Conflict, commit } from "../../../src/store/write/commit";
import { load } from "../../../src/store/write/load";
import { CRONS, eventually, fire, runBilling, settled } from "../../support/cron";
import { addCrowd } from "../../support/crowd";
import { costOf, interceptOnce, rowsOf } from "../../support/d1";
import { fixed, metered, monthly } from "../../support/prices";
import { midnight, numberOf, openShop, sandboxAt } from "../../support/shop";

const INVOICING = /insert into "invoices"/;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

async function crowdDue(count) {
  const shop = await sandboxAt("2027-01-01");
  const subscriptions = await addCrowd(shop, await shop.price(monthly(1000)), count, "2027-02-01");
  await shop.sleepUntil("2027-02-01");
  return { shop, subscriptions };
}

/** Lets every claim and backoff of the shop's lapse, as a minute of real time would. */
function lapseHolds(shop) {
  return env.DB.prepare("update subscriptions set held_until = 1 where merchant_id = ? and held_until > 0")
    .bind(shop.id)
    .run();
}

describe("changes to one subscription", () => {
  it("gives 30 concurrent overrides the versions 2 to 31", async () => {
    const shop = await sandboxAt("2027-01-01");
    const { feature } = await shop.post("/api/features", {
      slug: "sso",
      displayName: "SSO",
      featureType: "boolean",
    });
    const { id } = await shop.subscribe(await shop.price(monthly(1000)));
    const replies = await Promise.all(
      range(1, 30).map(() =>
        shop.post(`/api/subscriptions/feature-overrides/${id}`, { featureIds: [feature.id] }),
      ),
    );
    expect(replies.map(({ subscription }) => subscription.versionNumber).sort((a, b) => a - b)).toEqual(
      range(2, 31),
    );
    expect((await shop.all(`subscriptions/${id}/versions`)).map((version) => version.versionNumber)).toEqual(
      range(1, 31),
    );
  });

  it("makes one subscription of concurrent creates for one customer", async () => {
    const shop = await sandboxAt("2027-01-01");
    const [price, customer] = [await shop.price(monthly(1000)), await shop.customer()];
    const replies = await Promise.all(
      range(1, 12).map(() => shop.trySubscribe(price, { customerId: customer.id })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(11).fill(409)]);
    expect(new Set(replies.map(({ body }) => body.subscription.id)).size).toBe(1);
    expect(await shop.taken()).toEqual([1000]);
  });

  it("gives a coupon's last redemptions to as many as there are, and a plan's trial once", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.post("/api/coupons", { code: "TWO", percentOff: 10, duration: "once", maxRedemptions: 2 });
    const price = await shop.price(monthly(1000));
    const replies = await Promise.all(range(1, 6).map(() => shop.trySubscribe(price, { couponCode: "TWO" })));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 201, 400, 400, 400, 400]);

    const [trial, customer] = [await shop.price(monthly(1000), { trialDays: 7 }), await shop.customer()];
    const many = await Promise.all(
      range(1, 4).map(() => shop.subscribe(trial, { customerId: customer.id, allowMultiple: true })),
    );
    expect(many.map(({ status }) => status).sort()).toEqual(["active", "active", "active", "trialing"]);
  });

  it("lets a stale writer commit nothing, not even its batch's fresh changes", async () => {
    const { shop, subscriptions } = await crowdDue(2);
    const store = storeOf(env, shop.id);
    const { states, ...merchantContext } = await load(
      store,
      subscriptions.map(({ id }) => numberOf(id)),
      { reserve: 4 },
    );
    const context = contextOf(merchantContext, SYSTEM);
    const writes = states.map((state, index) => ({
      ...decide(state, { type: "catch_up" }, { ...context, firstId: context.firstId + 2 * index }),
      heldUntil: 0,
    }));
    await shop.act(subscriptions[1], "cancel", { when: "now" });
    const before = await rowsOf(shop);
    await expect(commit(store, { writes })).rejects.toThrow(Conflict);
    expect(await rowsOf(shop)).toEqual(before);
  });
});

describe("the billing run", () => {
  it("bills each period once, however ticks overlap and repeat", async () => {
    const { shop } = await crowdDue(520);
    await Promise.all(range(1, 5).map(() => fire()));
    await lapseHolds(shop);
    await runBilling(shop);
    await runBilling(shop);
    const invoices = await shop.invoices();
    expect(invoices.map(({ number }) => number)).toEqual(range(1, 520));
    expect(new Set(invoices.map(({ subscriptionId }) => subscriptionId)).size).toBe(520);
    expect(invoices.every(({ status }) => status === "paid")).toBe(true);
    expect(await shop.taken()).toEqual(Array(520).fill(1000));
  });

  it("bills every period missed in downtime, oldest first, each on its own invoice", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.subscribe(await shop.price(fixed(100, "FREQ=DAILY")));
    await shop.sleepUntil("2027-04-11");
    await runBilling(shop);
    const days = range(0, 100).map((day) => new Date(Date.UTC(2027, 0, 1 + day)).toISOString().slice(0, 10));
    expect((await shop.invoices()).map(({ lines }) => lines[0].periodStart)).toEqual(days.map(midnight));
    expect(await shop.taken()).toEqual(Array(101).fill(100));
  });

  it.each([
    ["ended", (shop, subscription) => shop.act(subscription, "cancel", { when: "now" })],
    ["cancelled", (shop, subscription) => shop.act(subscription, "cancel", { when: "period_end" })],
    ["deleted", (shop, subscription) => shop.delete(`/api/subscriptions/${subscription.id}`)],
  ])("does not renew a subscription that is %s between being picked and being billed", async (_, stop) => {
    const { shop, subscriptions } = await crowdDue(3);
    const race = interceptOnce(INVOICING, (send) => stop(shop, subscriptions[1]).then(send));
    await runBilling(shop);
    expect(race.count).toBe(1);
    expect((await shop.invoices()).map(({ subscriptionId, number }) => [subscriptionId, number])).toEqual([
      [subscriptions[0].id, 1],
      [subscriptions[2].id, 2],
    ]);
    expect(await shop.taken()).toEqual([1000, 1000]);
  });

  it("sets aside a subscription that throws, bills the others, and tries it again later", async () => {
    const { shop, subscriptions } = await crowdDue(5);
    const broken = numberOf(subscriptions[0].id);
    const rename = (from, to) =>
      env.DB.prepare("update subscriptions set state = replace(state, ?, ?) where id = ?")
        .bind(from, to, broken)
        .run();
    await rename('"fees"', '"lost"');
    await runBilling(shop);
    expect(await shop.taken()).toHaveLength(4);
    expect(
      await env.DB.prepare("select set_aside_reason from subscriptions where id = ?")
        .bind(broken)
        .first("set_aside_reason"),
    ).toMatch(/undefined/);

    await rename('"lost"', '"fees"');
    await lapseHolds(shop);
    await fire();
    await eventually(async () => expect(await shop.all("invoices", { status: "paid" })).toHaveLength(5));
  });

  it.each([
    ["before the invoices are written", INVOICING, false],
    ["after the invoices are written", INVOICING, true],
    ["after the gateway has taken the money", /insert into "sandbox_transfers"/, true],
    ["before the outcomes are written", /update "payments"/, false],
    ["after the outcomes are written", /update "payments"/, true],
  ])("charges once when D1 fails %s", async (_, pattern, applied) => {
    const { shop } = await crowdDue(4);
    const fault = interceptOnce(pattern, async (send) => {
      if (applied) await send();
      throw new Error("Network connection lost.");
    });
    await runBilling(shop);
    expect(fault.count).toBe(1);
    expect((await shop.invoices()).map(({ number, status }) => [number, status])).toEqual(
      range(1, 4).map((number) => [number, "paid"]),
    );
    expect(await shop.taken()).toEqual(Array(4).fill(1000));
  });

  it("lets two subscriptions in one page draw on one balance only once", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(monthly(1000));
    const first = await shop.subscribe(price);
    const more = { customerId: first.customerId, allowMultiple: true };
    await shop.subscribe(price, more);
    await shop.act(await shop.subscribe(await shop.price(monthly(1500)), more), "cancel", {
      when: "now",
      prorate: true,
    });
    await shop.sleepUntil("2027-02-01");
    await runBilling(shop);
    expect((await shop.invoices()).slice(3).map(({ balanceAppliedCents }) => balanceAppliedCents)).toEqual([
      1000, 500,
    ]);
    expect(await shop.taken()).toEqual([1000, 1000, 1500, 500]);
    expect(await shop.balance(first)).toBe(0);
  });

  it("bills usage that arrives while its period is being invoiced on the next invoice", async () => {
    const shop = await sandboxAt("2027-01-01");
    const { customerId } = await shop.subscribe(await shop.price(metered("calls", { unit_cost_cents: 10 })));
    const use = (value, timestamp) =>
      shop.post("/api/usage", {
        events: [{ customerId, meter: "calls", value, timestamp, idempotencyKey: `key ${value}` }],
      });
    await use(5);
    await shop.sleepUntil("2027-02-01T00:00:30Z");
    const race = interceptOnce(INVOICING, (send) =>
      Promise.all([use(7, "2027-01-31T23:59:59Z"), use(100)]).then(send),
    );
    await runBilling(shop);
    await shop.advance("2027-03-01");
    expect(race.count).toBe(1);
    expect((await shop.invoices()).map(({ lines }) => lines.map((line) => line.amountCents))).toEqual([
      [50],
      [70, 1000],
    ]);
  });

  it("bills usage that arrives while its subscription is ending", async () => {
    const shop = await sandboxAt("2027-01-01");
    const subscription = await shop.subscribe(await shop.price(metered("calls", { unit_cost_cents: 10 })));
    await shop.advance("2027-01-10");
    const events = [
      {
        customerId: subscription.customerId,
        meter: "calls",
        value: 7,
        timestamp: "2027-01-09",
        idempotencyKey: "a",
      },
    ];
    interceptOnce(/set revision/, (send) => shop.post("/api/usage", { events }).then(send));
    await shop.act(subscription, "cancel", { when: "now" });
    await runBilling(shop);
    expect(await shop.taken()).toEqual([70]);
  });

  it("bills nothing while the deployment has it paused", async () => {
    const { shop } = await crowdDue(2);
    expect(await runJob({ ...env, BILLING_PAUSED: "true" }, { type: "bill", merchantId: shop.id })).toEqual(
      [],
    );
    expect(await shop.invoices()).toEqual([]);
    await runBilling(shop);
    expect(await shop.taken()).toEqual([1000, 1000]);
  });

  it("goes by the real clock for a live merchant", async () => {
    const shop = await openShop({ mode: "live" });
    const startTimestamp = new Date(Date.now() + 2000).toISOString();
    const subscription = await shop.subscribe(await shop.price(monthly(1000)), {
      startTimestamp,
      customer: { token: null },
    });
    await eventually(async () => {
      await fire();
      expect(await shop.invoices()).toMatchObject([{ status: "open", totalCents: 1000 }]);
    });
    expect((await shop.read(subscription)).status).toBe("active");
  });

  it("gives one notice per period, and none that downtime made stale", async () => {
    const shop = await sandboxAt("2027-01-01");
    const price = await shop.price(monthly(1000));
    const subscription = await shop.subscribe(price);
    await shop.subscribe(price, { notifyOnRenewal: false });
    for (const time of [
      "2027-01-30T23:59:59Z",
      "2027-01-31T06:00:00Z",
      "2027-01-31T18:00:00Z",
      "2027-03-01T00:00:00Z",
    ]) {
      await shop.sleepUntil(time);
      await runBilling(shop);
    }
    expect(await shop.all("events", { type: "subscription.renewal_upcoming" })).toMatchObject([
      {
        timestamp: "2027-01-31T06:00:00Z",
        data: { subscriptionId: subscription.id, renewsAt: midnight("2027-02-01") },
      },
    ]);
    expect((await shop.read(subscription)).lastNotified).toBe("2027-01-31T06:00:00Z");
  });

  it("applies a new notice lead to subscriptions that exist", async () => {
    const shop = await sandboxAt("2027-01-01");
    await shop.subscribe(await shop.price(monthly(1000)));
    await shop.patch("/api/merchant", { renewalNoticeHours: 168 });
    await shop.advance("2027-02-01");
    expect(await shop.all("events", { type: "subscription.renewal_upcoming" })).toMatchObject([
      { timestamp: midnight("2027-01-25") },
    ]);
  });

  it("takes the MRR snapshots on the daily cron", async () => {
    const { shop } = await crowdDue(3);
    await fire(CRONS.daily);
    await eventually(async () => expect((await rowsOf(shop)).mrr_snapshots).toHaveLength(31));
    await runBilling(shop);
  });
});

describe("what it costs in D1", () => {
  it("writes at most 30 rows for a renewal, in a fixed number of calls for each page", async () => {
    const { shop } = await crowdDue(200);
    const cost = await costOf(() => shop.advance("2027-02-01"));
    expect(await shop.taken()).toHaveLength(200);
    expect(cost.written / 200).toBeLessThanOrEqual(30);
    expect(cost.calls).toBeLessThan(25);
    await settled(shop);
  });

  it("writes 8 rows for a renewal notice", async () => {
    const shop = await sandboxAt("2027-01-01");
    await addCrowd(shop, await shop.price(monthly(1000)), 200, "2027-02-01");
    await shop.advance("2027-01-30");
    const cost = await costOf(() => shop.advance("2027-01-31"));
    expect(await shop.all("events", { type: "subscription.renewal_upcoming" })).toHaveLength(200);
    expect(Math.floor(cost.written / 200)).toBe(8);
  });

  it("reads no more rows for a check, a first page or MRR as subscriptions are added", async () => {
    const shop = await openShop({ mode: "live" });
    const { feature } = await shop.post("/api/features", {
      slug: "sso",
      displayName: "SSO",
      featureType: "boolean",
    });
    const price = await shop.price(monthly(1000), { features: [{ featureId: feature.id }] });
    const [{ id, customerId }] = await addCrowd(shop, price, 30, "2200-01-01");
    const paths = [
      `/api/entitlements/${customerId}`,
      `/api/subscriptions/${id}?includeFeatures=true`,
      "/api/subscriptions?limit=20",
      "/api/subscriptions/mrr",
    ];
    const measure = async () => {
      const costs = [];
      for (const path of paths) costs.push(await costOf(() => shop.get(path)));
      return costs;
    };
    const few = await measure();
    await addCrowd(shop, price, 300, "2200-01-01");
    expect(await measure()).toEqual(few);
    expect(few.map(({ calls }) => calls)).toEqual([1, 1, 1, 1]);
  });
});
