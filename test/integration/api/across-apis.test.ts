import { beforeAll, describe, expect, it } from "vitest";
import { pledgeIn, prefixed, supporterOf } from "../../support/api/pledges";
import { runBilling } from "../../support/cron";
import { monthly } from "../../support/prices";
import { call, midnight, numberOf, sandboxAt } from "../../support/shop";
import { locationOf, payOn, visit } from "../../support/web/hosted";

/** Each makes a subscription of 20.00 a month that is paid for March, and returns its bare id. */
const MAKERS = {
  async merchant(shop) {
    return numberOf((await shop.subscribe(await shop.price(monthly(2000)))).id);
  },
  async checkout(shop) {
    await shop.post("/api/payment-options", {
      code: "card",
      gateway: "sandbox",
      name: "Card",
      supportsRecurring: true,
    });
    const { body } = await call("POST", "/public-api/v1/subscriptions/", {
      token: shop.publishableKey,
      body: {
        amount: 2000,
        currency_code: "USD",
        type: "recurring",
        start_date: "2027-03-01",
        method: "card",
      },
    });
    await payOn(locationOf(await visit(`/public-api/v1/subscriptions/${body.token_value}/pay/`)));
    return body.id;
  },
  async "back office"(shop) {
    const { userId, fundingId } = await supporterOf(shop);
    const attributes = {
      brand: "main",
      type: "subscription",
      is_active: true,
      start_date: "2027-03-01 00:00:00",
      paid_until: "2027-04-01 00:00:00",
      total_price: 20,
      currency: "USD",
      interval_type: "month",
      interval_count: 1,
      total_cycles_paid: 1,
    };
    const relationships = { user: { data: { id: userId } }, paymentMethod: { data: { id: fundingId } } };
    const { data } = await shop.ok("PUT", "/ecommerce/subscription", {
      data: { type: "subscription", attributes, relationships },
    });
    return Number(data.id);
  },
  async pledges(shop) {
    return (await (await supporterOf(shop)).pledge({ amount: 2000 })).id;
  },
};

/** A subscription from one API, with the means to reach it through all five. Self-service makes none. */
async function madeThrough(api) {
  const shop = await sandboxAt("2027-03-01");
  const id = await MAKERS[api](shop);
  const subscription = prefixed({ id });
  const { customerId } = await shop.read(subscription);
  const token = await shop.token({ customerId });
  const asCustomer = (method, path, body) => call(method, path, { token, body });
  return {
    ...{ shop, id, subscription, customerId, asCustomer },
    patch: (attributes) =>
      shop.patch(`/ecommerce/subscription/${id}`, { data: { type: "subscription", attributes } }),
    read: async () => ({
      merchant: await shop.read(subscription),
      selfService: (await asCustomer("GET", "/v1/subscriptions")).body[0],
      checkout: await shop.get(`/api/v1/subscriptions/${id}`),
      backOffice: (await shop.get("/ecommerce/subscriptions")).data[0],
      pledges: pledgeIn(await asCustomer("GET", `/subscriptions/${id}`)),
    }),
  };
}

