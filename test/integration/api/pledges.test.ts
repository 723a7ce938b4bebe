import { beforeAll, describe, expect, it } from "vitest";
import { bare, expectError, idsIn, pledgeIn, prefixed, supporterOf } from "../../support/api/pledges";
import { runBilling } from "../../support/cron";
import { addCrowd } from "../../support/crowd";
import { costOf, rowsOf } from "../../support/d1";
import { fixed, metered, monthly, yearly } from "../../support/prices";
import { midnight, numberOf, sandboxAt } from "../../support/shop";

async function fanClub(now = "2027-03-01", details = undefined) {
  const shop = await sandboxAt(now);
  const user = await supporterOf(shop, details);
  return {
    shop,
    user,
    read: async ({ id }) => pledgeIn(await user.request("GET", `/subscriptions/${id}`)),
    /** Subscribes the user at a price of the merchant's. */
    subscribe: async (components, plan) =>
      bare(
        await shop.subscribe(await shop.price(components, plan), {
          customerId: user.customerId,
          allowMultiple: true,
        }),
      ),
  };
}

describe("a pledge", () => {
  it("is charged now, read, changed and cancelled, each in the contract's envelope", async () => {
    const { shop, user } = await fanClub();
    const subscription = { id: 1, amount: 750, period: "monthly", campaign: 0, last_notified: "whenever" };
    const created = await user.request("POST", "/subscriptions/", { subscription });
    const { id } = pledgeIn(created);
    const shown = {
      id,
      amount: 750,
      period: "monthly",
      renews: midnight("2027-04-01"),
      notify_on_renewal: true,
      last_notified: null,
      funding_id: user.fundingId,
      funding_source: "sandbox",
      user_id: user.userId,
      campaign: 0,
    };
    const replies = [
      [created, "Successfully updated the subscription"],
      [await shop.request("GET", "/subscriptions"), "Successfully retrieved a list of subscriptions"],
      [
        await user.request("GET", `/users/${user.username}/subscriptions`),
        "Successfully retrieved a list of subscriptions",
      ],
      [await user.request("GET", `/subscriptions/${id}`), "Successfully retrieved subscription information"],
      [await user.change({ id }, shown), "Successfully updated the subscription"],
      [await user.request("DELETE", `/subscriptions/${id}`), "Successfully cancelled the subscription"],
    ];
    for (const [{ status, headers, body }, msg] of replies) {
      expect([status, body]).toEqual([200, { code: 200, msg, subscriptions: [shown] }]);
      expect(headers.get("content-type")).toBe("subscriptions/json");
      expect(headers.get("last-modified")).toBe("Thu, 01 Apr 2027 00:00:00 GMT");
    }
    expect(await shop.read(prefixed({ id }))).toMatchObject({
      status: "ended",
      versionNumber: 1,
      effectivePriceId: null,
      ownAmount: true,
    });
    expectError(await user.request("GET", `/subscriptions/${id}`), 404, "NOT_FOUND", "id");
    await shop.advance("2027-05-02");
    expect(await shop.taken()).toEqual([750]);
  });

  it("has its tax inside the amount", async () => {
    const { shop, user } = await fanClub("2027-03-01", { billingCountry: "NL" });
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    await user.pledge({ amount: 1210 });
    expect(await shop.invoices()).toMatchObject([{ taxCents: 210, totalCents: 1210 }]);
  });

  it("is first charged at a future `renews`, which can still be moved", async () => {
    const { shop, user, read } = await fanClub();
    const pledge = await user.pledge({ renews: "2027-03-20T14:00:00.5+02:00" });
    expect(pledge.renews).toBe("2027-03-20T12:00:00Z");
    await user.change(pledge, { renews: midnight("2027-03-31"), amount: 1200 });
    await shop.advance("2027-03-30T23:59:59Z");
    expect(await shop.taken()).toEqual([]);
    await shop.advance("2027-04-30");
    expect(await shop.taken()).toEqual([1200, 1200]);
    expect((await read(pledge)).renews).toBe(midnight("2027-05-31"));
  });

  it("takes the zero values of a client with no null as left out, and any spelling of RFC 3339", async () => {
    const { shop, user } = await fanClub();
    const zeros = { id: 0, renews: "0001-01-01T00:00:00Z", funding_id: 0, funding_source: "", user_id: 0 };
    const pledge = await user.pledge(zeros);
    expect([pledge.renews, await shop.taken()]).toEqual([midnight("2027-04-01"), [1000]]);
    const raised = pledgeIn(await user.change(pledge, { ...zeros, period: "", amount: 1200 }));
    expect(raised).toEqual({ ...pledge, amount: 1200 });
    const moved = pledgeIn(await user.change(pledge, { renews: "2027-04-09t00:00:00z" }));
    expect(moved.renews).toBe(midnight("2027-04-09"));
  });

  it("bills only the period that holds now for a past `renews`, and never one already invoiced", async () => {
    const { shop, user, read } = await fanClub();
    const pledge = await user.pledge({ renews: midnight("2026-06-20") });
    expect(pledge.renews).toBe(midnight("2027-03-20"));
    await user.change(pledge, { renews: midnight("2026-01-05") });
    await shop.advance("2027-03-19");
    expect(await shop.taken()).toEqual([1000]);
    expect((await read(pledge)).renews).toBe(midnight("2027-03-20"));
  });

  it("shows a new amount and period at once, and bills them from the next renewal", async () => {
    const { shop, user, read } = await fanClub();
    const pledge = await user.pledge();
    await shop.advance("2027-03-15");
    const changed = pledgeIn(await user.change(pledge, { amount: 9600, period: "yearly" }));
    expect(changed).toEqual({ ...pledge, amount: 9600, period: "yearly" });
    expect(await shop.taken()).toEqual([1000]);
    await shop.advance("2027-06-01");
    expect((await read(pledge)).renews).toBe(midnight("2028-04-01"));
    await user.change(pledge, { amount: 500, period: "monthly" });
    await shop.advance("2028-05-01");
    expect(await shop.taken()).toEqual([1000, 9600, 500, 500]);
  });

  it("renews on the date that its supporter moves it to", async () => {
    const { shop, user } = await fanClub();
    const pledge = await user.pledge();
    await user.change(pledge, { renews: midnight("2027-04-20") });
    await shop.advance("2027-05-20");
    expect((await shop.invoices()).map(({ issuedAt }) => issuedAt)).toEqual(
      ["2027-03-01", "2027-04-20", "2027-05-20"].map(midnight),
    );
  });

  it("gets one notice a period, which sets last_notified, unless they are turned off", async () => {
    const { shop, user, read } = await fanClub();
    const [told, quiet] = [await user.pledge(), await user.pledge({ notify_on_renewal: false })];
    await shop.advance("2027-03-30T23:59:59Z");
    expect((await read(told)).last_notified).toBeNull();
    await shop.sleepUntil("2027-03-31T06:00:00Z");
    await runBilling(shop);
    expect((await read(told)).last_notified).toBe("2027-03-31T06:00:00Z");
    expect((await read(quiet)).last_notified).toBeNull();
    await user.change(told, { notify_on_renewal: false });
    await shop.advance("2027-04-02");
    await user.change(quiet, { notify_on_renewal: true });
    await shop.advance("2027-05-02");
    expect((await read(told)).last_notified).toBe("2027-03-31T06:00:00Z");
    expect((await read(quiet)).last_notified).toBe(midnight("2027-04-30"));
    expect(await shop.all("events", { type: "subscription.renewal_upcoming" })).toHaveLength(2);
  });

  it("is made and moved for any user by an administrator", async () => {
    const { shop, user } = await fanClub();
    const heir = await supporterOf(shop, { card: "slow" });
    const funding = { funding_id: user.fundingId, funding_source: "sandbox" };
    const subscription = { amount: 300, period: "monthly", user_id: user.userId, ...funding };
    const pledge = pledgeIn(await shop.request("POST", "/subscriptions", { subscription }));
    const moved = pledgeIn(
      await shop.request("PUT", `/subscriptions/${pledge.id}`, { subscription: { user_id: heir.userId } }),
    );
    expect(moved).toMatchObject({ user_id: heir.userId, funding_id: heir.fundingId });
    expectError(await user.request("GET", `/subscriptions/${pledge.id}`), 403, "ACCESS_DENIED", "id");
    await shop.advance("2027-04-01");
    expect((await shop.invoices()).map(({ customerId }) => customerId)).toEqual([
      user.customerId,
      heir.customerId,
    ]);
    expect((await shop.all("sandbox/charges")).map(({ status }) => status)).toEqual([
      "succeeded",
      "processing",
    ]);
  });

  it("is made once under an Idempotency-Key, which also replays a change and a cancellation", async () => {
    const { shop, user } = await fanClub();
    const twice = async (method, path, body) => {
      const send = () => user.request(method, path, body, { "Idempotency-Key": method });
      const [first, again] = [await send(), await send()];
      expect([again.text, again.headers.get("idempotent-replayed")]).toEqual([first.text, "true"]);
      for (const name of ["content-type", "last-modified"])
        expect(again.headers.get(name)).toBe(first.headers.get(name));
      return pledgeIn(again);
    };
    const { id } = await twice("POST", "/subscriptions", {
      subscription: { amount: 400, period: "monthly" },
    });
    await twice("PUT", `/subscriptions/${id}`, { subscription: { amount: 500 } });
    await twice("DELETE", `/subscriptions/${id}`);
    expect(await shop.taken()).toEqual([400]);
    const other = { subscription: { amount: 401, period: "monthly" } };
    expectError(
      await user.request("POST", "/subscriptions", other, { "Idempotency-Key": "POST" }),
      422,
      "INVALID_VALUE",
    );
  });
});

