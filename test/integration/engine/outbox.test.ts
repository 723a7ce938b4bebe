import { env } from "cloudflare:workers";
import { Webhook } from "standardwebhooks";
import { describe, expect, it } from "vitest";
import { CRONS, eventually, fire, runBilling } from "../../support/cron";
import { drained, replaceBinding, retryNow, sweep } from "../../support/outbox";
import { monthly } from "../../support/prices";
import { call, numberOf, openShop, sandboxAt } from "../../support/shop";
import { openSite } from "../../support/site";

const ENDPOINTS = "/api/webhook-endpoints";

const CREATED = { types: ["subscription.created"] };

const DAY = 86_400_000;

async function shopWithPrice() {
  const shop = await sandboxAt("2027-03-01");
  return { shop, price: await shop.price(monthly(2500)) };
}

/** A receiver with an endpoint that points at it. `events` are those whose signatures its secret verifies. */
async function listen(shop, details, ...replies) {
  const site = await openSite(...replies);
  const { webhookEndpoint } = await shop.post(ENDPOINTS, { url: site.url, ...details });
  const { id, secret } = webhookEndpoint;
  return {
    ...site,
    id,
    secret,
    path: `${ENDPOINTS}/${id}`,
    events: async (count) =>
      (await site.receive(count)).map(({ body, headers }) => new Webhook(secret).verify(body, headers)),
    log: () => shop.all("webhook-deliveries", { endpointId: id }),
  };
}

const byId = (events) => events.toSorted((a, b) => numberOf(a.id) - numberOf(b.id));

