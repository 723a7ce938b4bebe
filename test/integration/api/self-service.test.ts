import { beforeAll, describe, expect, it } from "vitest";
import { supporterOf } from "../../support/api/pledges";
import { addCrowd } from "../../support/crowd";
import { costOf, interceptOnce, rowsOf } from "../../support/d1";
import { fixed, monthly, yearly } from "../../support/prices";
import { call, sandboxAt } from "../../support/shop";

const at = (date) => `${date}T00:00:00+00:00`;

/** A server at 25.00 with backups at 5.00 and two addresses at 2.00, bought on 10 April. */
async function hosting() {
  const shop = await sandboxAt("2027-04-10");
  const user = await supporterOf(shop);
  const server = await shop.price(monthly(2500), {
    planName: "Starter",
    service: "server",
    type: "standard",
  });
  const backups = await shop.price(monthly(500), { planName: "Backups", sku: "Backups Daily" });
  const address = await shop.price(monthly(200), { planName: "Address" });
  const subscription = await shop.subscribe(server, {
    customerId: user.customerId,
    addOns: [{ priceId: backups.id }, { priceId: address.id, quantity: 2 }],
  });
  const [baseId, backupsId, addressId] = subscription.items.map(({ id }) => id);
  const path = `/v1/subscriptions/${subscription.id}`;
  return {
    ...{ shop, user, server, subscription, path, baseId, backupsId, addressId },
    cancel: (headers) => user.request("POST", `${path}/cancel`, undefined, headers),
    revoke: (headers) => user.request("DELETE", `${path}/cancel`, undefined, headers),
    cancelItems: (items, headers) => user.request("POST", `${path}/items/cancel`, { items }, headers),
    revokeItems: (items, headers) => user.request("DELETE", `${path}/items/revoke`, { items }, headers),
  };
}

function expectError(reply, status, path, message) {
  expect([reply.status, reply.body]).toEqual([
    status,
    {
      timestamp: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+00:00$/),
      path,
      request_id: reply.headers.get("x-request-id"),
      message,
    },
  ]);
}