describe("funding", () => {
  it("follows the user's default unless a source is named", async () => {
    const { shop, user, read } = await fanClub();
    const following = await user.pledge({ funding_id: 0, funding_source: "", user_id: 0 });
    const named = await user.pledge({ funding_id: user.fundingId, funding_source: "sandbox" });
    const newest = numberOf((await shop.method(user.customerId, "ok")).id);
    expect([(await read(following)).funding_id, (await read(named)).funding_id]).toEqual([
      newest,
      user.fundingId,
    ]);
    expect(pledgeIn(await user.change(named, { funding_id: null })).funding_id).toBe(newest);
  });

  it("leaves an invoice open when there is none", async () => {
    const { shop, user } = await fanClub("2027-03-01", { card: null });
    expect(await user.pledge()).toMatchObject({ funding_id: null, funding_source: null });
    expect(await shop.invoices()).toMatchObject([{ status: "open", amountDueCents: 1000 }]);
  });

  it("answers 402 for a declined first charge, and leaves no pledge", async () => {
    const { shop, user } = await fanClub("2027-03-01", { card: "decline" });
    expectError(
      await user.request("POST", "/subscriptions", { subscription: { amount: 100, period: "monthly" } }),
      402,
      "PAYMENT_DECLINED",
    );
    expect(idsIn(await shop.request("GET", "/subscriptions"))).toEqual([]);
  });

  it("tries another source at once on what is owed, for the campaign named with it", async () => {
    const { shop, user } = await fanClub();
    const { campaign } = await shop.post("/api/campaigns", { title: "Roof", auxiliary: true });
    const pledge = await user.pledge();
    await shop.method(user.customerId, "lost_card");
    await shop.advance("2027-04-02");
    expect((await shop.read(prefixed(pledge))).status).toBe("past_due");
    await user.change(pledge, {
      funding_id: user.fundingId,
      funding_source: "sandbox",
      campaign: numberOf(campaign.id),
    });
    expect((await shop.read(prefixed(pledge))).status).toBe("active");
    expect(await shop.taken()).toEqual([1000, 1000]);
    expect((await shop.get(`/api/campaigns/${campaign.id}`)).campaign.raisedCents).toBe(1000);
  });
});

