import { env } from "cloudflare:workers";
import { beforeAll, describe, expect, test } from "vitest";
import worker from "../../../src";
import { startDates } from "../../../src/billing/checkout/basket";
import { BASKET, expectError, LIST, openCheckout, PUBLIC, SITE } from "../../support/api/checkout";
import { call, midnight, numberOf, openShop, type Shop } from "../../support/shop";
import { payOn, visit } from "../../support/web/hosted";

/** Sends a request to a deployment whose bindings differ. */
async function callWith(bindings, path, { token, body } = {}) {
  const init = {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  };
  const response = await worker.fetch(new Request(`https://billing.test${path}`, init), {
    ...env,
    ...bindings,
  });
  return { status: response.status, body: await response.json() };
}

/** A database that shows `watch` each trip made to it, before making it. */
function watchedDatabase(watch) {
  const wrap = (statement) => {
    const sending = ["all", "first", "raw", "run"].map((name) => [
      name,
      (...args) => {
        watch();
        return statement[name](...args);
      },
    ]);
    return {
      statement,
      bind: (...values) => wrap(statement.bind(...values)),
      ...Object.fromEntries(sending),
    };
  };
  return {
    prepare: (query) => wrap(env.DB.prepare(query)),
    batch(statements) {
      watch();
      return env.DB.batch(statements.map(({ statement }) => statement));
    },
  };
}

describe("creating", () => {
  test("answers with every field of the subscription object", async () => {
    const { shop, option, read } = await openCheckout();
    const debit = await option({
      code: "debit",
      name: "Debit",
      description: "Monthly",
      instructions: "Sign",
      minAmount: 600,
      maxAmount: 1500,
    });
    const metadata = { placement: "footer", campaign: { wave: 2 } };
    const { status, body, headers } = await shop.request("POST", LIST, {
      ...BASKET,
      method: "debit",
      metadata,
    });
    const times = { created_at: "2027-03-10T00:00:00+00:00", updated_at: "2027-03-10T00:00:00+00:00" };
    const [id, anyId] = [numberOf(debit.id), expect.any(Number)];
    const method = {
      id,
      code: "debit",
      position: 3,
      ...times,
      enabled: true,
      translations: {
        en: {
          locale: "en",
          translatable: null,
          id,
          name: "Debit",
          description: "Monthly",
          instructions: "Sign",
        },
      },
      gateway_config: {
        factory_name: "sandbox",
        gateway_name: "sandbox_debit",
        config: { method: "debit", minAmount: 600, maxAmount: 1500 },
        decrypted_config: null,
        id,
      },
      supports_recurring: true,
      _links: { self: { href: "/api/v1/payment-methods/debit" } },
    };
    expect(status).toBe(201);
    expect(body).toEqual({
      id: anyId,
      amount: 1200,
      currency_code: "USD",
      interval: "1 month",
      start_date: "2027-03-15T00:00:00+00:00",
      type: "recurring",
      items: [{ id: anyId, quantity: 1, unit_price: 1200, total: 1200 }],
      purchase_completed_at: null,
      items_total: 1200,
      total: 1200,
      state: "new",
      ...times,
      payments: [{ id: anyId, amount: 1200, currency_code: "USD", state: "new", method, ...times }],
      purchase_state: "new",
      payment_state: "new",
      token_value: expect.stringMatching(/^[\w-]{32}$/),
      method,
      metadata,
    });
    expect(await read(body)).toEqual(body);
    expect(await shop.get(headers.get("location"))).toEqual(body);
    expect(await shop.get(method._links.self.href)).toEqual(method);
    expect([await shop.invoices(), (await shop.mrr()).amount_cents]).toEqual([[], 0]);
  });

  test("in public, it hides the gateway's set-up and always makes a new guest", async () => {
    const { shop, buyInPublic, behind } = await openCheckout();
    const member = await shop.customer({ email: "reader@example.com" });
    const created = await buyInPublic({ email: member.email, name: "A Reader" });
    const read = await visit(created.headers.get("location"));
    expect([created.status, read.status, read.body]).toEqual([201, 200, created.body]);
    expect(created.text).not.toContain("gateway_config");
    const { customerId } = await behind(created.body);
    expect(customerId).not.toBe(member.id);
    expect((await shop.get(`/api/customers/${customerId}`)).customer).toMatchObject({
      email: member.email,
      name: "A Reader",
    });
  });

  test("with no credential, it serves the deployment's default merchant if there is one", async () => {
    const { shop, read } = await openCheckout();
    expectError(await callWith({ DEFAULT_MERCHANT_ID: undefined }, PUBLIC, { body: BASKET }), 401);
    const byDefault = { DEFAULT_MERCHANT_ID: shop.merchant.id };
    expectError(await callWith(byDefault, PUBLIC, { body: BASKET, token: "pk_unknown" }), 401);
    expectError(await callWith(byDefault, LIST, { body: BASKET }), 401);
    const { body } = await callWith(byDefault, PUBLIC, { body: BASKET });
    expect((await read(body)).amount).toBe(1200);
  });

  test.each([
    ["JPY", 50000, 500],
    ["KWD", 525, 5250],
    ["PLN", 500, 500],
  ])("in %s, %i hundredths are %i minor units", async (currency_code, amount, cents) => {
    const { shop, buy, pageFor, read } = await openCheckout();
    const purchase = await buy({ currency_code, amount });
    await payOn(await pageFor(purchase));
    expect([await shop.taken(), await shop.totals()]).toEqual([[cents], [cents]]);
    expect(await read(purchase)).toMatchObject({
      amount,
      total: amount,
      payments: [{ amount, currency_code }],
    });
  });

  test.each([
    ["2027-03-01T23:59:59Z", ["2027-03-01", "2027-03-15", "2027-04-01", "2027-04-15"]],
    ["2027-03-15T12:00:00Z", ["2027-03-15", "2027-04-01", "2027-04-15"]],
    ["2027-01-31T00:00:00Z", ["2027-02-01", "2027-02-15"]],
    ["2027-12-16T00:00:00Z", ["2028-01-01", "2028-01-15"]],
  ])("at %s the start dates are %j", (now, dates) => {
    expect(startDates(Date.parse(now))).toEqual(dates.map((date) => Date.parse(date)));
  });

  test("a repeat under the same Idempotency-Key makes one guest and one subscription", async () => {
    const { shop, buyInPublic } = await openCheckout();
    const key = { "Idempotency-Key": "basket-1" };
    const [first, second] = [await buyInPublic({}, key), await buyInPublic({}, key)];
    expect([second.status, second.body, second.headers.get("idempotent-replayed")]).toEqual([
      201,
      first.body,
      "true",
    ]);
    expectError(await buyInPublic({ amount: 900 }, key), 422);

    // As if the first try had died between its commit and its reply.
    await env.DB.prepare("update idempotency_keys set reply = null, locked_until = 0 where merchant_id = ?")
      .bind(shop.id)
      .run();
    expect((await buyInPublic({}, key)).body).toEqual(first.body);
    expect([(await shop.all("customers")).length, (await shop.get(LIST)).total]).toEqual([1, 1]);
  });
});

