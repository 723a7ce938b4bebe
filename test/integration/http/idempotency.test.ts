import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { ADA, keyed, run } from "../../support/api/idempotency";
import { interceptOnce } from "../../support/d1";
import { tapD1 } from "../../support/d1-tap";
import { monthly } from "../../support/prices";
import { credentialsOf, openAccount } from "../../support/providers";
import { numberOf, Shop, sandboxAt } from "../../support/shop";
import { openSite } from "../../support/site";

/** The points at which a request dies: each is the last call of its that D1 sees, and whose answer is lost. */
const FIRST_COMMIT = /insert into "receipts"/;

const GATEWAY_CALL = /insert into "sandbox_transfers"/;

/** Sends a request that dies at that call, and then lets the minute of its lock pass. */
async function crash(request, lastCall = FIRST_COMMIT) {
  let dead = false;
  const untap = tapD1(env.DB, async (statements, send) => {
    const results = dead ? null : await send();
    dead ||= statements.some(({ sql }) => lastCall.test(sql));
    if (dead) throw new Error("The Worker has died");
    return results;
  });
  await request().finally(untap);
  expect(dead).toBe(true);
  expect((await request()).status).toBe(409);
  await run("update idempotency_keys set locked_until = locked_until - 60000");
}

async function signup(details = {}, token = "ok") {
  const shop = await sandboxAt("2027-04-01");
  const [price, customer] = [await shop.price(monthly(3000)), await shop.customer({ token })];
  const body = { customerId: customer.id, planId: price.planId, effectivePriceId: price.id, ...details };
  return { shop, price, customer, create: keyed(shop.key, "POST", "/api/subscriptions", body) };
}

describe("an Idempotency-Key", () => {
  it("replays the first reply, a refusal too, and does the work once", async () => {
    for (const [token, status] of [
      ["ok", 201],
      ["decline", 402],
    ]) {
      const { shop, create } = await signup({ allowMultiple: true }, token);
      const [first, second] = [await create(), await create()];
      expect([first.status, second.status, second.text]).toEqual([status, status, first.text]);
      expect([first, second].map(({ headers }) => headers.get("idempotent-replayed"))).toEqual([
        null,
        "true",
      ]);
      expect(await shop.all("sandbox/charges")).toHaveLength(1);
    }
  });

  it("gets 422 with another body or route, and 400 if it is too long", async () => {
    const shop = await sandboxAt("2027-04-01");
    const send = async (path, body, key) => (await keyed(shop.key, "POST", path, body, key)()).status;
    expect(await send("/api/customers", ADA, "one")).toBe(201);
    expect(await send("/api/customers/", ADA, '"one"')).toBe(201);
    expect(await send("/api/customers", { ...ADA, name: "Bob" }, "one")).toBe(422);
    expect(await send("/api/keys", ADA, "one")).toBe(422);
    expect(await send("/api/customers", ADA, "k".repeat(256))).toBe(400);
    expect(await shop.all("customers")).toHaveLength(1);
  });

  it("gets 409 while the first is running", async () => {
    const { shop, create } = await signup({ allowMultiple: true });
    let second: Awaited<ReturnType<typeof create>>;
    interceptOnce(FIRST_COMMIT, async (send) => {
      second = await create();
      return send();
    });
    expect([(await create()).status, second.status, second.body.code]).toEqual([
      201,
      409,
      "idempotency_key_in_use",
    ]);
    expect(await shop.taken()).toEqual([3000]);
  });

  it("makes one record out of twenty requests at once", async () => {
    const shop = await sandboxAt("2027-04-01");
    const replies = await Promise.all(
      Array.from({ length: 20 }, keyed(shop.key, "POST", "/api/customers", ADA)),
    );
    expect(replies.filter(({ status }) => status !== 201 && status !== 409)).toEqual([]);
    expect(await shop.all("customers")).toHaveLength(1);
  });

  it("is each merchant's own, and each customer's", async () => {
    const shops = [await sandboxAt("2027-04-01"), await sandboxAt("2027-04-01")];
    for (const shop of shops) {
      await keyed(shop.key, "POST", "/api/customers", ADA, "same")();
      expect(await shop.all("customers")).toHaveLength(1);
    }
    const [shop] = shops;
    for (let customers = 0; customers < 2; customers++) {
      const token = await shop.token({ customerId: (await shop.customer()).id });
      const pledge = keyed(
        token,
        "POST",
        "/subscriptions",
        { subscription: { amount: 700, period: "monthly" } },
        "same",
      );
      expect([(await pledge()).status, (await pledge()).status]).toEqual([200, 200]);
    }
    expect(await shop.taken()).toEqual([700, 700]);
  });

  it("can be tried again at once after a 500, and keeps no secret readable", async () => {
    const shop = await sandboxAt("2027-04-01");
    const create = keyed(shop.key, "POST", "/api/keys", { name: "CI" });
    interceptOnce(FIRST_COMMIT, () => Promise.reject(new Error("A fault")));
    expect((await create()).status).toBe(500);
    const { key } = (await create()).body;
    expect((await create()).body.key.secret).toBe(key.secret);
    expect(JSON.stringify(await run("select * from idempotency_keys"))).not.toContain(key.secret);
  });

  it("does not turn a success into a 500 when the reply cannot be kept", async () => {
    const { shop, create } = await signup();
    const fault = interceptOnce(/update "idempotency_keys"/, () =>
      Promise.reject(new Error("Network connection lost")),
    );
    expect([(await create()).status, fault.count, await shop.taken()]).toEqual([201, 1, [3000]]);
  });
});