describe("what the merchant has set", () => {
  const LATER = midnight("2027-09-01");

  it("is not the customer's to lower or put off", async () => {
    const { shop, user, read, subscribe } = await fanClub();
    const plan = await subscribe(monthly(2500));
    const before = await rowsOf(shop);
    expectError(
      await user.change(plan, { amount: 1, notify_on_renewal: false }),
      403,
      "ACCESS_DENIED",
      "subscription.amount",
    );
    expectError(await user.change(plan, { amount: 0 }), 403, "ACCESS_DENIED", "subscription.amount");
    expectError(await user.change(plan, { period: "yearly" }), 403, "ACCESS_DENIED", "subscription.period");
    expectError(await user.change(plan, { renews: LATER }), 403, "ACCESS_DENIED", "subscription.renews");
    expect(await rowsOf(shop)).toEqual(before);

    const resent = { ...(await read(plan)), notify_on_renewal: false };
    expect(pledgeIn(await user.change(plan, resent))).toEqual(resent);
    await shop.post("/api/campaigns", { title: "Main" });
    await shop.advance("2027-04-01");
    expect(await shop.taken()).toEqual([2500, 2500]);
    expect(await shop.all("campaigns")).toMatchObject([{ raisedCents: 0 }]);
  });

  it("includes a pledge once the merchant reprices it, and not before", async () => {
    const { shop, user } = await fanClub();
    const [amended, overridden] = [await user.pledge(), await user.pledge()];
    await shop.ok("PUT", `/subscriptions/${amended.id}`, {
      subscription: { ...amended, notify_on_renewal: false },
    });
    expect(pledgeIn(await user.change(amended, { amount: 900 })).amount).toBe(900);
    await shop.ok("PUT", `/subscriptions/${amended.id}`, { subscription: { amount: 2000 } });
    await shop.post(`/api/subscriptions/price-override/sub_${overridden.id}`, {
      priceId: (await shop.price(monthly(2000))).id,
    });
    for (const pledge of [amended, overridden])
      expectError(await user.change(pledge, { amount: 1000 }), 403, "ACCESS_DENIED", "subscription.amount");
  });

  it("includes the dates of an add-on, a scheduled change and a cancellation on a pledge", async () => {
    const { shop, user } = await fanClub();
    const { id: priceId } = await shop.price(monthly(2000));
    const [extended, changing, cancelled] = [await user.pledge(), await user.pledge(), await user.pledge()];
    await shop.act(prefixed(extended), "items", { priceId });
    await shop.act(prefixed(changing), "change", { priceId, when: "period_end" });
    await shop.act(prefixed(cancelled), "cancel", { when: "period_end" });
    for (const pledge of [extended, changing, cancelled]) {
      expectError(await user.change(pledge, { renews: LATER }), 403, "ACCESS_DENIED", "subscription.renews");
      expectError(
        await user.change(pledge, { period: "yearly" }),
        403,
        "ACCESS_DENIED",
        "subscription.period",
      );
    }
    expectError(await user.change(changing, { amount: 1 }), 403, "ACCESS_DENIED", "subscription.amount");
    expect(pledgeIn(await user.change(extended, { amount: 1 })).amount).toBe(1);
  });

  it("runs to the end of its period when the customer deletes it, and ends now when the merchant does", async () => {
    const { shop, user, read, subscribe } = await fanClub();
    const [plan, instalments] = [
      await subscribe(monthly(2500)),
      await subscribe(fixed(900, "FREQ=MONTHLY;COUNT=3")),
    ];
    await user.request("DELETE", `/subscriptions/${plan.id}`);
    expect(await shop.read(prefixed(plan))).toMatchObject({
      status: "active",
      cancelAt: midnight("2027-04-01"),
    });
    expect((await read(plan)).amount).toBe(2500);
    expectError(await user.request("DELETE", `/subscriptions/${instalments.id}`), 403, "ACCESS_DENIED");
    for (const each of [plan, instalments]) {
      await shop.delete(`/subscriptions/${each.id}`);
      expect(await shop.read(prefixed(each))).toMatchObject({
        status: "ended",
        endTimestamp: midnight("2027-03-01"),
      });
    }
  });
});

