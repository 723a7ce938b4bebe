import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { addCrowd } from "../support/crowd";
import { interceptOnce, rowsOf } from "../support/d1";
import { call, fixed, metered, midnight, monthly, openShop, sandboxAt, yearly } from "../support/shop";

const NOT_FOUND = { status: 404, body: { error: "Subscription not found or access denied" } };

async function stocked() {
  const shop = await sandboxAt("2027-04-01");
  const feature = async (slug, featureValue) =>
    (
      await shop.post("/api/features", {
        slug,
        displayName: slug.toUpperCase(),
        featureType: "number",
        featureValue,
      })
    ).feature;
  const [projects, storage, seats] = [
    await feature("projects", "1"),
    await feature("storage", "2"),
    await feature("seats", "3"),
  ];
  const price = await shop.price(monthly(3000), {
    planName: "Team",
    planDescription: "For teams",
    features: [{ featureId: projects.id, featureValue: "50" }, { featureId: seats.id }],
  });
  return { shop, price, projects, storage, seats, subscription: await shop.subscribe(price) };
}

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

describe("bad input", () => {
  it("gets a 4xx that names the field, and changes nothing", async () => {
    const { shop, price, subscription, seats } = await stocked();
    const [customer, elsewhere, otherPlan] = [
      await shop.customer(),
      await stocked(),
      await shop.price(monthly(1)),
    ];
    const signup = { customerId: customer.id, planId: price.planId, effectivePriceId: price.id };
    const priced = (component) => ({
      planId: price.planId,
      currency: "USD",
      pricingData: { components: [component] },
    });
    const [theirs] = await shop.all(`customers/${subscription.customerId}/payment-methods`);
    await shop.post("/api/customers", { email: "a@example.com", name: "A", userId: "taken" });
    const before = await rowsOf(shop);
    for (const [path, body, status, mentions] of [
      ["subscriptions", '{"customerId":', 400, "JSON"],
      ["subscriptions", "[]", 400, "object"],
      ["subscriptions", `${"[".repeat(5000)}${"]".repeat(5000)}`, 400, "nested"],
      ["subscriptions", { ...signup, metadata: { note: "x".repeat(1_000_000) } }, 413, "1 MB"],
      ["subscriptions", { ...signup, planId: undefined }, 400, "planId"],
      ["subscriptions", { ...signup, quantity: "2" }, 400, "quantity"],
      ["subscriptions", { ...signup, startTimestamp: "2027-02-30T00:00:00Z" }, 400, "startTimestamp"],
      ["subscriptions", { ...signup, customerId: "nobody" }, 404, "customerId"],
      ["subscriptions", { ...signup, customerId: elsewhere.subscription.customerId }, 404, "customerId"],
      [
        "subscriptions",
        { ...signup, planId: elsewhere.price.planId, effectivePriceId: elsewhere.price.id },
        404,
        "effectivePriceId",
      ],
      ["subscriptions", { ...signup, effectivePriceId: otherPlan.id }, 400, "effectivePriceId"],
      ["subscriptions", { ...signup, paymentMethodId: theirs.id }, 400, "paymentMethodId"],
      ["subscriptions", { ...signup, couponCode: "NOPE" }, 404, "couponCode"],
      [
        `subscriptions/feature-overrides/${subscription.id}`,
        { featureIds: [elsewhere.seats.id] },
        404,
        "featureIds.0",
      ],
      [
        `subscriptions/feature-overrides/${subscription.id}`,
        { featureIds: [seats.id], featureValues: { [seats.id]: "many" } },
        400,
        "number",
      ],
      [
        `subscriptions/price-override/${elsewhere.subscription.id}`,
        { priceId: price.id },
        404,
        "Subscription not found",
      ],
      ["prices", { ...priced(monthly(1)), currency: "ZZZ" }, 400, "currency: must be"],
      ["prices", priced(monthly(1.5)), 400, "amount_cents"],
      ["prices", priced(monthly(2 ** 53)), 400, "amount_cents"],
      ["prices", priced(fixed(1, "FREQ=MONTHLY;BYMONTHDAY=1")), 400, "BYMONTHDAY"],
      ["prices", priced(fixed(1, "FREQ=HOURLY")), 400, "FREQ"],
      [
        "prices",
        priced({ type: "fixed", amount_cents: 1, recurrenceRule: "FREQ=MONTHLY" }),
        400,
        "recurrenceRule",
      ],
      [
        "prices",
        priced(metered("calls", { model: "volume", tiers: [{ up_to: 5, unit_cost_cents: 1 }] })),
        400,
        "up_to",
      ],
      [
        "prices",
        priced(
          metered("calls", {
            model: "volume",
            tiers: [
              { up_to: "x", unit_cost_cents: 1 },
              { up_to: null, unit_cost_cents: 1 },
            ],
          }),
        ),
        400,
        "up_to",
      ],
      ["prices", priced(metered("calls", { model: "package", unit_cost_cents: 1 })), 400, "package_size"],
      ["coupons", { code: "X", percentOff: 101, duration: "once" }, 400, "percentOff"],
      ["coupons", { code: "X", amountOffCents: 1, duration: "once" }, 400, "currency"],
      ["customers", { email: "a@example.com\r\nBcc: b@example.com", name: "A" }, 400, "email"],
      ["customers", { email: "a@example.com", name: "A\u0000B" }, 400, "name"],
      ["customers", { email: "b@example.com", name: "B", userId: "taken" }, 409, "userId"],
      [`customers/${customer.id}/payment-methods`, { gateway: "sandbox", token: "visa" }, 400, "token"],
      ["clock/advance", { to: "2027-03-31" }, 400, '"to"'],
    ]) {
      const reply = await shop.request("POST", `/api/${path}`, body);
      expect([path, reply.status, reply.text]).toEqual([path, status, expect.stringContaining(mentions)]);
      expect(reply.body).toMatchObject({
        error: expect.any(String),
        code: expect.any(String),
        requestId: expect.stringMatching(/^req_/),
      });
    }
    expect(await rowsOf(shop)).toEqual(before);
  });
});