describe("the list", () => {
  let shop, user, mail, server, domain, ended;
  const list = (query = "") => user.request("GET", `/v1/subscriptions${query}`);
  const idsOf = async (query) => (await list(query)).body.map(({ id }) => id);

  beforeAll(async () => {
    shop = await sandboxAt("2027-01-10");
    user = await supporterOf(shop);
    const subscribe = async (component, plan, options) =>
      (
        await shop.subscribe(await shop.price(component, plan), {
          customerId: user.customerId,
          allowMultiple: true,
          ...options,
        })
      ).id;
    const metadata = { provider_reference: "rack-7", details: { title: "Build box" } };
    server = await subscribe(
      yearly(9000),
      { planName: "Starter", service: "server", type: "standard" },
      { metadata },
    );
    await shop.advance("2027-01-11");
    mail = await subscribe(
      monthly(300),
      { planName: "Mail", service: "mail", type: "standard" },
      { startTimestamp: "2026-12-25" },
    );
    await shop.advance("2027-01-12");
    domain = await subscribe(monthly(100), { service: "domain", type: "premium" });
    ended = await subscribe(monthly(100), { service: "server", type: "premium" });
    await shop.act({ id: domain }, "cancel", { when: "period_end" });
    await shop.act({ id: ended }, "cancel", { when: "now" });
    await shop.delete(`/api/subscriptions/${await subscribe(monthly(100))}`);
    await shop.subscribe(await shop.price(monthly(100), { service: "server" }));
  });

  it("is a bare array of the customer's own, without the deleted", async () => {
    const { status, body, headers } = await list();
    expect([status, headers.get("content-type")]).toEqual([200, "application/json"]);
    expect(body.map(({ id, status, renews_at }) => [id, status, renews_at])).toEqual([
      [server, "active", at("2028-01-10")],
      [mail, "active", at("2027-01-25")],
      [domain, "terminated", at("2027-02-12")],
      [ended, "terminated", null],
    ]);
    expect(body[0]).toEqual({
      id: server,
      status: "active",
      service: "server",
      type: "standard",
      started_at: at("2027-01-10"),
      renews_at: at("2028-01-10"),
      meta: { provider_reference: "rack-7", details: { title: "Build box" } },
      items: [
        {
          id: expect.stringMatching(/^item_/),
          name: "Starter",
          cancellation_date: null,
          quantity: 1,
          type: "product",
          status: "active",
        },
      ],
    });
    expect(body[1].meta).toEqual({ provider_reference: null, details: { title: "Mail" } });
    expect(await idsOf("/")).toEqual([server, mail, domain, ended]);
  });

  it("filters by service, type and status", async () => {
    expect(await idsOf("?filter[service]=server")).toEqual([server, ended]);
    expect(await idsOf("?filter%5Btype%5D=standard")).toEqual([server, mail]);
    expect(await idsOf("?filter[status]=active")).toEqual([server, mail]);
    expect(await idsOf("?filter[status]=terminated")).toEqual([domain, ended]);
    expect(await idsOf("?filter[status]=terminated&filter[service]=server")).toEqual([ended]);
    expect(await idsOf("?filter[service]=' or 1=1 --")).toEqual([]);
  });

  it("sorts either way, with ties by id and no renewal last", async () => {
    expect(await idsOf("?sort=created_at")).toEqual([server, mail, domain, ended]);
    expect(await idsOf("?sort=-created_at")).toEqual([ended, domain, mail, server]);
    expect(await idsOf("?sort=started_at")).toEqual([mail, server, domain, ended]);
    expect(await idsOf("?sort=renews_at")).toEqual([mail, domain, server, ended]);
    expect(await idsOf("?sort=-renews_at")).toEqual([server, domain, mail, ended]);
    expect(await idsOf("?sort=-started_at,renews_at")).toEqual([domain, ended, server, mail]);
  });

  it("pages, with the totals in headers", async () => {
    const totals = ({ headers }) =>
      ["x-total-count", "x-total-pages", "x-page", "x-per-page"].map((name) => Number(headers.get(name)));
    const second = await list("?per_page=3&page=2");
    const link = (page, rel) =>
      `<https://billing.test/v1/subscriptions?per_page=3&page=${page}>; rel="${rel}"`;
    expect(second.body.map(({ id }) => id)).toEqual([ended]);
    expect(totals(second)).toEqual([4, 2, 2, 3]);
    expect(second.headers.get("link")).toBe([link(1, "first"), link(1, "prev"), link(2, "last")].join(", "));
    expect((await list("?per_page=3")).headers.get("link")).toContain(link(2, "next"));
    expect(totals(await list("?filter[service]=server"))).toEqual([2, 1, 1, 20]);
    const beyond = await list("?page=9&per_page=100");
    expect([beyond.body, totals(beyond)]).toEqual([[], [4, 1, 9, 100]]);
  });

  it.each([
    ["page=0", "page"],
    ["page=two", "page"],
    ["page=1&page=2", "page"],
    ["page=99999999999999999999", "page"],
    ["per_page=0", "per_page"],
    ["per_page=101", "per_page"],
    ["per_page=1.5", "per_page"],
    ["sort=price", "sort"],
    ["sort=--created_at", "sort"],
    ["sort=constructor", "sort"],
    ["filter[status]=lapsed", "filter[status]"],
    ["filter[service]=", "filter[service]"],
    ["filter[colour]=red", "filter[colour]"],
    ["filter=server", "filter"],
  ])("refuses %s and names it", async (query, name) => {
    expectError(await list(`?${query}`), 400, "/v1/subscriptions", expect.stringContaining(name));
  });

  it("costs the same round trips for any page, and reads no other customer's rows", async () => {
    const queries = [
      "?per_page=1",
      "?per_page=100",
      "?filter[status]=active&sort=-renews_at",
      "?filter[type]=premium",
    ];
    const costs = async () => {
      const all = [];
      for (const query of queries) all.push(await costOf(() => list(query)));
      return all;
    };
    const before = await costs();
    await addCrowd(shop, await shop.price(monthly(100)), 200, "2027-02-01");
    // One call for the sandbox's merchant, and one for the page with its total.
    expect(before.map(({ calls }) => calls)).toEqual([2, 2, 2, 2]);
    expect(await costs()).toEqual(before);
  });
});