describe("the lists", () => {
  it("show what is in dollars, monthly or yearly, and has not ended", async () => {
    const { shop, user, subscribe } = await fanClub();
    const seats = await subscribe(monthly(500));
    await shop.act(prefixed(seats), "change", { quantity: 3, when: "now" });
    await subscribe([yearly(9000), metered("calls", { unit_cost_cents: 1 })]);
    await subscribe(fixed(8000, "FREQ=MONTHLY;INTERVAL=12"));
    const hidden = [
      await subscribe(monthly(500), { currency: "EUR" }),
      await subscribe(fixed(500, "FREQ=WEEKLY")),
      await subscribe(fixed(500, "FREQ=MONTHLY;INTERVAL=3")),
      await subscribe(metered("bytes", { unit_cost_cents: 1 })),
      await subscribe(monthly(500)),
    ];
    await shop.delete(`/api/subscriptions/sub_${hidden.at(-1).id}`);
    for (const path of ["/subscriptions", `/users/${user.username}/subscriptions`]) {
      const { body, headers } = await shop.request("GET", path);
      expect(body.subscriptions.map(({ amount, period }) => [amount, period])).toEqual([
        [1500, "monthly"],
        [9000, "yearly"],
        [8000, "yearly"],
      ]);
      expect(headers.get("last-modified")).toBe("Wed, 01 Mar 2028 00:00:00 GMT");
    }
    for (const { id } of hidden)
      expectError(await shop.request("GET", `/subscriptions/${id}`), 404, "NOT_FOUND", "id");
  });

  it("tell what is due from what is due within 24 hours, and leave out what will not renew", async () => {
    const { shop, user } = await fanClub();
    const renewing = (renews) => user.pledge({ renews });
    const [late, due, soon, edge] = [
      await user.pledge(),
      await renewing("2027-04-02T00:00:00Z"),
      await renewing("2027-04-02T00:00:01Z"),
      await renewing("2027-04-03T00:00:00Z"),
    ];
    await renewing("2027-04-03T00:00:01Z");
    await shop.act(prefixed(await user.pledge()), "cancel", { when: "period_end" });
    await shop.act(prefixed(await user.pledge()), "pause", { until: "2027-04-02" });
    await shop.sleepUntil("2027-04-02");
    for (const path of ["/subscriptions", `/users/${user.username}/subscriptions`]) {
      expect(idsIn(await shop.request("GET", `${path}?status=renewing`))).toEqual([late.id, due.id]);
      expect(idsIn(await shop.request("GET", `${path}?status=renewing_soon`))).toEqual([soon.id, edge.id]);
      expect(idsIn(await shop.request("GET", `${path}?status=renewing_soon&after=${soon.id}`))).toEqual([
        edge.id,
      ]);
    }
    await runBilling(shop);
    const none = await shop.request("GET", "/subscriptions?status=renewing");
    expect([none.body.subscriptions, none.headers.get("last-modified")]).toEqual([[], null]);
  });

  describe("of a large merchant", () => {
    let shop, user, ids;
    const page = async (query) => idsIn(await shop.request("GET", `/subscriptions?${query}`));

    beforeAll(async () => {
      ({ shop, user } = await fanClub());
      await addCrowd(shop, await shop.price(monthly(500), { currency: "EUR" }), 200, "2027-03-20");
      ids = (await addCrowd(shop, await shop.price(monthly(500)), 200, "2027-03-20")).map(({ id }) =>
        numberOf(id),
      );
      ids.push((await user.pledge({ renews: "2027-03-01T12:00:00Z" })).id);
    });

    it("page by id, and `before` alone gives the nearest below", async () => {
      expect(await page("")).toEqual(ids.slice(0, 20));
      expect(await page("count=100&after=0")).toEqual(ids.slice(0, 100));
      expect(await page(`after=${ids[4]}&count=2`)).toEqual(ids.slice(5, 7));
      expect(await page(`before=${ids[50]}&count=3`)).toEqual(ids.slice(47, 50));
      expect(await page(`after=${ids[4]}&before=${ids[8]}`)).toEqual(ids.slice(5, 8));
      expect(await page(`after=${ids[4]}&before=${ids[8]}&count=1`)).toEqual([ids[5]]);
      expect(await page("before=18446744073709551615&count=1")).toEqual(ids.slice(-1));
      expect(await page("after=18446744073709551615")).toEqual([]);
    });

    it("make a fixed number of round trips, and read rows in proportion to the page", async () => {
      const cost = (path) => costOf(() => shop.get(path));
      // The first call is for the sandbox's key.
      expect((await cost("/subscriptions?count=100")).calls).toBe(2);
      const own = `/users/${user.username}/subscriptions`;
      for (const [path, calls] of [
        ["/subscriptions?count=1", 2],
        [`/subscriptions?count=1&before=${ids[100]}`, 2],
        ["/subscriptions?status=renewing", 2],
        [`/subscriptions?status=renewing_soon&after=${ids[0]}`, 2],
        [`${own}?after=1&before=999999999`, 3],
        [`${own}?status=renewing_soon`, 3],
      ]) {
        const spent = await cost(path);
        expect([path, spent.calls, spent.read < 25]).toEqual([path, calls, true]);
      }
    });
  });
});