describe("bad input", () => {
  let checkout: Awaited<ReturnType<typeof openCheckout>>;
  beforeAll(async () => {
    checkout = await openCheckout();
    await checkout.option({ code: "limited", minAmount: 600, maxAmount: 1500 });
    await checkout.option({ code: "once", supportsRecurring: false });
    await checkout.option({ code: "retired", enabled: false });
    await (await openCheckout()).option({ code: "theirs" });
  });

  test.each([
    [{ amount: undefined }, "amount"],
    [{ amount: 499 }, "amount"],
    [{ amount: -500 }, "amount"],
    [{ amount: 500.5 }, "amount"],
    [{ amount: "500" }, "amount"],
    [{ amount: 1e15 }, "amount"],
    [{ amount: 50050, currency_code: "JPY" }, "amount"],
    [{ amount: 599, method: "limited" }, "amount"],
    [{ amount: 1501, method: "limited" }, "amount"],
    [{ currency_code: undefined }, "currency_code"],
    [{ currency_code: "ABC" }, "currency_code"],
    [{ interval: "2 months" }, "interval"],
    [{ type: undefined }, "type"],
    [{ type: "weekly" }, "type"],
    [{ start_date: undefined }, "start_date"],
    [{ start_date: "2027-03-01" }, "start_date"],
    [{ start_date: "2027-03-16" }, "start_date"],
    [{ start_date: "2027-05-01" }, "start_date"],
    [{ start_date: "2028-03-15" }, "start_date"],
    [{ start_date: "2027-03-15T09:00:00Z" }, "start_date"],
    [{ start_date: "soon" }, "start_date"],
    [{ method: undefined }, "method"],
    [{ method: "theirs" }, "method"],
    [{ method: "retired" }, "method"],
    [{ method: "once" }, "method"],
    [{ metadata: "footer" }, "metadata"],
    [{ metadata: { note: "x".repeat(8000) } }, "metadata"],
    [{ metadata: { note: "a\u0000b" } }, "metadata"],
    [{ email: "nobody" }, "email"],
    [{ name: " " }, "name"],
    [{ amount: 100, method: "theirs", start_date: "2027-03-02" }, "amount method start_date"],
    [{ amount: 1501, currency_code: "ABC", method: "limited" }, "amount currency_code"],
    [{ amount: "many", currency_code: 1, start_date: undefined }, "amount currency_code start_date"],
    [
      { amount: 501, currency_code: "JPY", method: "once", start_date: "2027-03-01" },
      "amount method start_date",
    ],
  ])("case %# is a 400 about $1, and writes nothing", async (changes, fields) => {
    const { shop, buyInPublic } = checkout;
    const children = Object.fromEntries(
      fields.split(" ").map((field) => [field, { errors: expect.arrayContaining([expect.any(String)]) }]),
    );
    const { status, body } = await buyInPublic(changes);
    expect([status, body]).toEqual([400, { code: 400, message: expect.any(String), errors: { children } }]);
    expect(await shop.all("customers")).toEqual([]);
  });

  test("the limits themselves are allowed, and a one-off ignores its schedule", async () => {
    const { buy, option } = await openCheckout("2027-03-15T18:00:00Z");
    await option({ code: "limited", minAmount: 600, maxAmount: 1500, supportsRecurring: false });
    for (const amount of [600, 1500]) {
      const oneOff = await buy({
        amount,
        method: "limited",
        type: "non-recurring",
        interval: "hourly",
        start_date: "never",
      });
      expect(oneOff).toMatchObject({
        amount,
        type: "non-recurring",
        interval: null,
        start_date: null,
        metadata: {},
      });
    }
    const start_date = "2027-03-15T00:00:00+00:00";
    expect(await buy({ amount: 500, start_date })).toMatchObject({ amount: 500, start_date });
  });

  test("every other error has this API's shape too", async () => {
    const { shop } = checkout;
    expectError(await shop.request("POST", LIST, "{"), 400);
    expect((await shop.request("POST", LIST, [])).body.errors).toEqual({
      errors: [expect.any(String)],
      children: {},
    });
    expectError(await shop.request("POST", LIST, { ...BASKET, filler: "x".repeat(1_000_001) }), 413);
    const missing = [
      "/api/v1",
      "/api/v1/orders",
      "/public-api/v2/subscriptions",
      `${LIST}0`,
      `${LIST}sub_1`,
      `${PUBLIC}guess`,
      `${PUBLIC}guess/pay/`,
      "/api/v1/payment-methods/theirs",
    ];
    for (const path of missing) expectError(await shop.request("GET", path), 404);
    const DB = watchedDatabase(() => {
      throw new Error("disk on fire");
    });
    const broken = await callWith({ DB }, LIST, { token: shop.key });
    expectError(broken, 500);
    expect(broken.body.message).not.toContain("fire");
  });
});

