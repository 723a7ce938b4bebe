import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, it, vi } from "vitest";
import { monthly } from "../../support/prices";
import { call, openShop, sandboxAt } from "../../support/shop";
import { openSite } from "../../support/site";

const seconds = () => Math.floor(Date.now() / 1000);

async function newKey(alg = "ES256") {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  const kid = crypto.randomUUID();
  return { alg, kid, privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}

const keySet = (...keys) => ({ body: JSON.stringify({ keys: keys.map(({ jwk }) => jwk) }) });

/** An identity provider, with an issuer of its own and its key set on loopback. */
async function newProvider(alg) {
  const key = await newKey(alg);
  const site = await openSite(keySet(key));
  const jwks = { url: site.url, issuer: `https://${crypto.randomUUID()}.example.com/`, audience: "billing" };
  const claimsOf = (claims) => ({
    iss: jwks.issuer,
    aud: jwks.audience,
    sub: "ada",
    exp: seconds() + 7200,
    ...claims,
  });
  const sign = (claims, { alg, kid, privateKey } = key) =>
    new SignJWT(claimsOf(claims)).setProtectedHeader({ alg, kid }).sign(privateKey);
  return { key, site, jwks, claimsOf, sign };
}

/** A shop that trusts the provider, where the user "ada" has a subscription. */
async function shopTrusting(jwks) {
  const shop = await sandboxAt("2020-01-01");
  await shop.patch("/api/merchant", { jwks });
  const price = await shop.price(monthly(900));
  return { shop, price, subscription: await shop.subscribe(price, { customer: { userId: "ada" } }) };
}

const own = (token) => call("GET", "/v1/subscriptions", { token });
const seenBy = async (token) => (await own(token)).body.map(({ id }) => id);

/** Moves the real clock on, for the Worker as well: it shares this isolate. */
function wait(milliseconds) {
  const now = Date.now;
  const later = now() + milliseconds;
  vi.spyOn(Date, "now").mockReturnValue(later);
}

describe("a token from the merchant's identity provider", () => {
  it.each(["RS256", "PS256", "ES256", "EdDSA"])(
    "signed with %s shows a customer their own records",
    async (alg) => {
      const { jwks, sign } = await newProvider(alg);
      const { shop, price, subscription } = await shopTrusting(jwks);
      await shop.subscribe(price, { customer: { userId: "bob" } });
      expect(await seenBy(await sign())).toEqual([subscription.id]);
      expect((await call("GET", "/api/customers", { token: await sign() })).status).toBe(403);
    },
  );

  it("is staff with permissions, and holds only those", async () => {
    const { jwks, sign } = await newProvider();
    const { shop, subscription } = await shopTrusting(jwks);
    const token = await sign({ sub: "grace", permissions: ["update.subscription"] });
    const path = `/api/subscriptions/${subscription.id}`;
    expect((await call("POST", `${path}/change`, { token, body: { quantity: 2, when: "now" } })).status).toBe(
      200,
    );
    expect(JSON.stringify((await shop.get(`${path}/versions`)).versions[1])).toContain("grace");
    expect((await call("GET", "/api/invoices", { token })).status).toBe(403);
    expect(await seenBy(await sign({ permissions: [] }))).toEqual([subscription.id]);
    expect((await call("GET", "/api/invoices", { token: await sign({ sub: "nobody" }) })).body.code).toBe(
      "unknown_customer",
    );
  });

  it("is refused unless it is signed by the provider, for this audience, and in date", async () => {
    const { jwks, key, sign, claimsOf } = await newProvider();
    const { shop } = await shopTrusting(jwks);
    const tokens = {
      "another issuer": await sign({ iss: "https://other.example.com/" }),
      "another audience": await sign({ aud: "other" }),
      "no audience": await sign({ aud: undefined }),
      expired: await sign({ exp: seconds() - 60 }),
      "no expiry": await sign({ exp: undefined }),
      "not yet valid": await sign({ nbf: seconds() + 600 }),
      "no subject": await sign({ sub: undefined }),
      "permissions that are no list": await sign({ permissions: { all: true } }),
      "another key under the same id": await sign({}, { ...(await newKey()), kid: key.kid }),
      "a shared secret": await sign(
        {},
        { alg: "HS256", kid: key.kid, privateKey: new TextEncoder().encode(JSON.stringify(key.jwk)) },
      ),
      unsigned: new UnsecuredJWT(claimsOf()).encode(),
      "not a token": "a.b.c",
    };
    for (const [fault, token] of Object.entries(tokens)) expect((await own(token)).status, fault).toBe(401);
    expect((await own(await sign())).status).toBe(200);
    await shop.patch("/api/merchant", { jwks: null });
    expect((await own(await sign())).status).toBe(401);
  });

  it("cannot be drawn to another merchant, who cannot shut the first out either", async () => {
    const { jwks, sign } = await newProvider();
    const rival = await shopTrusting(null);
    const { shop, subscription } = await shopTrusting(jwks);
    const claim = async (audience) =>
      (await rival.shop.request("PATCH", "/api/merchant", { jwks: { ...jwks, audience } })).status;
    expect(await claim("billing")).toBe(409);
    expect((await rival.shop.get("/api/merchant")).merchant.jwks).toBeNull();
    expect(await claim("profile")).toBe(200);
    await shop.patch("/api/merchant", { jwks });
    expect(await seenBy(await sign({ aud: ["profile", "billing"] }))).toEqual([subscription.id]);

    // An audience that ends in the merchant's id is its own, whoever came first.
    const audience = `billing:${shop.merchant.id}`;
    expect(await claim(audience)).toBe(400);
    await shop.patch("/api/merchant", { jwks: { ...jwks, audience } });
    expect(await seenBy(await sign({ aud: ["profile", audience] }))).toEqual([subscription.id]);
    expect(await seenBy(await sign({ aud: "profile" }))).toEqual([rival.subscription.id]);
  });
});

describe("the provider's key set", () => {
  it("is fetched once, and again for a new key but not for every unknown one", async () => {
    const { jwks, key, site, sign } = await newProvider();
    await shopTrusting(jwks);
    const next = await newKey();
    wait(0);
    for (const signer of [key, key, next, next])
      expect((await own(await sign({}, signer))).status).toBe(signer === key ? 200 : 401);
    expect(await site.answer(keySet(next))).toHaveLength(1);
    wait(6000);
    expect((await own(await sign({}, next))).status).toBe(200);
    expect((await own(await sign({}, key))).status).toBe(401);
    expect(await site.received()).toHaveLength(2);
  });

  it("outlasts an outage by up to an hour, after which the answer is 503 and not 401", async () => {
    const { jwks, site, sign } = await newProvider();
    await shopTrusting(jwks);
    const token = await sign();
    expect((await own(token)).status).toBe(200);
    await site.answer({ status: 500 });
    wait(11 * 60_000);
    expect((await own(token)).status).toBe(200);
    expect(await site.received()).toHaveLength(2);
    wait(50 * 60_000);
    expect((await own(token)).status).toBe(503);
  });

  it("is not taken from a redirect, an oversized reply or one that is no key set", async () => {
    const { jwks, key, site, sign } = await newProvider();
    const { shop } = await shopTrusting(jwks);
    const padded = { body: keySet(key).body + " ".repeat(100_000) };
    for (const reply of [
      { status: 302, headers: { location: site.url } },
      padded,
      { body: "<html>" },
      { body: "{}" },
    ]) {
      await shop.patch("/api/merchant", { jwks: { ...jwks, url: (await openSite(reply)).url } });
      expect((await call("GET", "/api/invoices", { token: await sign() })).body.code).toBe(
        "jwks_unavailable",
      );
    }
    expect(await site.received()).toEqual([]);
  });

  it("may be on loopback only for a sandbox", async () => {
    const { jwks } = await newProvider();
    const reply = await (await openShop({ mode: "live" })).request("PATCH", "/api/merchant", { jwks });
    expect([reply.status, reply.body.details[0].field]).toEqual([400, "jwks.url"]);
  });
});