describe("webhooks", () => {
  it("delivers each event once, signed, as the API lists it, with no cron tick", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop);
    const subscription = await shop.subscribe(price);
    await receiver.receive(4);
    await shop.advance("2027-04-01");
    await shop.act(subscription, "cancel", { when: "now" });
    await drained(shop);

    const events = await receiver.events(8);
    expect(events.map(({ type }) => type)).toEqual([
      "subscription.created",
      "invoice.issued",
      "invoice.paid",
      "subscription.updated",
      "subscription.renewal_upcoming",
      "invoice.issued",
      "invoice.paid",
      "subscription.ended",
    ]);
    expect(events).toEqual(await shop.all("events"));
    const revisions = events.map(({ data }) => data.revision);
    expect(revisions).toEqual(revisions.toSorted((a, b) => a - b));
    expect(revisions[0]).toBe(1);
    const [{ headers, body }] = await receiver.received();
    expect(headers).toMatchObject({ "webhook-id": events[0].id, "content-type": "application/json" });
    expect(() => new Webhook(receiver.secret).verify(body.replace("sub_", "sub_1"), headers)).toThrow();
    expect(await receiver.log()).toMatchObject(
      events.map(({ id }) => ({ eventId: id, status: "succeeded", attempts: 1, responseStatus: 200 })),
    );
  });

  it("sends an endpoint only the types it asked for, from its own merchant, since it was added", async () => {
    const [{ shop, price }, other] = [await shopWithPrice(), await shopWithPrice()];
    await shop.subscribe(price);
    const receiver = await listen(shop, { types: ["invoice.paid"] });
    await other.shop.subscribe(other.price);
    const { id } = await shop.subscribe(price);
    await sweep(shop);
    expect(await receiver.events(1)).toMatchObject([
      { type: "invoice.paid", data: { subscriptionId: id, amountCents: 2500 } },
    ]);
  });

  it("retries about 5 s later by the real clock, with the same id and a fresh signature", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED, { status: 500 }, { status: 204 });
    await shop.subscribe(price);
    const [event, again] = await receiver.events(2);
    const [first, second] = await receiver.received();
    expect(again).toEqual(event);
    expect(second.headers["webhook-id"]).toBe(first.headers["webhook-id"]);
    expect(second.headers["webhook-timestamp"] - first.headers["webhook-timestamp"]).toBeGreaterThanOrEqual(
      4,
    );
    await drained(shop);
    expect(await receiver.log()).toMatchObject([
      { status: "succeeded", attempts: 2, responseStatus: 204, error: null },
    ]);
  });

  it("backs off over three days, gives up, and can be replayed", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED, { status: 500 });
    await shop.subscribe(price);
    await drained(shop);
    for (const seconds of [5, 30, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400]) {
      const wait = await env.DB.prepare(
        "select next_attempt_at - last_attempt_at as wait from deliveries where merchant_id = ?",
      )
        .bind(shop.id)
        .first("wait");
      expect(Math.abs(wait / 1000 - seconds)).toBeLessThanOrEqual(seconds / 10 + 0.001);
      await retryNow(shop);
    }
    const [failed] = await shop.all("webhook-deliveries", { status: "failed" });
    expect(failed).toMatchObject({ attempts: 11, nextAttemptAt: null, error: "The endpoint answered 500" });

    await receiver.answer({ status: 200 });
    expect(await shop.post(`${receiver.path}/replay`)).toEqual({ replayed: 1, more: false });
    await drained(shop);
    await shop.post(`/api/webhook-deliveries/${failed.id}/replay`);
    await drained(shop);
    expect((await receiver.events(13)).map(({ id }) => id)).toEqual(Array(13).fill(failed.eventId));
    expect((await shop.get(`/api/webhook-deliveries/${failed.id}`)).webhookDelivery.status).toBe("succeeded");
    expect((await shop.get(receiver.path)).webhookEndpoint.failingSince).toBeNull();
  });

  it("disables an endpoint that has let nothing through for days", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED, { drop: true });
    await shop.subscribe(price);
    await drained(shop);
    expect(await receiver.log()).toMatchObject([
      { responseStatus: null, error: "The endpoint could not be reached" },
    ]);
    await env.DB.batch([
      env.DB.prepare("update deliveries set attempts = 10 where merchant_id = ?").bind(shop.id),
      env.DB.prepare("update destinations set failing_since = ? where merchant_id = ?").bind(
        Date.now() - 3 * DAY,
        shop.id,
      ),
    ]);
    await retryNow(shop);
    expect((await shop.get(receiver.path)).webhookEndpoint).toMatchObject({
      enabled: false,
      disabledReason: "failing",
    });
  });

  it("lets an endpoint that hangs delay neither another nor billing", async () => {
    const { shop, price } = await shopWithPrice();
    const dead = await listen(shop, {}, { hang: true });
    const alive = await listen(shop, { types: ["invoice.paid"] });
    for (let count = 0; count < 7; count++) await shop.subscribe(price);
    await dead.receive(1);
    await shop.sleepUntil("2027-04-01");
    await runBilling(shop);
    expect(await alive.events(14)).toHaveLength(14);
    expect(await shop.taken()).toEqual(Array(14).fill(2500));
    expect((await dead.log()).every(({ status }) => status === "pending")).toBe(true);

    await dead.answer({ status: 200 });
    const all = await shop.all("events");
    await eventually(async () =>
      expect(new Set((await dead.events(1)).map(({ id }) => id))).toEqual(new Set(all.map(({ id }) => id))),
    );
  });

  it("follows no redirect, and rests for as long as a 429 asks", async () => {
    const { shop, price } = await shopWithPrice();
    const elsewhere = await openSite();
    const moved = await listen(shop, CREATED, { status: 307, headers: { location: elsewhere.url } });
    const busy = await listen(
      shop,
      CREATED,
      { status: 429, headers: { "retry-after": "600" } },
      { status: 200 },
    );
    await shop.subscribe(price);
    await drained(shop);
    await shop.subscribe(price);
    await eventually(async () => expect((await busy.log()).map(({ attempts }) => attempts)).toEqual([1, 0]));
    expect(await busy.received()).toHaveLength(1);
    expect((await moved.log())[0]).toMatchObject({ status: "pending", responseStatus: 307 });
    expect(await elsewhere.received()).toEqual([]);

    await shop.delete(moved.path);
    await retryNow(shop);
    expect((await busy.log()).map(({ status }) => status)).toEqual(["succeeded", "succeeded"]);
    expect((await moved.log()).map(({ status }) => status)).toEqual(["skipped", "skipped"]);
  });

  it("disables an endpoint that answers 410, and sends what it missed when it is enabled", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED, { status: 410 }, { status: 200 });
    const first = await shop.subscribe(price);
    await drained(shop);
    expect((await shop.get(receiver.path)).webhookEndpoint).toMatchObject({
      enabled: false,
      disabledReason: "gone",
    });
    const second = await shop.subscribe(price);
    expect(await receiver.received()).toHaveLength(1);
    expect((await shop.request("POST", `${receiver.path}/replay`)).status).toBe(409);

    await shop.patch(receiver.path, { enabled: true });
    await receiver.receive(2);
    await drained(shop);
    await retryNow(shop);
    expect(byId(await receiver.events(3)).map(({ data }) => data.subscriptionId)).toEqual([
      first.id,
      first.id,
      second.id,
    ]);
  });

  it("signs with both secrets after a rotation, until the old one expires", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED);
    const rotate = async (body) =>
      (await shop.post(`${receiver.path}/rotate-secret`, body)).webhookEndpoint.secret;
    const secrets = [receiver.secret, await rotate()];
    await shop.subscribe(price);
    await drained(shop);
    secrets.push(await rotate({ expiresIn: 0 }));
    await shop.subscribe(price);
    const verifies = (secret, { body, headers }) => {
      try {
        return Boolean(new Webhook(secret).verify(body, headers));
      } catch {
        return false;
      }
    };
    expect(
      (await receiver.receive(2)).map((request) => secrets.map((secret) => verifies(secret, request))),
    ).toEqual([
      [true, true, false],
      [false, false, true],
    ]);
    const stored = await env.DB.prepare("select * from destinations where merchant_id = ?")
      .bind(shop.id)
      .first();
    const visible = JSON.stringify([stored, await shop.get(receiver.path), await shop.get(ENDPOINTS)]);
    for (const secret of secrets) expect(visible).not.toContain(secret.slice("whsec_".length));
  });

  it("bills on when the queue is down, and the cron delivers what was missed", async () => {
    const { shop, price } = await shopWithPrice();
    const receiver = await listen(shop, CREATED);
    const restore = replaceBinding("OUTBOX", {
      sendBatch: () => Promise.reject(new Error("The queue is down")),
    });
    expect((await shop.subscribe(price)).status).toBe("active");
    expect(await receiver.log()).toEqual([]);
    restore();
    await fire(CRONS.notifications);
    expect(await receiver.events(1)).toHaveLength(1);
  });

  it("sends no queue message for a merchant with nobody to tell", async () => {
    const { shop, price } = await shopWithPrice();
    await shop.delete((await listen(shop)).path);
    const told = [];
    replaceBinding("OUTBOX", {
      sendBatch: async (messages) => told.push(...messages.map(({ body }) => body.merchantId)),
    });
    await shop.subscribe(price);
    await shop.advance("2027-04-01");
    await fire(CRONS.notifications);
    expect(told).not.toContain(shop.id);
    await listen(shop);
    await shop.subscribe(price);
    expect(told).toContain(shop.id);
  });

  it("works through a backlog of many pages, and passes over silent events", async () => {
    const { shop, price } = await shopWithPrice();
    await shop.subscribe(price);
    const receiver = await listen(shop);
    await env.DB.prepare(
      `with recursive n(i) as (select 1 union all select i + 1 from n where i < 1800)
      insert into events (merchant_id, type, subscription_id, data, created_at)
      select merchant_id, type, i, iif(i <= 1350, json_set(data, '$.silent', json('true')), data), created_at
      from n cross join events where merchant_id = ? and type = 'subscription.created' order by i`,
    )
      .bind(shop.id)
      .run();
    await sweep(shop);
    const sent = byId(await receiver.events(450)).map(({ data }) => numberOf(data.subscriptionId));
    expect(sent).toEqual(Array.from({ length: 450 }, (_, index) => 1351 + index));
  });
});