describe("the list", () => {
  let shop: Shop;
  const ids = [];
  const to = (page, limit) => ({ href: `${LIST}?page=${page}&limit=${limit}` });
  const idsIn = ({ _embedded }) => _embedded.items.map(({ id }) => id);
  beforeAll(async () => {
    const checkout = await openCheckout();
    shop = checkout.shop;
    for (let count = 0; count < 13; count++) ids.push((await checkout.buy()).id);
    await shop.delete(`${LIST}${ids.splice(4, 1)}`);
  });

  test("comes in HAL pages, oldest first", async () => {
    const first = await shop.get(LIST);
    expect(first).toMatchObject({ page: 1, limit: 10, pages: 2, total: 12 });
    expect(first._links).toEqual({ self: to(1, 10), first: to(1, 10), last: to(2, 10), next: to(2, 10) });
    const second = await shop.get(first._links.next.href);
    expect(second._links).toEqual({
      self: to(2, 10),
      first: to(1, 10),
      last: to(2, 10),
      previous: to(1, 10),
    });
    expect([...idsIn(first), ...idsIn(second)]).toEqual(ids);
    expect(first._embedded.items[0]).toEqual(await shop.get(`${LIST}${ids[0]}`));
    expect(idsIn(await shop.get("/api/v1/subscriptions?limit=5&page=3"))).toEqual(ids.slice(10));
    expect(idsIn(await shop.get(`${LIST}?page=999999999999&limit=250`))).toEqual([]);
  });

  test("is one empty page for a merchant with nothing", async () => {
    const _links = { self: to(1, 10), first: to(1, 10), last: to(1, 10) };
    const empty = { page: 1, limit: 10, pages: 1, total: 0, _links, _embedded: { items: [] } };
    expect(await (await openShop({ mode: "live" })).get(LIST)).toEqual(empty);
  });

  test("falls back to the default for a bad page or limit", async () => {
    for (const bad of ["0", "-1", "1.5", "ten", "", "%00", "9".repeat(30), "1&page=2&limit=3"])
      expect(await shop.get(`${LIST}?page=${bad}&limit=${bad}`), bad).toMatchObject({ page: 1, limit: 10 });
    expect(await shop.get(`${LIST}?limit=100000`)).toMatchObject({ limit: 250, pages: 1 });
    // A parameter that is kept is still refused for a NUL.
    expect((await shop.request("GET", "/api/customers?email=a%00b")).status).toBe(400);
  });

  test("takes one round trip after the key's, however many rows it holds", async () => {
    for (const limit of [1, 12]) {
      let trips = 0;
      const { body } = await callWith({ DB: watchedDatabase(() => trips++) }, `${LIST}?limit=${limit}`, {
        token: shop.key,
      });
      expect([idsIn(body).length, trips]).toEqual([limit, 2]);
    }
  });
});

