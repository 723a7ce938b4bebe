import { env } from "cloudflare:workers";
import { describe, expect, test, vi } from "vitest";
import { apiBase } from "../../../src/api/merchant/routes/payments/gateways";
import { monthly } from "../../support/prices";
import { connected, credentialsOf, newKey, openAccount, PROVIDERS, STAND_INS } from "../../support/providers";
import { call, openShop, sandboxAt } from "../../support/shop";

const refusal = (status, field, words = "") => ({
  status,
  body: { error: expect.stringContaining(words), details: [{ field }] },
});

test("a provider call that names no apiBase goes to the stand-ins, on loopback", () => {
  expect(STAND_INS).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect([env.STRIPE_API_BASE, env.MOLLIE_API_BASE]).toEqual([STAND_INS, STAND_INS]);
});

test("an apiBase is on loopback or public https", () => {
  const urls = [
    "http://127.0.0.1:4010",
    "https://mock.example.com/v1",
    "http://10.0.0.7",
    "https://db.internal",
  ];
  expect(urls.map((url) => apiBase.safeParse(url).success)).toEqual([true, true, false, false]);
});

describe.each(PROVIDERS)("connecting %s", (type) => {
  test("shows the account and the webhook's address, and lists and reads the same", async () => {
    const { shop, account, gateway } = await connected(type);
    expect(gateway).toMatchObject({
      ...{ type, mode: "test", account: account.id, hint: account.key.slice(-4), webhooksReady: true },
      webhookUrl: expect.stringContaining(
        `https://billing.test/api/gateway-webhooks/${shop.merchant.id}/${type}/`,
      ),
      verifiedAt: "2027-03-01T00:00:00Z",
    });
    expect(await shop.all("gateways")).toEqual([gateway]);
    expect(await shop.get(`/api/gateways/${gateway.id}`)).toEqual({ gateway });
    expect(await shop.request("POST", "/api/gateways", await credentialsOf(account))).toMatchObject(
      refusal(409, "type"),
    );
  });

  test("keeps secrets out of the database, replies and logs, even when the provider quotes them", async () => {
    const logs = [vi.spyOn(console, "log"), vi.spyOn(console, "error")];
    const at = await connected(type);
    await at.account.fail("charge", ...Array(9).fill("503"));
    await at.subscribe(900);
    const payments = await at.shop.all("payments");
    expect(payments[0].message).toContain("No server is free for [secret]");
    const { results } = await env.DB.prepare("select * from gateways where merchant_id = ?")
      .bind(at.shop.id)
      .all();
    const seen = JSON.stringify([at.gateway, payments, results, logs.map(({ mock }) => mock.calls)]);
    const { type: _, ...secrets } = await credentialsOf(at.account);
    for (const secret of Object.values(secrets)) expect(seen).not.toContain(secret);
    vi.restoreAllMocks();
  });

  test("refuses wrong credentials, says so, and stores nothing", async () => {
    const shop = await sandboxAt("2027-03-01");
    const wrong = newKey(type);
    const tries = [
      [{ secretKey: wrong }, "secretKey", "rejected the credentials"],
      [{ apiKey: wrong, apiBase: STAND_INS }, "apiKey", "rejected the credentials"],
      [{ apiKey: "pk_test_123" }, "apiKey", "credentials"],
      [{ apiKey: `${wrong}\r\nX: 1` }, "apiKey", "credentials"],
      [{ apiKey: newKey(type, "live") }, "apiKey", "A sandbox may not use a live"],
      [{}, { stripe: "secretKey", mollie: "apiKey" }[type], "is required"],
      [{ apiKey: wrong, apiBase: "not a url" }, "apiBase"],
      [{ apiKey: wrong, webhookSecret: "hunter2" }, "webhookSecret"],
    ];
    for (const [body, field, words] of tries) {
      const reply = await shop.request("POST", "/api/gateways", { type, ...body });
      expect(reply).toMatchObject(refusal(400, field, words));
      expect(reply.text).not.toContain(wrong);
    }
    expect(await shop.all("gateways")).toEqual([]);
  });

  test("refuses a live merchant a test key, which would pay invoices with no money", async () => {
    const shop = await openShop({ mode: "live" });
    const body = { type, apiKey: (await openAccount(type)).key };
    const refused = refusal(400, "apiKey", "may not use a test");
    expect(await shop.request("POST", "/api/gateways", body)).toMatchObject(refused);
    const { gateway } = await connected(type, { shop, account: await openAccount(type, "live") });
    expect(await shop.request("PATCH", `/api/gateways/${gateway.id}`, body)).toMatchObject(refused);
  });

  test("takes an apiBase from a sandbox only, with or without the version", async () => {
    const account = await openAccount(type);
    const body = {
      type,
      secretKey: account.key,
      apiBase: `${STAND_INS}/${{ stripe: "v1", mollie: "v2" }[type]}/`,
    };
    const [live, sandbox] = [await openShop({ mode: "live" }), await sandboxAt("2027-03-01")];
    expect(await live.request("POST", "/api/gateways", body)).toMatchObject(refusal(400, "apiBase"));
    const { gateway } = await sandbox.post("/api/gateways", body);
    expect(gateway).toMatchObject({ apiBase: STAND_INS, account: account.id });
    const moved = await sandbox.request("PATCH", `/api/gateways/${gateway.id}`, {
      apiBase: `${STAND_INS}/elsewhere`,
    });
    expect(moved).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining("A new apiBase needs the") },
    });
  });

  test("during an outage stores the key, and shows that it is untried", async () => {
    const account = await openAccount(type);
    await account.fail("account", "request_lost");
    expect((await connected(type, { account })).gateway).toMatchObject({ verifiedAt: null, account: null });
  });

  test("a key for another account cannot replace the old one", async () => {
    const at = await connected(type);
    const path = `/api/gateways/${at.gateway.id}`;
    const other = await openAccount(type);
    expect(await at.shop.request("PATCH", path, { apiKey: other.key })).toMatchObject(
      refusal(409, "apiKey", "another"),
    );
    await other.fail("account", "request_lost");
    expect((await at.shop.request("PATCH", path, { apiKey: other.key })).status).toBe(503);
    expect(await at.shop.get(path)).toEqual({ gateway: at.gateway });
  });

  test("after a disconnection, an unknown payment waits, and is found again on reconnecting", async () => {
    const at = await connected(type);
    const { shop, account, gateway } = at;
    await account.fail("charge", "reply_lost", "request_lost", "request_lost");
    await account.fail("search", "request_lost", "request_lost");
    await at.subscribe(6400);
    expect((await shop.request("DELETE", `/api/gateways/${gateway.id}`)).status).toBe(409);
    await shop.delete(`/api/gateways/${gateway.id}?force=true`);
    expect(await shop.all("gateways")).toEqual([]);
    expect((await at.post((await account.webhooks())[0])).status).toBe(404);
    await Promise.all([shop.advance("2027-03-05"), account.age(96)]);
    expect(await at.statuses("payments")).toEqual(["unknown"]);

    expect((await connected(type, { shop, account })).gateway.webhookUrl).toBe(gateway.webhookUrl);
    await shop.advance("2027-03-06");
    expect(await at.statuses("payments")).toEqual(["succeeded"]);
    expect(await at.taken()).toEqual([6400]);
  });
});