describe("cancelling a subscription", () => {
  it("keeps access to the end of the period, and then bills nothing", async () => {
    const { shop, subscription, cancel, backupsId, addressId } = await hosting();
    await shop.advance("2027-04-18");
    const terminated = { cancellation_date: at("2027-04-18"), type: "product", status: "terminated" };
    const first = await cancel();
    expect([first.status, first.body]).toEqual([
      200,
      {
        data: {
          id: subscription.id,
          cancellation_date: at("2027-04-18"),
          next_renewal_date: at("2027-05-10"),
          items: [
            { id: backupsId, name: "Backups", quantity: 1, ...terminated },
            { id: addressId, name: "Address", quantity: 2, ...terminated },
          ],
          status: "terminated",
        },
      },
    ]);
    expect(await shop.read(subscription)).toMatchObject({
      status: "active",
      cancelAt: "2027-05-10T00:00:00Z",
    });
    await shop.advance("2027-04-20");
    const { revision } = await shop.read(subscription);
    expect((await cancel()).body).toEqual(first.body);
    expect((await shop.read(subscription)).revision).toBe(revision);
    await shop.advance("2027-06-11");
    expect((await cancel()).body).toEqual(first.body);
    expect(await shop.taken()).toEqual([3400]);
  });

  it("can be revoked until then, with no charge and no new version", async () => {
    const { shop, subscription, cancel, revoke } = await hosting();
    await cancel();
    await shop.advance("2027-04-25");
    const revoked = await revoke();
    expect(revoked.body.data).toMatchObject({
      cancellation_date: null,
      next_renewal_date: at("2027-05-10"),
      status: "active",
    });
    expect((await revoke()).body).toEqual(revoked.body);
    expect(await shop.taken()).toEqual([3400]);
    await shop.advance("2027-05-10");
    expect(await shop.taken()).toEqual([3400, 3400]);
    expect((await shop.read(subscription)).versionNumber).toBe(1);
  });

  it("cannot be revoked after the end, even before the run has noticed", async () => {
    const { shop, path, cancel, revoke } = await hosting();
    await cancel();
    await shop.sleepUntil("2027-05-10");
    expectError(await revoke(), 409, `${path}/cancel`, "The subscription has ended");
  });

  it("is not the customer's to revoke if the merchant did it, in whichever order both cancel", async () => {
    const { shop, subscription, cancel, revoke } = await hosting();
    await cancel();
    await shop.act(subscription, "cancel", { when: "period_end" });
    expect((await revoke()).status).toBe(403);
    await cancel();
    expect((await revoke()).status).toBe(403);
    expect((await shop.read(subscription)).cancelAt).toBe("2027-05-10T00:00:00Z");
  });

  it("is refused for instalments", async () => {
    const { shop, user } = await hosting();
    const price = await shop.price(fixed(5000, "FREQ=MONTHLY;COUNT=3"));
    const { id } = await shop.subscribe(price, { customerId: user.customerId, allowMultiple: true });
    const path = `/v1/subscriptions/${id}/cancel`;
    expectError(await user.request("POST", path), 403, path, "Instalments cannot be cancelled");
  });

  it("ends a trial on its last day, and a revoke brings the trial back", async () => {
    const { shop, user, server } = await hosting();
    const { id } = await shop.subscribe(server, {
      customerId: user.customerId,
      allowMultiple: true,
      trialDays: 7,
    });
    const path = `/v1/subscriptions/${id}/cancel`;
    expect((await user.request("POST", path)).body.data).toMatchObject({
      next_renewal_date: at("2027-04-17"),
      items: [],
      status: "terminated",
    });
    expect((await user.request("DELETE", path)).body.data.status).toBe("trialing");
  });
});