describe("access", () => {
  test("each private route needs its own permission, and its own merchant", async () => {
    const { shop, buy, behind } = await openCheckout();
    const [purchase, stranger] = [await buy(), await openShop({ mode: "sandbox" })];
    const one = `${LIST}${purchase.id}`;
    const payment = `${one}/payments/${purchase.payments[0].id}`;
    const routes = [
      ["POST", LIST, "create.subscription", 201, 400],
      ["GET", LIST, "pull.subscriptions", 200, 200],
      ["GET", one, "pull.subscriptions", 200, 404],
      ["GET", "/api/v1/payment-methods/", "pull.payment-options", 200, 200],
      ["GET", "/api/v1/payment-methods/card", "pull.payment-options", 200, 404],
      ["PUT", `${payment}/complete`, "update.subscription", 204, 404],
      ["DELETE", `${payment}/cancel`, "update.subscription", 204, 404],
      ["DELETE", one, "delete.subscription", 204, 404],
    ];
    const owner = await shop.token({ customerId: (await behind(purchase)).customerId });
    for (const [method, path, permission, allowed, foreign] of routes) {
      const as = (token) => call(method, path, { token, body: method === "POST" ? BASKET : undefined });
      const others = routes.map((route) => route[2]).filter((name) => name !== permission);
      for (const token of [undefined, "sk_unknown", `${owner}x`]) expectError(await as(token), 401);
      for (const token of [shop.publishableKey, owner, await shop.token({ permissions: others })])
        expectError(await as(token), 403);
      const theirs = await as(stranger.key);
      expect([theirs.status, theirs.body.total ?? 0], path).toEqual([foreign, 0]);
      expect((await as(await shop.token({ permissions: [permission] }))).status, path).toBe(allowed);
    }
  });

  test("the public side answers CORS for the merchant's own sites, and the private side never", async () => {
    const { shop, buyInPublic } = await openCheckout();
    const allowed = ({ headers }) => headers.get("access-control-allow-origin");
    const headers = { Origin: SITE, "Access-Control-Request-Method": "POST" };
    const created = await buyInPublic({}, { Origin: SITE });
    const replies = [
      await call("OPTIONS", PUBLIC, { headers }),
      created,
      await buyInPublic({ amount: 1 }, { Origin: SITE }),
      await visit(`${PUBLIC}${created.body.token_value}`, { Origin: SITE }),
    ];
    expect(replies.map(allowed)).toEqual([SITE, SITE, SITE, SITE]);
    expect(allowed(await buyInPublic({}, { Origin: "https://other.example" }))).toBeNull();
    expect(allowed(await shop.request("GET", LIST, undefined, { Origin: SITE }))).toBeNull();
  });

  test("one address gets 300 public requests a minute with each merchant", async () => {
    const [{ shop, buy, buyInPublic }, other] = [await openCheckout(), await openCheckout()];
    const path = `${PUBLIC}${(await buy()).token_value}`;
    const client = { "CF-Connecting-IP": "203.0.113.7" };
    const spend = () => env.PUBLIC_RATE_LIMIT.limit({ key: `${shop.id} 203.0.113.7` });
    let [served, replies] = [0, []];
    // The allowance is new each minute, which may come round in the middle of this.
    for (
      let round = 0;
      round < 2 && !(replies.length > 0 && replies.every(({ status }) => status === 429));
      round++
    ) {
      while (served < 1000 && (await spend()).success) served++;
      replies = await Promise.all([
        visit(path, client),
        visit(`${path}/pay/`, client),
        buyInPublic({}, client),
      ]);
    }
    expect(served).toBeGreaterThanOrEqual(300);
    for (const reply of replies) {
      expectError(reply, 429);
      expect(reply.headers.get("retry-after")).toBe("60");
    }
    expect((await buyInPublic({}, { "CF-Connecting-IP": "203.0.113.8" })).status).toBe(201);
    expect((await other.buyInPublic({}, client)).status).toBe(201);
    expect((await shop.request("GET", LIST, undefined, client)).status).toBe(200);
  });
});

