import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeAll, describe, expect, it } from "vitest";
import { apis } from "../../../src/api";
import { app } from "../../../src/app";
import { sign } from "../../../src/tokens";
import { supporterOf } from "../../support/api/pledges";
import { rowsOf } from "../../support/d1";
import { monthly } from "../../support/prices";
import { numberOf, sandboxAt } from "../../support/shop";
import { openSite } from "../../support/site";

const routes = apis.flatMap((api) =>
  api.routes.map((route) => ({ ...route, api, name: `${route.method.toUpperCase()} ${route.path}` })),
);
const permissions = [...new Set(routes.flatMap(({ access }) => access.permission ?? []))];
const namesOf = (some) => some.map(({ name }) => name);

describe("what the routes declare", () => {
  const guardedBy = (access) => routes.filter((route) => route.access === access);

  it("lets a customer into self-service and pledges alone", () => {
    expect(guardedBy("customer")).toEqual(routes.filter(({ path }) => path.startsWith("/v1/")));
    expect(namesOf(routes.filter(({ access }) => access.orCustomer)).sort()).toEqual([
      "DELETE /subscriptions/{id}",
      "GET /subscriptions/{id}",
      "GET /users/{username}/subscriptions",
      "POST /subscriptions",
      "PUT /subscriptions/{id}",
    ]);
  });

  it("lets the public into the public checkout, and gateways into their webhooks", () => {
    const unguarded = [...guardedBy("publishable"), ...guardedBy("open")];
    expect(
      namesOf(unguarded.filter(({ path }) => !/^\/(public-api|api\/gateway-webhooks)\//.test(path))),
    ).toEqual([]);
    expect(namesOf(guardedBy("admin"))).toEqual([
      "POST /api/merchants",
      ...namesOf(routes.filter(({ path }) => path.startsWith("/api/admin/"))),
    ]);
  });

  it("keeps keys, tokens, gateways, webhooks and settings for holders of *", () => {
    const sensitive = routes.filter(({ path }) =>
      /^\/api\/(keys|tokens|gateways|webhook-\w+|merchant)(\/|$)/.test(path),
    );
    expect(sensitive.length).toBeGreaterThan(10);
    expect(namesOf(sensitive.filter(({ access }) => access.permission !== "*"))).toEqual([]);
  });

  it("never lets a permission to read make a write", () => {
    const writes = routes.filter(({ method }) => method !== "get");
    expect(namesOf(writes.filter(({ access }) => /^(pull|list)\./.test(access.permission)))).toEqual([]);
  });

  it.each([
    [
      "pull",
      [
        "GET /api/subscriptions",
        "GET /api/v1/subscriptions",
        "GET /ecommerce/subscriptions",
        "GET /subscriptions",
      ],
    ],
    [
      "create",
      [
        "POST /api/subscriptions",
        "POST /api/v1/subscriptions",
        "PUT /ecommerce/subscription",
        "POST /subscriptions",
      ],
    ],
    [
      "update",
      ["PATCH /api/subscriptions/{id}", "PATCH /ecommerce/subscription/{id}", "PUT /subscriptions/{id}"],
    ],
    [
      "delete",
      ["/api/subscriptions", "/api/v1/subscriptions", "/ecommerce/subscription", "/subscriptions"].map(
        (path) => `DELETE ${path}/{id}`,
      ),
    ],
  ])("has one permission to %s a subscription in every API", (verb, names) => {
    const asked = names.map((name) => routes.find((route) => route.name === name)?.access.permission);
    expect(asked).toEqual(names.map(() => (verb === "pull" ? "pull.subscriptions" : `${verb}.subscription`)));
  });
});

describe("every route against every caller", () => {
  /** In the names of the home merchant's records, so that a leak shows. */
  const MARK = "Quillfeather";
  const NOBODY = [
    "no credential",
    "an expired token",
    "a wrongly signed token",
    "a token for something else",
  ];
  const OUTSIDERS = ["another merchant's key", "another merchant's customer"];
  const CUSTOMERS = ["the owner", "another customer", "another merchant's customer"];

  let shop, owner, price, addOn, feature, records, credentials;
  const staff = (held, signing = env, seconds = 600, audience = "api") =>
    sign(signing, audience, { merchantId: shop.id, permissions: held }, seconds);

  const subscribe = () =>
    shop.subscribe(price, {
      customerId: owner.customerId,
      allowMultiple: true,
      note: MARK,
      addOns: [{ priceId: addOn.id }],
    });

  beforeAll(async () => {
    shop = await sandboxAt("2027-03-01");
    const rival = await sandboxAt("2027-03-01");
    owner = await supporterOf(shop, { name: MARK, username: MARK });
    const make = async (path, body) => Object.values(await shop.post(`/api/${path}`, body))[0];
    feature = await make("features", { slug: "seats", displayName: MARK, featureType: "boolean" });
    price = await shop.price(monthly(2500), {
      planName: MARK,
      features: [{ featureId: feature.id, featureValue: "true" }],
    });
    addOn = await shop.price(monthly(500));
    const subscription = await subscribe();
    const [invoice] = await shop.invoices();
    const spare = await shop.price(monthly(100));
    const { url } = await openSite();
    await make("coupons", { code: "WELCOME", percentOff: 5, duration: "once" });
    // By the word before a path's parameter. Those that a route may remove are spares.
    records = {
      subscription,
      customers: owner.customerId,
      customer: owner.customerId,
      entitlements: owner.customerId,
      users: owner.username,
      feature: feature.slug,
      invoices: invoice.id,
      payments: (await shop.all("payments"))[0].id,
      plans: spare.planId,
      prices: spare.id,
      "payment-methods": (await shop.method(owner.customerId, "ok")).id,
    };
    for (const [path, body] of Object.entries({
      features: { slug: "spare", displayName: MARK, featureType: "boolean" },
      keys: { name: MARK },
      coupons: { code: MARK, percentOff: 10, duration: "once" },
      campaigns: { title: MARK },
      orders: { customerId: owner.customerId, reference: MARK },
      "credit-notes": { invoiceId: invoice.id, amountCents: 100, description: MARK },
      "tax-rates": { name: MARK, country: "NL", percent: 21 },
      "pricing-tables": { name: MARK, planIds: [price.planId] },
      "payment-options": { code: "card", gateway: "sandbox", name: MARK, supportsRecurring: true },
      "webhook-endpoints": { url, description: MARK, types: ["payment.charged_back"] },
    }))
      records[path] = (await make(path, body)).id;
    credentials = {
      "no credential": undefined,
      "an expired token": await staff(["*"], env, -60),
      "a wrongly signed token": await staff(["*"], { TOKEN_SECRET: crypto.randomUUID() }),
      "a token for something else": await staff(["*"], env, 600, "console"),
      "a publishable key": shop.publishableKey,
      "another merchant's key": rival.key,
      "another merchant's customer": (await supporterOf(rival)).token,
      "another customer": (await supporterOf(shop)).token,
      "the owner": owner.token,
    };
  });

  /** The route's path with real records of the owner's in it. `real` is false if one of them has no sample. */
  function targetOf({ path, api }, subscription) {
    const prefixed = api.name === "Merchant" || api.name === "Self-service";
    let real = true;
    const url = path.replace(/([\w-]+)\/\{(\w+)\}/g, (_, word, name) => {
      const isSubscription = name === "id" && /^subscription|overrides?$/.test(word);
      const id =
        name === "code"
          ? "card"
          : isSubscription
            ? subscription.id
            : word === "items"
              ? subscription.items[1].id
              : records[word];
      real &&= id !== undefined;
      return `${word}/${prefixed || !/_\d+$/.test(id) ? (id ?? 1) : numberOf(id)}`;
    });
    return { url: url.replace(/\{\w+\}/g, "1"), real };
  }

  /** A route about a record gets a body that is valid, so that only the record can be why it is refused. */
  function bodyOf({ body, path, name }, subscription) {
    if (name === "POST /subscriptions")
      return { subscription: { amount: 100, period: "monthly", user_id: owner.userId } };
    if (!body || !path.includes("{")) return body && {};
    const bodies = [
      {},
      { when: "period_end", quantity: 2 },
      { priceId: addOn.id },
      { code: "WELCOME" },
      { featureIds: [feature.id] },
      { gateway: "sandbox", token: "ok" },
      { items: [subscription.items[1].id] },
      { subscription: { notify_on_renewal: false } },
    ];
    return bodies.find((candidate) => body.safeParse(candidate).success) ?? {};
  }

  /** The statuses that must refuse this caller, or null if they are let in. */
  function refusalOf({ access, path, api, name }, caller) {
    if (access === "open") return [400, 404];
    if (access === "admin" || NOBODY.includes(caller)) return [401];
    const asCustomer = CUSTOMERS.includes(caller) && (access === "customer" || access.orCustomer);
    const asMerchant =
      access.permission && ["another merchant's key", "staff with the permission"].includes(caller);
    if (!asCustomer && !asMerchant && access !== "publishable") return [403];
    if (access === "publishable" || !(path.includes("{") || name === "POST /subscriptions")) return null;
    if (caller === "another customer") return api.name === "Pledges" ? [403] : [404];
    if (caller === "another merchant's customer" && name === "POST /subscriptions") return [403];
    return OUTSIDERS.includes(caller) ? [404] : null;
  }

  /** The shop's rows, but for the outbox's place in the events, which moves on in the background. */
  async function stored() {
    const { destinations, ...tables } = await rowsOf(shop);
    return { ...tables, destinations: destinations.map(({ cursor: _cursor, ...row }) => row) };
  }

  // Removals go last, so that the records are still there for the rest.
  const inOrder = routes.toSorted((a, b) => (a.method === "delete") - (b.method === "delete"));

  it.each(inOrder.map((route) => [route.name, route]))("%s", async (_, route) => {
    const { method, path, access, api } = route;
    const endsOne = method === "delete" && /subscriptions?\/\{id\}$/.test(path);
    const subscription = endsOne || access === "customer" ? await subscribe() : records.subscription;
    const { url, real } = targetOf(route, subscription);
    const body = bodyOf(route, subscription);
    const callers = Object.entries({
      ...credentials,
      "staff without the permission": await staff(
        permissions.filter((name) => name !== "*" && name !== access.permission),
      ),
      "staff with the permission": await staff([access.permission ?? "*"]),
    }).map(([caller, token]) => ({ caller, token, refusal: refusalOf(route, caller) }));

    // Straight to the app, since the test runner's own entry point gets slower with every request.
    const send = async (token) => {
      const headers = {
        "Content-Type": "application/json",
        ...(token && { Authorization: `Bearer ${token}` }),
      };
      const request = { method: method.toUpperCase(), headers, body: body && JSON.stringify(body) };
      const response = await app.request(
        `https://billing.test${url}`,
        request,
        env,
        createExecutionContext(),
      );
      return { status: response.status, text: new TextDecoder().decode(await response.arrayBuffer()) };
    };

    const before = method !== "get" && (await stored());
    for (const { caller, token, refusal } of callers.filter(({ refusal }) => refusal)) {
      const { status, text } = await send(token);
      expect(refusal, `${caller}: ${text}`).toContain(status);
      expect(api.errorSchema.safeParse(JSON.parse(text)).success, `${caller}: ${text}`).toBe(true);
      expect(text, caller).not.toContain(MARK);
    }
    if (before) expect(await stored()).toEqual(before);

    let gone = false;
    for (const { caller, token } of callers.filter(({ refusal }) => !refusal)) {
      const { status, text } = await send(token);
      const outside = OUTSIDERS.includes(caller);
      // A 404 here would mean that the refusals above proved nothing.
      const barred = real && !outside && !gone ? [401, 403, 404, 500] : [401, 403, 500];
      expect(barred, `${caller}: ${text}`).not.toContain(status);
      if (outside || (caller === "another customer" && access !== "publishable"))
        expect(text, caller).not.toContain(MARK);
      gone = method === "delete";
    }
  });
});