describe("cancelling items", () => {
  it("drops those named at the renewal, except one that is revoked", async () => {
    const { shop, user, cancelItems, revokeItems, backupsId, addressId } = await hosting();
    await shop.advance("2027-04-18");
    const backups = {
      id: backupsId,
      type: "product",
      internal_name: "Backups Daily",
      name: "Backups",
      quantity: 1,
    };
    const address = {
      id: addressId,
      type: "product",
      internal_name: "Address",
      name: "Address",
      quantity: 2,
    };
    const terminated = { cancellation_date: at("2027-04-18"), status: "terminated" };
    expect((await cancelItems([addressId, backupsId, addressId])).body).toEqual({
      items: [
        { ...address, ...terminated },
        { ...backups, ...terminated },
      ],
    });
    await shop.advance("2027-04-20");
    expect((await cancelItems([backupsId])).body).toEqual({ items: [{ ...backups, ...terminated }] });
    for (const _ of ["once", "again"])
      expect((await revokeItems([addressId])).body).toEqual({
        items: [{ ...address, cancellation_date: null, status: "active" }],
      });
    const [listed] = (await user.request("GET", "/v1/subscriptions")).body;
    expect([listed.status, ...listed.items.map(({ status }) => status)]).toEqual([
      "active",
      "active",
      "terminated",
      "active",
    ]);
    await shop.advance("2027-05-10");
    expect(await shop.taken()).toEqual([3400, 2900]);
    expect((await revokeItems([backupsId])).status).toBe(409);
  });

  it("changes nothing if one item is unknown, the base, or the merchant's to revoke", async () => {
    const { shop, path, subscription, cancelItems, revokeItems, baseId, backupsId, addressId } =
      await hosting();
    await cancelItems([addressId]);
    await shop.act(subscription, `items/${backupsId}/cancel`, {});
    const before = await rowsOf(shop);
    expectError(
      await cancelItems([backupsId, "item_999999999"]),
      404,
      `${path}/items/cancel`,
      "Request not found.",
    );
    expectError(await revokeItems([addressId, "AJ6"]), 404, `${path}/items/revoke`, "Request not found.");
    expectError(
      await cancelItems([addressId, baseId]),
      400,
      `${path}/items/cancel`,
      expect.stringContaining("base item"),
    );
    expect((await revokeItems([addressId, backupsId])).status).toBe(403);
    expect(await rowsOf(shop)).toEqual(before);
  });
});

describe("errors", () => {
  let given;
  beforeAll(async () => {
    given = await hosting();
  });

  describe.each([
    ["POST", "cancel"],
    ["DELETE", "cancel"],
    ["POST", "items/cancel"],
    ["DELETE", "items/revoke"],
  ])("%s %s", (method, action) => {
    const send = (token, path = `${given.path}/${action}`) =>
      call(method, path, { token, body: { items: [given.backupsId] } });

    it("is 401 without a valid token", async () => {
      for (const token of [undefined, "not.a.token"])
        expectError(await send(token), 401, `${given.path}/${action}`, "Unauthenticated.");
    });

    it("is 404 for an unknown id, and for someone else's", async () => {
      for (const id of ["sub_999999999", "BF67DO"]) {
        const path = `/v1/subscriptions/${id}/${action}`;
        expectError(await send(given.user.token, path), 404, path, "Request not found.");
      }
      const stranger = await supporterOf(given.shop);
      expectError(await send(stranger.token), 404, `${given.path}/${action}`, "Request not found.");
    });

    it("is 500, with no detail, when the database fails", async () => {
      interceptOnce(/from "subscriptions"/, () => Promise.reject(new Error("disk on fire")));
      expectError(
        await send(given.user.token),
        500,
        `${given.path}/${action}`,
        "Request could not be processed.",
      );
    });
  });

  it("words the list's 401 in its own way", async () => {
    expectError(
      await call("GET", "/v1/subscriptions"),
      401,
      "/v1/subscriptions",
      "Authentication credentials are required.",
    );
  });

  it("answers an unknown path and an oversized body in the same shape", async () => {
    expectError(await given.user.request("GET", "/v1/invoices"), 404, "/v1/invoices", "Request not found.");
    expectError(
      await given.cancelItems(["x".repeat(1_000_001)]),
      413,
      `${given.path}/items/cancel`,
      expect.stringContaining("1 MB"),
    );
  });

  it.each([
    ["no body", undefined, "items"],
    ["broken JSON", "{", "JSON"],
    ["no items", {}, "items"],
    ["items that are no list", { items: "item_1" }, "items"],
    ["an empty list", { items: [] }, "items"],
    ["a number for an id", { items: [7] }, "items.0"],
    ["101 items", { items: Array(101).fill("item_1") }, "items"],
  ])("refuses %s", async (_, body, named) => {
    for (const [method, path] of [
      ["POST", `${given.path}/items/cancel`],
      ["DELETE", `${given.path}/items/revoke`],
    ])
      expectError(await given.user.request(method, path, body), 400, path, expect.stringContaining(named));
  });
});

