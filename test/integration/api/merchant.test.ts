import { describe, expect, it, vi } from "vitest";
import { addCrowd } from "../../support/crowd";
import { interceptOnce } from "../../support/d1";
import { fixed, metered, monthly, yearly } from "../../support/prices";
import { call, midnight, sandboxAt } from "../../support/shop";
import { stocked } from "../../support/stories";

const NOT_FOUND = { status: 404, body: { error: "Subscription not found or access denied" } };

const held = ({ subscriptionFeatures }) =>
  subscriptionFeatures.map(({ feature, featureValue, source }) => [feature.slug, featureValue, source]);

describe("subscriptions", () => {
  it("are created, read and listed in one shape", async () => {
    const { shop, price, projects, subscription } = await stocked();
    expect(subscription).toMatchObject({
      id: expect.stringMatching(/^sub_\d+$/),
      planId: price.planId,
      effectivePriceId: price.id,
      startTimestamp: midnight("2027-04-01"),
      endTimestamp: null,
      versionNumber: 1,
      createdAt: midnight("2027-04-01"),
      paidUntil: midnight("2027-05-01"),
      customer: { id: subscription.customerId, email: "customer1@example.com", name: "A Customer" },
      plan: { id: price.planId, planName: "Team", planDescription: "For teams" },
      price: { id: price.id, pricingData: { components: [monthly(3000)] } },
    });
    expect(subscription.subscriptionFeatures[0]).toEqual({
      id: expect.stringMatching(/^subfeature_\d+$/),
      featureId: projects.id,
      featureValue: "50",
      source: "plan",
      feature: { id: projects.id, slug: "projects", displayName: "PROJECTS", featureType: "number" },
    });
    const other = await shop.subscribe(price);
    expect(await shop.read(subscription)).toEqual(subscription);
    expect((await shop.get("/api/subscriptions/?includeFeatures=true")).subscriptions).toEqual([
      subscription,
      other,
    ]);
    const { subscriptionFeatures: _, ...bare } = other;
    expect((await shop.get(`/api/subscriptions/customer/${other.customerId}`)).subscriptions).toEqual([bare]);
  });

  it("are all listed without a limit, and paged with one", async () => {
    const shop = await sandboxAt("2027-04-01");
    const ids = (await addCrowd(shop, await shop.price(monthly(100)), 1001, "2027-05-01")).map(
      ({ id }) => id,
    );
    expect((await shop.get("/api/subscriptions")).subscriptions.map(({ id }) => id)).toEqual(ids);
    const first = await shop.get("/api/subscriptions?limit=2");
    const second = await shop.get(`/api/subscriptions?limit=2&cursor=${first.nextCursor}`);
    expect([...first.subscriptions, ...second.subscriptions].map(({ id }) => id)).toEqual(ids.slice(0, 4));
  });

  it("are one to a customer, unless more are allowed", async () => {
    const { shop, price, subscription } = await stocked();
    const { customerId } = subscription;
    expect(await shop.trySubscribe(price, { customerId })).toMatchObject({
      status: 409,
      body: { error: "Subscription already exists for this customer", subscription: { id: subscription.id } },
    });
    expect((await shop.trySubscribe(price, { customerId, allowMultiple: true })).status).toBe(201);
  });

  it("take feature overrides as a whole list, in a new version under the same id", async () => {
    const { shop, subscription, projects, storage, seats } = await stocked();
    const path = `/api/subscriptions/feature-overrides/${subscription.id}`;
    const { subscription: second } = await shop.post(path, { featureIds: [projects.id, storage.id] });
    const { subscription: third } = await shop.post(path, {
      featureIds: [seats.id],
      featureValues: { [seats.id]: "9" },
    });
    expect([second.id, second.versionNumber, held(second)]).toEqual([
      subscription.id,
      2,
      [
        ["projects", "50", "override"],
        ["storage", "2", "override"],
      ],
    ]);
    expect([third.versionNumber, held(third)]).toEqual([3, [["seats", "9", "override"]]]);
    expect((await shop.all(`subscriptions/${subscription.id}/versions`)).map(held)).toEqual([
      held(subscription),
      held(second),
      held(third),
    ]);
    for (const body of [{}, { featureIds: [] }]) {
      expect(await shop.request("POST", path, body)).toMatchObject({
        status: 400,
        body: { error: "No featureIds provided" },
      });
    }
  });

  it("take any price as an override, prorated, and keep their plan and features", async () => {
    const { shop, price, subscription } = await stocked();
    const other = await shop.price(monthly(6000));
    await shop.advance("2027-04-21");
    const { subscription: changed } = await shop.post(
      `/api/subscriptions/price-override/${subscription.id}`,
      { priceId: other.id },
    );
    expect(changed).toMatchObject({
      planId: price.planId,
      effectivePriceId: other.id,
      versionNumber: 2,
      subscriptionFeatures: subscription.subscriptionFeatures,
    });
    await shop.advance("2027-05-01");
    expect(await shop.taken()).toEqual([3000, 1000, 6000]);
  });

  it("end when deleted, and leave their history readable", async () => {
    const { shop, subscription } = await stocked();
    const path = `/api/subscriptions/${subscription.id}`;
    expect(await shop.delete(path)).toEqual({
      success: true,
      message: "Subscription, associated features, and details canceled successfully",
    });
    await shop.advance("2027-07-01");
    for (const method of ["GET", "DELETE"]) expect(await shop.request(method, path)).toMatchObject(NOT_FOUND);
    expect((await shop.get("/api/subscriptions")).subscriptions).toEqual([]);
    expect((await shop.get(`${path}/versions`)).versions).toMatchObject([
      { versionNumber: 1, createdBy: { type: "key" }, createdAt: midnight("2027-04-01") },
    ]);
    expect([await shop.taken(), await shop.balance(subscription), (await shop.mrr()).amount_cents]).toEqual([
      [3000],
      0,
      0,
    ]);
  });

  it("answer a fault of ours with the contract's sentence, and keep its details for the log", async () => {
    const { shop, price } = await stocked();
    const customerId = (await shop.customer()).id;
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    interceptOnce(/insert into "subscriptions"/, () => Promise.reject(new Error("disk on fire")));
    const { status, body, headers } = await shop.trySubscribe(price, { customerId });
    expect([status, body.error, body.requestId]).toEqual([
      500,
      "Failed to create subscription",
      headers.get("x-request-id"),
    ]);
    expect(JSON.parse(logged.mock.calls[0][0])).toMatchObject({
      level: "error",
      requestId: body.requestId,
      error: "disk on fire",
    });
    logged.mockRestore();
  });
});