describe.each([
  ["the commit", FIRST_COMMIT],
  ["the gateway's answer", GATEWAY_CALL],
])("a retry after a crash at %s", (_, point) => {
  it("creates one subscription, with one charge and one use of its coupon", async () => {
    const { shop, price, create } = await signup({ couponCode: "ONCE" });
    await shop.post("/api/coupons", { code: "ONCE", percentOff: 10, duration: "once", maxRedemptions: 1 });
    await crash(create, point);
    await shop.delete(`/api/prices/${price.id}`);
    const reply = await create();
    expect([reply.status, reply.body.subscription.status]).toEqual([201, "active"]);
    expect([await shop.totals(), await shop.taken()]).toEqual([[2700], [2700]]);
  });

  it("changes the terms once", async () => {
    const { shop, create } = await signup();
    const { subscription } = (await create()).body;
    await shop.advance("2027-04-16");
    const change = keyed(shop.key, "POST", `/api/subscriptions/${subscription.id}/change`, {
      quantity: 3,
      when: "now",
    });
    await crash(change, point);
    expect((await change()).body.subscription).toMatchObject({ quantity: 3, versionNumber: 2 });
    // Half of April: -15.00 + 45.00.
    expect([await shop.totals(), await shop.taken()]).toEqual([
      [3000, 3000],
      [3000, 3000],
    ]);
  });

  it("refunds once", async () => {
    const { shop, create } = await signup();
    await create();
    const [payment] = await shop.all("payments");
    const refund = keyed(shop.key, "POST", `/api/payments/${payment.id}/refund`, { amountCents: 1000 });
    await crash(refund, point);
    expect((await refund()).body).toMatchObject({
      refund: { amountCents: 1000, status: "succeeded" },
      payment: { refundedCents: 1000 },
    });
    expect(await shop.all("sandbox/refunds")).toMatchObject([{ amountCents: 1000 }]);
    expect(await shop.all("credit-notes")).toMatchObject([{ totalCents: 1000 }]);
  });

  it("reports a decline, and does not try the card again", async () => {
    const { shop, create } = await signup({}, "decline");
    await crash(create, point);
    expect((await create()).status).toBe(402);
    expect(await shop.all("sandbox/charges")).toHaveLength(1);
  });
});

describe("a retry after a crash", () => {
  it("finds the plain record that it made, though a unique field is now taken", async () => {
    const shop = await sandboxAt("2027-04-01");
    const create = keyed(shop.key, "POST", "/api/customers", { ...ADA, userId: "ada" });
    await crash(create);
    const reply = await create();
    expect([reply.status, await shop.all("customers")]).toEqual([201, [reply.body.customer]]);
  });

  it("makes one merchant, whose keys work", async () => {
    const name = crypto.randomUUID();
    const create = keyed(env.ADMIN_TOKEN, "POST", "/api/merchants", { name, mode: "sandbox" });
    await crash(create);
    expect(await new Shop((await create()).body).all("keys")).toHaveLength(2);
    expect((await run("select id from merchants where name = ?", name)).results).toHaveLength(1);
  });

  it("rotates a webhook secret once, so that the one in use still signs", async () => {
    const shop = await sandboxAt("2027-04-01");
    const { webhookEndpoint } = await shop.post("/api/webhook-endpoints", { url: (await openSite()).url });
    const stored = async () =>
      (await run("select secret, old_secret from destinations where merchant_id = ?", shop.id)).results[0];
    const { secret } = await stored();
    const rotate = keyed(shop.key, "POST", `/api/webhook-endpoints/${webhookEndpoint.id}/rotate-secret`);
    await crash(rotate);
    expect([(await rotate()).status, (await stored()).old_secret]).toEqual([200, secret]);
  });

  it("connects, disconnects and reconnects a gateway, answering each as it would have", async () => {
    const shop = await sandboxAt("2027-04-01");
    const credentials = await credentialsOf(await openAccount("stripe"));
    const retried = async (...request) => {
      const send = keyed(shop.key, ...request);
      await crash(send);
      return send();
    };
    const { status, body } = await retried("POST", "/api/gateways", credentials);
    expect([status, await shop.all("gateways")]).toEqual([201, [body.gateway]]);
    expect((await retried("DELETE", `/api/gateways/${body.gateway.id}`)).status).toBe(200);
    expect(await shop.all("gateways")).toEqual([]);
    expect(await retried("POST", "/api/gateways", credentials)).toMatchObject({ status: 201, body });
  });

  it("answers a deletion as it would have, though the subscription is gone", async () => {
    for (const pathOf of [(id) => `/api/subscriptions/${id}`, (id) => `/subscriptions/${numberOf(id)}`]) {
      const { shop, create } = await signup();
      const remove = keyed(shop.key, "DELETE", pathOf((await create()).body.subscription.id));
      await crash(remove);
      expect((await remove()).status).toBe(200);
      expect(await shop.all("events", { type: "subscription.ended" })).toHaveLength(1);
    }
  });

  it("says that the write was made when its reply cannot be rebuilt", async () => {
    const { shop, create } = await signup();
    const path = `/api/subscriptions/${(await create()).body.subscription.id}`;
    const annotate = keyed(shop.key, "PATCH", path, { note: "VIP" });
    await crash(annotate);
    await shop.delete(path);
    expect((await annotate()).body.code).toBe("already_done");
  });
});