describe("webhook endpoints", () => {
  it("are listed, changed and deleted only by their merchant, with every permission", async () => {
    const [{ shop, price }, other] = [await shopWithPrice(), await sandboxAt("2027-03-01")];
    const [receiver, moved] = [await listen(shop, { types: ["payment.failed"] }), await openSite()];
    await shop.patch(receiver.path, { url: moved.url, types: null, description: "CRM" });
    expect(await shop.all("webhook-endpoints")).toMatchObject([
      { id: receiver.id, url: moved.url, types: null, description: "CRM", enabled: true },
    ]);
    await shop.subscribe(price);
    await moved.receive(3);
    const delivery = `/api/webhook-deliveries/${(await receiver.log())[0].id}`;

    const token = await shop.token({ permissions: ["pull.events", "update.subscription"] });
    for (const [method, path] of [
      ["GET", receiver.path],
      ["PATCH", receiver.path],
      ["DELETE", receiver.path],
      ["POST", `${receiver.path}/rotate-secret`],
      ["POST", `${receiver.path}/replay`],
      ["GET", delivery],
      ["POST", `${delivery}/replay`],
    ]) {
      expect([
        path,
        (await other.request(method, path)).status,
        (await call(method, path, { token })).status,
      ]).toEqual([path, 404, 403]);
    }
    expect(await other.all("webhook-deliveries", { endpointId: receiver.id })).toEqual([]);

    await shop.delete(receiver.path);
    expect((await shop.request("GET", receiver.path)).status).toBe(404);
    expect((await shop.request("POST", `${delivery}/replay`)).status).toBe(409);
  });

  it("refuse bad input by its field, and a twenty-first", async () => {
    const [shop, live, { url }] = [
      await sandboxAt("2027-03-01"),
      await openShop({ mode: "live" }),
      await openSite(),
    ];
    for (const [by, body, field] of [
      [shop, {}, "url"],
      [shop, { url: "hooks" }, "url"],
      [shop, { url, types: ["invoice.eaten"] }, "types.0"],
      [shop, { url, types: [] }, "types"],
      [live, { url }, "url"],
    ]) {
      const reply = await by.request("POST", ENDPOINTS, body);
      expect([reply.status, reply.body.details[0].field]).toEqual([400, field]);
    }
    const replies = await Promise.all(
      Array.from({ length: 22 }, () => shop.request("POST", ENDPOINTS, { url })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([...Array(20).fill(201), 409, 409]);
  });
});
