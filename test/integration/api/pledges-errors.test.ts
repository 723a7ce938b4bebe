import { beforeAll, describe, expect, it } from "vitest";
import { expectError, idsIn, prefixed, supporterOf } from "../../support/api/pledges";
import { interceptOnce, rowsOf } from "../../support/d1";
import { call, numberOf, sandboxAt } from "../../support/shop";

const UNKNOWN = 999_999_999;

describe("the error tables", () => {
  let shop, user, stranger, outsider, pledge, over, foreign;
  const send = (method, path, body) => user.request(method, path, body);

  /** Whatever is refused must leave every row as it was. */
  async function expectRefused(request, ...error) {
    const before = await rowsOf(shop);
    expectError(await request(), ...error);
    expect(await rowsOf(shop)).toEqual(before);
  }

  beforeAll(async () => {
    shop = await sandboxAt("2027-03-01");
    user = await supporterOf(shop);
    const elsewhere = await sandboxAt("2027-03-01");
    [stranger, outsider] = [await supporterOf(shop), await supporterOf(elsewhere)];
    pledge = await user.pledge();
    over = numberOf((await shop.post("/api/campaigns", { title: "Over", endsAt: "2027-03-01" })).campaign.id);
    foreign = numberOf((await elsewhere.post("/api/campaigns", { title: "Theirs" })).campaign.id);
  });

  it.each([
    ["after=first", "INVALID_FORMAT", "after"],
    ["after=-1", "INVALID_FORMAT", "after"],
    ["before=1.5", "INVALID_FORMAT", "before"],
    ["before=18446744073709551616", "INVALID_FORMAT", "before"],
    ["count=ten", "INVALID_FORMAT", "count"],
    ["count=2.5", "INVALID_FORMAT", "count"],
    ["count=1&count=2", "INVALID_FORMAT", "count"],
    ["count=0", "TOO_SHORT", "count"],
    ["count=-3", "TOO_SHORT", "count"],
    ["count=101", "TOO_LONG", "count"],
    ["status=active", "INVALID_VALUE", "status"],
  ])("both lists: %s is %s", async (query, code, field) => {
    expectError(await shop.request("GET", `/subscriptions?${query}`), 400, code, field);
    expectError(await send("GET", `/users/${user.username}/subscriptions?${query}`), 400, code, field);
  });

  it("lists: only an administrator sees everyone's or another user's", async () => {
    expectError(await send("GET", "/subscriptions"), 403, "ACCESS_DENIED");
    expectError(await send("GET", `/users/${stranger.username}/subscriptions`), 403, "ACCESS_DENIED");
    expect(idsIn(await shop.request("GET", `/users/${stranger.username}/subscriptions`))).toEqual([]);
  });

  it("list by user: an unknown username, or another merchant's, is not found", async () => {
    for (const name of ["nobody", outsider.username])
      expectError(await shop.request("GET", `/users/${name}/subscriptions`), 404, "NOT_FOUND", "username");
  });

  it("list by user: a username may need escaping", async () => {
    const odd = await supporterOf(shop, { username: "zoë o'neil/2" });
    const { id } = await odd.pledge();
    expect(
      idsIn(await odd.request("GET", `/users/${encodeURIComponent(odd.username)}/subscriptions`)),
    ).toEqual([id]);
  });

  describe.each(["POST", "PUT"])("%s", (method) => {
    const path = () => (method === "POST" ? "/subscriptions" : `/subscriptions/${pledge.id}`);
    const sandbox = (id) => ({ funding_id: id, funding_source: "sandbox" });

    it.each([
      ["broken JSON", '{"subscription":', 400, "BAD_REQUEST_FORMAT", undefined],
      ["a blank body", " ", 400, "BAD_REQUEST_FORMAT", undefined],
      ["no subscription", { amount: 100 }, 400, "MISSING_PARAM", "subscription"],
      ["a null subscription", { subscription: null }, 400, "MISSING_PARAM", "subscription"],
      ["a list", [], 400, "MISSING_PARAM", "subscription"],
      ["a subscription that is no object", { subscription: 5 }, 400, "INVALID_FORMAT", "subscription"],
      ["an oversized body", { subscription: "x".repeat(1_000_001) }, 413, "TOO_LONG", undefined],
    ])("%s", (_, body, ...error) => expectRefused(() => send(method, path(), body), ...error));

    it.each([
      ["an unknown campaign", () => ({ campaign: UNKNOWN }), 404, "NOT_FOUND", "campaign_id"],
      ["another merchant's campaign", () => ({ campaign_id: foreign }), 404, "NOT_FOUND", "campaign_id"],
      ["an ended campaign", () => ({ campaign: over }), 400, "INVALID_VALUE", "campaign_id"],
      ["a campaign that is no id", () => ({ campaign: -1 }), 400, "INVALID_FORMAT", "campaign"],
      ["another user", () => ({ user_id: stranger.userId }), 403, "ACCESS_DENIED", "user_id"],
      ["a user that is no id", () => ({ user_id: "me" }), 400, "INVALID_FORMAT", "user_id"],
      ["an unknown funding source", () => sandbox(UNKNOWN), 404, "NOT_FOUND", "funding_id"],
      [
        "another merchant's funding source",
        () => sandbox(outsider.fundingId),
        404,
        "NOT_FOUND",
        "funding_id",
      ],
      ["another user's funding source", () => sandbox(stranger.fundingId), 400, "WRONG_OWNER", "funding_id"],
      [
        "an unknown provider",
        () => ({ funding_id: user.fundingId, funding_source: "gold" }),
        400,
        "INVALID_VALUE",
        "funding_source",
      ],
      [
        "the wrong provider",
        () => ({ funding_id: user.fundingId, funding_source: "stripe" }),
        400,
        "INVALID_VALUE",
        "funding_source",
      ],
      ["an unknown period", () => ({ period: "weekly" }), 400, "INVALID_VALUE", "period"],
      ["an amount of 0", () => ({ amount: 0 }), 400, "INVALID_VALUE", "amount"],
      ["a negative amount", () => ({ amount: -5 }), 400, "INVALID_VALUE", "amount"],
      ["an amount over the limit", () => ({ amount: 100_000_000_000 }), 400, "INVALID_VALUE", "amount"],
      ["a vast amount", () => ({ amount: 1e30 }), 400, "INVALID_VALUE", "amount"],
      ["part of a cent", () => ({ amount: 1.5 }), 400, "INVALID_FORMAT", "amount"],
      ["an amount in words", () => ({ amount: "lots" }), 400, "INVALID_FORMAT", "amount"],
      ["a date that is none", () => ({ renews: "2027-02-30T00:00:00Z" }), 400, "INVALID_FORMAT", "renews"],
      ["a date out of range", () => ({ renews: "9999-01-01T00:00:00Z" }), 400, "INVALID_VALUE", "renews"],
      [
        "a flag that is no boolean",
        () => ({ notify_on_renewal: "yes" }),
        400,
        "INVALID_FORMAT",
        "notify_on_renewal",
      ],
    ])("%s", (_, fields, status, code, field) => {
      const subscription = { amount: 100, period: "yearly", ...fields() };
      return expectRefused(
        () => send(method, path(), { subscription }),
        status,
        code,
        `subscription.${field}`,
      );
    });

    it("an administrator names a user of this merchant, and that user's funding", async () => {
      const naming = (fields) => () =>
        shop.request(method, path(), { subscription: { amount: 100, period: "yearly", ...fields } });
      await expectRefused(naming({ user_id: outsider.userId }), 404, "NOT_FOUND", "subscription.user_id");
      await expectRefused(
        naming({ user_id: stranger.userId, ...sandbox(user.fundingId) }),
        400,
        "WRONG_OWNER",
        "subscription.funding_id",
      );
    });
  });

  it.each([
    ["amount", () => ({ period: "monthly" })],
    ["period", () => ({ amount: 100 })],
    ["funding_id", () => ({ amount: 100, period: "monthly", funding_source: "sandbox" })],
    ["funding_source", () => ({ amount: 100, period: "monthly", funding_id: user.fundingId })],
  ])("POST without %s", (field, fields) =>
    expectRefused(
      () => send("POST", "/subscriptions", { subscription: fields() }),
      400,
      "MISSING_PARAM",
      `subscription.${field}`,
    ),
  );

  it("POST by a key must name the user, and each bad field gets an entry", async () => {
    const reply = await shop.request("POST", "/subscriptions", {
      subscription: { amount: 100, period: "monthly" },
    });
    expectError(reply, 400, "MISSING_PARAM", "subscription.user_id");
    expect((await send("POST", "/subscriptions", { subscription: { period: "daily" } })).body.errors).toEqual(
      [
        { code: "ERROR_MISSING_PARAM", field: "subscription.amount" },
        { code: "ERROR_INVALID_VALUE", field: "subscription.period" },
      ],
    );
  });

  describe.each(["GET", "PUT", "DELETE"])("%s by id", (method) => {
    const body = method === "PUT" ? { subscription: { amount: 1 } } : undefined;

    it.each([
      ["%20", 400, "MISSING_PARAM"],
      ["sub_12", 400, "INVALID_FORMAT"],
      ["-1", 400, "INVALID_FORMAT"],
      [UNKNOWN, 404, "NOT_FOUND"],
      ["18446744073709551615", 404, "NOT_FOUND"],
    ])("%s is %i %s", async (id, status, code) =>
      expectError(await send(method, `/subscriptions/${id}`, body), status, code, "id"),
    );

    it("is denied to another user, and not found by another merchant's", async () => {
      const path = `/subscriptions/${pledge.id}`;
      await expectRefused(
        () => stranger.request(method, path, body),
        403,
        "ACCESS_DENIED",
        method === "GET" ? "id" : undefined,
      );
      await expectRefused(() => outsider.request(method, path, body), 404, "NOT_FOUND", "id");
    });
  });

  it.each(["PUT", "DELETE"])("%s with no id", async (method) => {
    for (const path of ["/subscriptions", "/subscriptions/"])
      expectError(await send(method, path), 400, "MISSING_PARAM", "id");
    expectError(await call(method, "/subscriptions"), 401, "ACCESS_DENIED");
  });

  it.each([
    ["GET", () => "/subscriptions"],
    ["GET", () => `/users/${user.username}/subscriptions`],
    ["POST", () => "/subscriptions"],
    ["GET", () => `/subscriptions/${pledge.id}`],
    ["PUT", () => `/subscriptions/${pledge.id}`],
    ["DELETE", () => `/subscriptions/${pledge.id}`],
  ])("route %#, a %s, is 401 without a credential and 500 when the database fails", async (method, path) => {
    const body =
      method === "GET"
        ? undefined
        : { subscription: { amount: 100, period: "monthly", user_id: user.userId } };
    expectError(await call(method, path(), { body }), 401, "ACCESS_DENIED");
    interceptOnce(/"subscriptions"/, () => Promise.reject(new Error("disk on fire")));
    const reply = await shop.request(method, path(), body);
    expectError(reply, 500, "ACT_OF_GOD");
    expect(reply.text).not.toContain("fire");
  });

  it("a paused pledge's renewal cannot be moved", async () => {
    const paused = await user.pledge();
    await shop.act(prefixed(paused), "pause", {});
    await expectRefused(() => user.change(paused, { renews: "2027-09-01T00:00:00Z" }), 409, "CONFLICT");
  });

  it("an unknown path is not found", async () => {
    for (const path of ["/subscriptions/1/payments", `/users/${user.username}`])
      expectError(await send("GET", path), 404, "NOT_FOUND");
  });
});