describe("payment options", () => {
  test("are listed by position, and the public sees only those that are enabled", async () => {
    const { shop, card, option, buy, pageFor } = await openCheckout();
    await option({ code: "wallet", position: 0 });
    const purchase = await buy();
    await shop.advance("2027-03-11");
    const { paymentOption } = await shop.patch(`/api/payment-options/${card.id}`, {
      enabled: false,
      maxAmount: 9000,
    });
    expect(paymentOption).toEqual({
      ...card,
      enabled: false,
      maxAmount: 9000,
      updatedAt: midnight("2027-03-11"),
    });
    expect(await shop.get(`/api/payment-options/${card.id}`)).toEqual({ paymentOption });
    expect((await shop.all("payment-options")).map(({ code }) => code)).toEqual([
      "card",
      "transfer",
      "wallet",
    ]);

    const codes = ({ _embedded }) => _embedded.items.map(({ code }) => code);
    expect(codes(await shop.get("/api/v1/payment-methods/"))).toEqual(["wallet", "card", "transfer"]);
    expect(codes(await shop.get("/api/v1/payment-methods/?limit=2&page=2"))).toEqual(["transfer"]);
    const inPublic = (path) =>
      call("GET", `/public-api/v1/payment-methods/${path}`, { token: shop.publishableKey });
    const offered = await inPublic("");
    expect(codes(offered.body)).toEqual(["wallet", "transfer"]);
    expect(offered.text).not.toContain("gateway_config");
    expectError(await inPublic("card"), 404);

    await payOn(await pageFor(purchase));
    expect(await shop.taken()).toEqual([1200]);
  });

  test("bad ones are refused by field", async () => {
    const { shop, card } = await openCheckout();
    const good = { code: "new", gateway: "sandbox", name: "New", supportsRecurring: true };
    const refusal = ({ status, body }) => [status, body.details[0].field];
    const create = async (changes, by = shop) =>
      refusal(await by.request("POST", "/api/payment-options", { ...good, ...changes }));
    expect(await create({ code: "card" })).toEqual([409, "code"]);
    expect(await create({ code: "a/b" })).toEqual([400, "code"]);
    expect(await create({ gateway: "cash" })).toEqual([400, "gateway"]);
    expect(await create({ supportsRecurring: undefined })).toEqual([400, "supportsRecurring"]);
    expect(await create({ minAmount: 900, maxAmount: 800 })).toEqual([400, "maxAmount"]);
    const live = await openShop({ mode: "live" });
    expect(await create({}, live)).toEqual([400, "gateway"]);

    const path = `/api/payment-options/${card.id}`;
    await shop.patch(path, { maxAmount: 800 });
    expect(refusal(await shop.request("PATCH", path, { minAmount: 900 }))).toEqual([400, "maxAmount"]);
    expect((await live.request("PATCH", path, { name: "Mine" })).status).toBe(404);
  });
});