describe("merchants and credentials", () => {
  it("need the admin token to be created", async () => {
    const shop = await openShop({ mode: "sandbox" });
    for (const token of [undefined, "wrong", shop.key]) {
      expect(
        (await call("POST", "/api/merchants", { token, body: { name: "X", mode: "live" } })).status,
      ).toBe(401);
    }
    expect((await call("GET", "/api/subscriptions", { token: env.ADMIN_TOKEN })).status).toBe(401);
  });

  it("keep the sandbox's tools from a live merchant", async () => {
    const shop = await openShop({ mode: "live" });
    const { id } = await shop.customer({ token: null });
    expect((await shop.request("POST", "/api/clock/advance", { to: "2200-01-01" })).status).toBe(403);
    expect(
      (
        await shop.request("POST", `/api/customers/${id}/payment-methods`, {
          gateway: "sandbox",
          token: "ok",
        })
      ).status,
    ).toBe(400);
  });

  it("hold only their own permissions, are stored hashed, and stop when revoked", async () => {
    const shop = await openShop({ mode: "live" });
    const { key } = await shop.post("/api/keys", { name: "Reader", permissions: ["pull.subscriptions"] });
    const statusOf = async (method, path, body) =>
      (await call(method, path, { token: key.secret, body })).status;
    expect([
      await statusOf("GET", "/api/subscriptions"),
      await statusOf("GET", "/api/customers"),
      await statusOf("POST", "/api/tokens", { permissions: ["*"] }),
    ]).toEqual([200, 403, 403]);
    expect(JSON.stringify([await rowsOf(shop), await shop.all("keys")])).not.toContain(key.secret);
    await shop.delete(`/api/keys/${key.id}`);
    expect(await statusOf("GET", "/api/subscriptions")).toBe(401);
  });

  it("let a sandbox's unfrozen clock run on from where it was moved to, and leave tokens to the real one", async () => {
    const shop = await openShop({ mode: "sandbox" });
    const token = await shop.token({ permissions: "*", expiresIn: 600 });
    await shop.advance("2200-01-01");
    await vi.waitFor(
      async () =>
        expect((await call("GET", "/api/merchant", { token })).body.merchant.now).toMatch(
          /^2200-01-01T00:0\d:(?!00)/,
        ),
      30_000,
    );
  });

  it("carry a bookmark for a client that accepts replicas", async () => {
    const shop = await sandboxAt("2027-04-01");
    const written = await shop.request(
      "POST",
      "/api/plans",
      { planName: "New" },
      { "X-D1-Bookmark": "first-unconstrained" },
    );
    const read = await shop.request("GET", "/api/plans", undefined, {
      "X-D1-Bookmark": written.headers.get("x-d1-bookmark"),
    });
    expect(read.body.plans).toEqual([written.body.plan]);
    expect(read.headers.get("x-d1-bookmark") >= written.headers.get("x-d1-bookmark")).toBe(true);
    expect((await shop.request("GET", "/api/plans", undefined, { "X-D1-Bookmark": "nonsense" })).status).toBe(
      400,
    );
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