describe("campaigns", () => {
  const open = async (shop, details) => (await shop.post("/api/campaigns", details)).campaign;
  const raised = async (shop) =>
    Object.fromEntries((await shop.all("campaigns")).map(({ title, raisedCents }) => [title, raisedCents]));

  it("are created, read, listed and changed through the merchant API", async () => {
    const shop = await sandboxAt("2027-03-01");
    const reply = await shop.request("POST", "/api/campaigns", {
      title: "Roof",
      goalCents: 50_000,
      startsAt: "2027-04-01",
      raisedCents: 9,
    });
    const { campaign } = reply.body;
    const path = `/api/campaigns/${campaign.id}`;
    expect([reply.status, campaign]).toEqual([
      201,
      {
        id: expect.stringMatching(/^camp_\d+$/),
        title: "Roof",
        description: null,
        currency: "USD",
        goalCents: 50_000,
        raisedCents: 0,
        auxiliary: false,
        startsAt: midnight("2027-04-01"),
        endsAt: null,
        createdAt: midnight("2027-03-01"),
      },
    ]);
    const changed = { ...campaign, auxiliary: true, goalCents: null };
    expect(await shop.patch(path, { auxiliary: true, goalCents: null, raisedCents: 9 })).toEqual({
      campaign: changed,
    });
    for (const [method, target, body, field] of [
      ["POST", "/api/campaigns", { title: " " }, "title"],
      ["POST", "/api/campaigns", { title: "A", goalCents: -1 }, "goalCents"],
      ["POST", "/api/campaigns", { title: "A", startsAt: "2027-05-01", endsAt: "2027-05-01" }, "endsAt"],
      ["PATCH", path, { endsAt: "2027-03-15" }, "endsAt"],
    ]) {
      expect(await shop.request(method, target, body)).toMatchObject({
        status: 400,
        body: { details: [{ field }] },
      });
    }
    expect((await (await sandboxAt("2027-03-01")).request("PATCH", path, { title: "Mine" })).status).toBe(
      404,
    );
    expect([await shop.get(path), await shop.all("campaigns")]).toEqual([{ campaign: changed }, [changed]]);
  });

  it("receive first payments and the run's renewals: their own, or else those of whichever is running", async () => {
    const { shop, user, read } = await fanClub();
    await open(shop, { title: "Spring", endsAt: "2027-05-01" });
    await open(shop, { title: "Summer", startsAt: "2027-05-01", endsAt: "2027-06-01" });
    const roof = await open(shop, { title: "Roof", auxiliary: true, endsAt: "2027-04-15" });
    const renewAll = async (date) => {
      await shop.sleepUntil(date);
      await runBilling(shop);
    };
    await user.pledge({ amount: 100, campaign: 0 });
    await user.pledge({ amount: 20 });
    const named = await user.pledge({ amount: 3000, campaign: numberOf(roof.id) });
    expect(await raised(shop)).toEqual({ Spring: 120, Summer: 0, Roof: 3000 });
    await renewAll("2027-04-01");
    expect(await raised(shop)).toEqual({ Spring: 240, Summer: 0, Roof: 6000 });
    await renewAll("2027-05-01");
    expect(await raised(shop)).toEqual({ Spring: 240, Summer: 3120, Roof: 6000 });
    await renewAll("2027-06-01");
    expect(await raised(shop)).toEqual({ Spring: 240, Summer: 3120, Roof: 6000 });
    expect(await shop.taken()).toHaveLength(12);
    expect((await read(named)).campaign).toBe(numberOf(roof.id));
  });

  it("go by when the money arrives, within one move of the clock too", async () => {
    const { shop, user } = await fanClub("2027-03-01", { card: "slow" });
    await open(shop, { title: "Early", endsAt: "2027-03-02" });
    await open(shop, { title: "Late", startsAt: "2027-03-02", endsAt: "2027-04-03" });
    await open(shop, { title: "Last", startsAt: "2027-04-03" });
    await user.pledge();
    expect(await raised(shop)).toEqual({ Early: 0, Late: 0, Last: 0 });
    await shop.advance("2027-04-10");
    expect(await raised(shop)).toEqual({ Early: 0, Late: 1000, Last: 1000 });
  });

  it("give a refund back from the campaign that was paid, and count money paid offline", async () => {
    const { shop, user } = await fanClub();
    const first = await open(shop, { title: "First" });
    const pledge = await user.pledge();
    const second = await open(shop, { title: "Second", auxiliary: true });
    await user.change(pledge, { campaign: numberOf(second.id) });
    await shop.advance("2027-04-01");
    const payments = await shop.all("payments");
    expect(payments.map(({ campaignId }) => campaignId)).toEqual([first.id, second.id]);
    await shop.post(`/api/payments/${payments[0].id}/refund`, { amountCents: 250 });
    expect(await raised(shop)).toEqual({ First: 750, Second: 1000 });

    await (await supporterOf(shop, { card: null })).pledge({ amount: 40 });
    expect((await raised(shop)).First).toBe(750);
    await shop.post(`/api/invoices/${(await shop.invoices()).at(-1).id}/pay`, { offline: true });
    expect((await raised(shop)).First).toBe(790);
  });

  it("count every one of many payments that arrive together, once", async () => {
    const { shop, user } = await fanClub("2027-03-01", { card: "reply_lost" });
    await open(shop, { title: "Main" });
    await Promise.all([1, 2, 3, 4, 5, 6].map((amount) => user.pledge({ amount })));
    expect(await raised(shop)).toEqual({ Main: 21 });
  });
});