it("replays each write under its Idempotency-Key, and does not make it again", async () => {
  const { shop, subscription, path, cancel, revoke, cancelItems, revokeItems, backupsId, addressId } =
    await hosting();
  const key = (name) => ({ "Idempotency-Key": name });
  const writes = [
    () => cancel(key("a")),
    () => revoke(key("b")),
    () => cancelItems([backupsId], key("c")),
    () => revokeItems([backupsId], key("d")),
  ];
  const replies = [];
  for (const write of writes) replies.push((await write()).text);
  const { revision } = await shop.read(subscription);
  for (const [index, write] of writes.entries()) {
    const { text, headers } = await write();
    expect([text, headers.get("idempotent-replayed")]).toEqual([replies[index], "true"]);
  }
  expect((await shop.read(subscription)).revision).toBe(revision);
  expectError(
    await cancelItems([addressId], key("c")),
    422,
    `${path}/items/cancel`,
    expect.stringContaining("Idempotency-Key"),
  );
});

describe("CORS", () => {
  const [OWN, OTHERS, NOBODYS] = ["own", "others", "nobodys"].map((name) => `https://${name}.example.com`);
  let shop, user;
  const allowed = ({ headers }) => headers.get("access-control-allow-origin");
  const get = (origin, token = user.token, query = "") =>
    call("GET", `/v1/subscriptions${query}`, { token, headers: { Origin: origin } });
  const preflight = (origin, path = "/v1/subscriptions/sub_1/cancel") =>
    call("OPTIONS", path, {
      headers: {
        Origin: origin,
        "Access-Control-Request-Method": "DELETE",
        "Access-Control-Request-Headers": "authorization,idempotency-key",
      },
    });

  beforeAll(async () => {
    shop = await sandboxAt("2027-01-01");
    user = await supporterOf(shop);
    await shop.patch("/api/merchant", { allowedOrigins: [OWN, `${OWN}/`] });
    await (await sandboxAt("2027-01-01")).patch("/api/merchant", { allowedOrigins: [OTHERS] });
  });

  it("passes a preflight from any merchant's origin, and from no other", async () => {
    const reply = await preflight(OWN);
    expect([reply.status, allowed(reply)]).toEqual([204, OWN]);
    expect(reply.headers.get("access-control-allow-methods")).toContain("DELETE");
    expect(reply.headers.get("access-control-allow-headers")).toBe("authorization,idempotency-key");
    expect(allowed(await preflight(OTHERS))).toBe(OTHERS);
    for (const origin of [NOBODYS, `${OWN}.example.net`, "null"])
      expect(allowed(await preflight(origin))).toBeNull();
    expect((await costOf(() => preflight(NOBODYS))).read).toBeLessThanOrEqual(1);
  });

  it("shows a reply, and its totals, only to the caller's own merchant's origins", async () => {
    const reply = await get(OWN);
    expect([allowed(reply), reply.headers.get("vary")]).toEqual([OWN, "Origin"]);
    expect(reply.headers.get("access-control-expose-headers").split(", ")).toEqual(
      expect.arrayContaining(["Link", "X-Total-Count", "X-Total-Pages", "X-Page", "X-Per-Page"]),
    );
    expect(reply.headers.get("access-control-allow-credentials")).toBeNull();
    expect(allowed(await get(OTHERS))).toBeNull();
  });

  it("shows errors too", async () => {
    const seen = async (...request) => {
      const reply = await get(...request);
      return [reply.status, allowed(reply)];
    };
    expect(await seen(OWN, user.token, "?page=0")).toEqual([400, OWN]);
    expect(await seen(OTHERS, user.token, "?page=0")).toEqual([400, null]);
    expect(await seen(OWN, "expired")).toEqual([401, OWN]);
    expect(await seen(NOBODYS, "expired")).toEqual([401, null]);
    expect(await seen(OTHERS, shop.publishableKey)).toEqual([403, null]);
    expect(await seen(OWN, user.token, "/nowhere")).toEqual([404, OWN]);
  });

  it("leaves the merchant API closed to browsers", async () => {
    expect(allowed(await preflight(OWN, "/api/subscriptions"))).toBeNull();
    expect(allowed(await shop.request("GET", "/api/subscriptions", undefined, { Origin: OWN }))).toBeNull();
  });

  it("follows a change of the setting, and no other change", async () => {
    await shop.patch("/api/merchant", { name: "Renamed" });
    expect(allowed(await preflight(OWN))).toBe(OWN);
    await shop.patch("/api/merchant", { allowedOrigins: [] });
    expect([allowed(await preflight(OWN)), allowed(await get(OWN))]).toEqual([null, null]);
  });
});