describe("the free subscription", () => {
  const path = "/api/subscriptions/create-free-subscription";
  const user = {
    customerEmail: "Ada@Example.com",
    customerName: "Ada",
    userId: "u1",
    billingCountry: "gb",
    billingAddressLine2: "",
  };

  it("takes the newest free plan in an active table, with its credits", async () => {
    const shop = await sandboxAt("2027-04-01");
    const credits = [
      { meter: "calls", amount: 100 },
      { meter: "exports", amount: 5 },
    ];
    const older = await shop.price(monthly(0));
    const free = await shop.price([monthly(0), metered("calls", { unit_cost_cents: 0 })], {
      planName: "Starter",
      credits,
    });
    const [notFree, unlisted] = [
      await shop.price([monthly(0), metered("calls", { unit_cost_cents: 0.01 })]),
      await shop.price(monthly(0)),
    ];
    await shop.post("/api/pricing-tables", {
      name: "Site",
      planIds: [free.planId, older.planId, notFree.planId],
    });
    await shop.post("/api/pricing-tables", { name: "Draft", planIds: [unlisted.planId], active: false });
    const replies = await Promise.all([1, 2, 3].map(() => shop.request("POST", path, user)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    expect(replies.find(({ status }) => status === 201).body).toMatchObject({
      message: "Free subscription created successfully",
      subscription: {
        effectivePriceId: free.id,
        status: "active",
        subscriptionFeatures: [],
        customer: { name: "Ada" },
      },
      plan: { id: free.planId, name: "Starter", description: null },
      credit_grants_created: 2,
    });
    expect(await shop.all("customers", { email: "ADA@example.COM" })).toMatchObject([
      { userId: "u1", billingCountry: "GB", billingAddressLine2: null },
    ]);
    expect(await shop.mrr()).toMatchObject({ amount_cents: 0, active_subscriptions_count: 1 });
  });

  it("creates no customer when there is no free plan", async () => {
    const shop = await sandboxAt("2027-04-01");
    expect((await shop.request("POST", path, user)).status).toBe(404);
    expect(await shop.all("customers")).toEqual([]);
  });
});

describe("MRR", () => {
  it("normalises fixed fees to a month, and keeps currencies apart", async () => {
    const shop = await sandboxAt("2027-04-01", { currency: "jpy" });
    const yen = (components) => shop.price(components, { currency: "JPY" });
    await shop.subscribe(
      await yen([fixed(300, "FREQ=WEEKLY"), fixed(5000), metered("calls", { unit_cost_cents: 1 })]),
      { quantity: 2 },
    );
    await shop.subscribe(await yen([fixed(12, "FREQ=DAILY"), fixed(900, "FREQ=MONTHLY;INTERVAL=3")]));
    await shop.subscribe(await yen(fixed(1000, "FREQ=MONTHLY;COUNT=6")));
    await shop.subscribe(await shop.price(yearly(12060), { currency: "KWD" }));
    expect(await shop.mrr()).toMatchObject({
      amount_cents: 2600 + 365 + 300,
      amount: 3265,
      active_subscriptions_count: 4,
      calculated_at: midnight("2027-04-01"),
      by_currency: { JPY: { amount_cents: 3265 }, KWD: { amount_cents: 1005, amount: 1.005 } },
    });
  });
});

it("answers the health check, and describes itself", async () => {
  expect((await call("GET", "/health")).status).toBe(200);
  const { body, text } = await call("GET", "/openapi.json");
  expect(
    body.paths["/api/subscriptions"].post.requestBody.content["application/json"].schema.required,
  ).toEqual(["customerId", "planId", "effectivePriceId"]);
  for (const [, name] of text.matchAll(/"#\/components\/schemas\/(\w+)"/g))
    expect(body.components.schemas).toHaveProperty(name);
});