test("gateways are for holders of *, and for their own merchant", async () => {
  const { shop, gateway } = await connected("mollie");
  const token = await shop.token({ permissions: ["pull.payments"] });
  const other = await sandboxAt("2027-03-01");
  const one = `/api/gateways/${gateway.id}`;
  for (const method of ["GET", "POST"])
    expect((await call(method, "/api/gateways", { token })).status).toBe(403);
  for (const method of ["GET", "PATCH", "DELETE"]) {
    expect((await call(method, one, { token })).status).toBe(403);
    expect((await other.request(method, one)).status).toBe(404);
  }
  expect((await call("POST", `${new URL(gateway.webhookUrl).pathname}x`, { body: "id=tr_1" })).status).toBe(
    404,
  );
});

test("connecting Stripe makes its webhook endpoint, which goes when the merchant brings their own or disconnects", async () => {
  const [shop, account] = [await sandboxAt("2027-03-01"), await openAccount("stripe")];
  const connect = async () =>
    (await shop.post("/api/gateways", { type: "stripe", secretKey: account.key })).gateway;
  const { id, webhookUrl, webhooksReady } = await connect();
  expect([webhooksReady, await account.endpoints()]).toMatchObject([true, [{ url: webhookUrl }]]);
  await shop.delete(`/api/gateways/${id}`);
  expect(await account.endpoints()).toEqual([]);

  await connect();
  await shop.patch(`/api/gateways/${id}`, { secretKey: account.key });
  expect(await account.endpoints()).toHaveLength(1);
  await shop.patch(`/api/gateways/${id}`, { webhookSecret: "whsec_theirs" });
  expect(await account.endpoints()).toEqual([]);
});

test("Stripe's webhook secret is given by hand if the key may not make an endpoint", async () => {
  const at = await connected("stripe");
  await at.shop.delete(`/api/gateways/${at.gateway.id}`);
  await at.account.fail("endpoint", "403");
  const { gateway } = await at.shop.post("/api/gateways", { type: "stripe", secretKey: at.account.key });
  const ping = await at.account.sign({ type: "ping" });
  expect([gateway.webhooksReady, (await at.post(ping)).status]).toEqual([false, 400]);
  const patched = await at.shop.patch(`/api/gateways/${gateway.id}`, {
    webhookSecret: await at.account.secret(),
  });
  expect([patched.gateway.webhooksReady, (await at.post(ping)).status]).toEqual([true, 200]);
});

test("the free plan creates the Stripe customer once, and works while Stripe is down", async () => {
  const { shop, account } = await connected("stripe");
  const { planId } = await shop.price(monthly(0), { currency: "EUR" });
  await shop.post("/api/pricing-tables", { name: "Plans", planIds: [planId] });
  const signUp = (userId) =>
    shop.request("POST", "/api/subscriptions/create-free-subscription", {
      userId,
      customerEmail: `${userId}@example.com`,
      customerName: userId,
    });
  const replies = await Promise.all([signUp("ada"), signUp("ada")]);
  expect(replies.map(({ status }) => status).toSorted()).toEqual([201, 409]);
  await account.fail("customer", "503");
  expect((await signUp("bob")).status).toBe(201);
  expect((await account.books()).customers).toMatchObject([{ email: "ada@example.com", name: "ada" }]);
});