describe.each(Object.keys(MAKERS))("a subscription made through %s", (api) => {
  it("is read, changed, renewed, invoiced, versioned and counted like any other", async () => {
    const { shop, id, subscription, customerId, asCustomer, patch, read } = await madeThrough(api);
    const expectEverywhere = async (cents, renewal) => {
      const userId = numberOf(customerId);
      expect(await read()).toMatchObject({
        merchant: { status: "active", currentPeriodEnd: midnight(renewal), paidUntil: midnight(renewal) },
        selfService: { id: subscription.id, status: "active", renews_at: `${renewal}T00:00:00+00:00` },
        checkout: { id, amount: cents, currency_code: "USD", interval: "1 month", type: "recurring" },
        backOffice: {
          id: String(id),
          attributes: {
            is_active: true,
            total_price: cents / 100,
            interval_type: "month",
            paid_until: `${renewal} 00:00:00`,
          },
          relationships: { user: { data: { id: String(userId) } } },
        },
        pledges: {
          id,
          amount: cents,
          period: "monthly",
          renews: midnight(renewal),
          user_id: userId,
          funding_source: "sandbox",
        },
      });
      expect(await shop.mrr()).toMatchObject({ amount_cents: cents, active_subscriptions_count: 1 });
    };
    const runOn = async (date) => {
      await shop.sleepUntil(date);
      await runBilling(shop);
    };
    await expectEverywhere(2000, "2027-04-01");

    await shop.ok("PUT", `/subscriptions/${id}`, { subscription: { amount: 2400 } });
    await runOn("2027-04-01");
    await expectEverywhere(2400, "2027-05-01");

    await patch({ total_price: 30 });
    await shop.patch(`/api/subscriptions/${subscription.id}`, {
      brand: "north",
      metadata: { seat: "B4" },
      notifyOnRenewal: false,
    });
    await asCustomer("POST", `/v1/subscriptions/${subscription.id}/cancel`);
    expect(await read()).toMatchObject({
      merchant: { cancelAt: midnight("2027-05-01") },
      selfService: { status: "terminated", meta: { seat: "B4" } },
      checkout: { state: "cancelled", metadata: { seat: "B4" } },
      backOffice: { attributes: { is_active: false, canceled_on: "2027-04-01 00:00:00", brand: "north" } },
      pledges: { notify_on_renewal: false },
    });
    await patch({ is_active: true });
    await runOn("2027-05-01");
    await expectEverywhere(3000, "2027-06-01");

    // The back office takes over a subscription whose first month was paid somewhere else.
    const billed = api === "back office" ? [2400, 3000] : [2000, 2400, 3000];
    expect([await shop.totals(subscription), await shop.taken()]).toEqual([billed, billed]);
    const versions = await shop.all(`subscriptions/${subscription.id}/versions`);
    expect(versions.map(({ items }) => items[0].pricingData.components[0].amount_cents)).toEqual([
      2000, 2400, 3000,
    ]);

    await shop.delete(`/api/v1/subscriptions/${id}`);
    await runOn("2027-06-01");
    for (const path of [
      `/api/subscriptions/${subscription.id}`,
      `/api/v1/subscriptions/${id}`,
      `/subscriptions/${id}`,
    ])
      expect((await shop.request("GET", path)).status).toBe(404);
    expect([
      (await asCustomer("GET", "/v1/subscriptions")).body,
      (await shop.get("/ecommerce/subscriptions")).data,
    ]).toEqual([[], []]);
    expect([await shop.taken(), (await shop.mrr()).amount_cents]).toEqual([billed, 0]);
  });

  it("leaves the customer no way round the merchant's price, date or cancellation", async () => {
    const { shop, id, subscription, asCustomer, patch } = await madeThrough(api);
    if (api === "pledges") await patch({ total_price: 25 });
    const before = await shop.read(subscription);
    const change = (fields) => asCustomer("PUT", `/subscriptions/${id}`, { subscription: fields });
    for (const fields of [{ amount: 1 }, { period: "yearly" }, { renews: midnight("2028-01-01") }])
      expect((await change(fields)).status).toBe(403);
    expect(await shop.read(subscription)).toEqual(before);

    await shop.sleepUntil("2027-03-20");
    await asCustomer("DELETE", `/subscriptions/${id}`);
    const revoke = () => asCustomer("DELETE", `/v1/subscriptions/${subscription.id}/cancel`);
    expect((await revoke()).body.data).toMatchObject({
      status: "active",
      next_renewal_date: "2027-04-01T00:00:00+00:00",
    });
    await patch({ is_active: false });
    expect((await revoke()).status).toBe(403);
  });
});

describe("each API keeps its own errors", () => {
  const text = expect.any(String);
  const SHAPES = {
    merchant: () => ({ error: text, code: text, requestId: text }),
    selfService: () => ({ timestamp: text, path: text, request_id: text, message: text }),
    checkout: (code) => ({ code, message: text }),
    backOffice: () => ({ errors: [{ title: text, detail: text }] }),
    pledges: (code) => ({ code, msg: text, errors: [{ code: expect.stringMatching(/^ERROR_/) }] }),
  };
  let shop, user;

  beforeAll(async () => {
    shop = await sandboxAt("2027-03-01");
    user = await supporterOf(shop);
  });

  it.each([
    ["merchant", "/api/subscriptions", "/api/v10/subscriptions"],
    ["selfService", "/v1/subscriptions", "/v1/nowhere"],
    ["checkout", "/api/v1/subscriptions", "/api/v1/customers"],
    ["checkout", "/public-api/v1/payment-methods", "/public-api/v2/subscriptions"],
    ["backOffice", "/ecommerce/subscriptions", "/ecommerce/nowhere"],
    ["pledges", "/subscriptions", "/users"],
  ])("%s, at %s", async (api, path, unknown) => {
    const wrongKind = api === "selfService" ? shop.key : user.token;
    const replies = [
      [401, await call("GET", path)],
      [401, await call("GET", `${path}/`, { token: "sk_sandbox_unknown" })],
      [404, await shop.request("GET", unknown)],
      [404, await shop.request("PATCH", path, {})],
      ...(path.startsWith("/public-api") ? [] : [[403, await call("GET", path, { token: wrongKind })]]),
    ];
    for (const [status, reply] of replies) {
      expect([reply.status, reply.body]).toEqual([status, SHAPES[api](status)]);
      expect(reply.headers.get("content-type")).toContain(
        api === "pledges" ? "errors/json" : "application/json",
      );
    }
  });

  it("and all five are in the OpenAPI document", async () => {
    const { tags, paths } = (await call("GET", "/openapi.json")).body;
    const counts = Map.groupBy(Object.values(paths).flatMap(Object.values), (operation) => operation.tags[0]);
    expect(tags.map(({ name }) => name).sort()).toEqual([
      "Back office",
      "Checkout",
      "Merchant",
      "Pledges",
      "Self-service",
    ]);
    expect(["Self-service", "Pledges", "Back office"].map((tag) => counts.get(tag).length)).toEqual([
      5, 6, 7,
    ]);
  });
});
