// The platform's own failures, in the words of developers.cloudflare.com/d1/observability/debug-d1.
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test } from "vitest";
import { send } from "../../../src/engine/commands/subscription-object";
import { LANES } from "../../../src/engine/operations/control-object";
import { control } from "../../../src/engine/operations/controls";
import { consume, runJob } from "../../../src/engine/run/consumer";
import { troubleOf } from "../../../src/trouble";
import { costOf, interceptOnce } from "../../support/d1";
import { tapD1 } from "../../support/d1-tap";
import { monthly } from "../../support/prices";
import { connected } from "../../support/providers";
import { numberOf, sandboxAt } from "../../support/shop";

const LOST = "Network connection lost.";
const OVERLOADED = "D1 DB is overloaded. Requests queued for too long.";
const COMMIT = /^(update "subscriptions" set revision|insert into "subscriptions")/;

const failBefore = (message) => () => Promise.reject(new Error(message));
const failAfter = (message) => (send) => send().then(failBefore(message));

function failAlways(pattern, message) {
  const untap = tapD1(env.DB, (statements, send) =>
    statements.some(({ sql }) => pattern.test(sql)) ? failBefore(message)() : send(),
  );
  onTestFinished(untap);
  return untap;
}

async function due(count, shop) {
  shop ??= await sandboxAt("2027-03-01");
  const price = await shop.price(monthly(3000), { currency: shop.merchant.currency });
  const rows = Array.from(
    { length: count },
    (_, at) => `s${at},c${at}@example.com,Customer,${price.id},2027-03-01,2027-04-01,sandbox,ok`,
  );
  const file = ["id,email,name,price_id,start_date,paid_until,gateway,payment_token", ...rows].join("\n");
  expect(
    (await shop.request("POST", "/api/imports", file, { "Content-Type": "text/csv" })).status,
  ).toBeLessThan(300);
  await shop.sleepUntil("2027-04-01");
  return { shop, job: { type: "bill", merchantId: shop.id } };
}

test.each([
  ["D1_ERROR: Network connection lost.", "transient"],
  ["D1 DB reset because its code was updated.", "transient"],
  ["Internal error in D1 DB storage caused object to be reset.", "transient"],
  ["Cannot resolve D1 DB due to transient issue on remote node.", "transient"],
  ["Replica disconnected from primary.", "transient"],
  ["D1 DB storage operation exceeded timeout which caused object to be reset.", "overloaded"],
  ["D1 DB is overloaded. Too many requests queued.", "overloaded"],
  ["D1 DB's isolate exceeded its memory limit and was reset.", "overloaded"],
  ["D1 DB exceeded its CPU time limit and was reset.", "overloaded"],
  ["D1_ERROR: no such table: merchants", null],
  ["Exceeded maximum DB size.", null],
])("%s is %s", (message, trouble) => {
  expect(troubleOf(new Error("Failed query", { cause: new Error(message) }))).toBe(trouble);
});

test("a Durable Object's error goes by its flags, and overload comes first", () => {
  const flagged = (flags) => troubleOf(Object.assign(new Error("anything"), flags));
  expect([flagged({ retryable: true }), flagged({ retryable: true, overloaded: true }), flagged({})]).toEqual(
    ["transient", "overloaded", null],
  );
});

describe.each([
  ["before it is written", failBefore(LOST)],
  ["after it is written", failAfter(LOST)],
])("a commit that is lost %s", (_, fault) => {
  test("costs a batch of the run at most two more calls", async () => {
    const undisturbed = await due(40);
    const { calls } = await costOf(() => runJob(env, undisturbed.job));
    const { shop, job } = await due(40);
    const seen = interceptOnce(COMMIT, fault);
    const cost = await costOf(() => runJob(env, job));
    expect([seen.count, cost.calls <= calls + 2]).toEqual([1, true]);
    expect([(await shop.taken()).length, (await shop.get("/api/audit")).audit.ok]).toEqual([40, true]);
  });

  test("does not fail a signup or a refund, or make either twice", async () => {
    const shop = await sandboxAt("2027-03-01");
    const price = await shop.price(monthly(3000));
    interceptOnce(COMMIT, fault);
    await shop.subscribe(price);
    const [payment] = await shop.all("payments");
    interceptOnce(COMMIT, fault);
    await shop.post(`/api/payments/${payment.id}/refund`, { amountCents: 500 });
    expect(await shop.all("payments")).toMatchObject([{ status: "succeeded", refundedCents: 500 }]);
    expect(await shop.invoices()).toMatchObject([{ number: 1, status: "paid" }]);
  });
});

test("an overloaded database parks nobody, and the job backs off", async () => {
  const { shop, job } = await due(20);
  failAlways(COMMIT, OVERLOADED);
  const retries = [];
  const message = { id: "m", attempts: 2, body: job, ack() {}, retry: (options) => retries.push(options) };
  const { calls } = await costOf(() => consume({ messages: [message] }, env));
  const parked = env.DB.prepare(
    "select count(set_aside_reason) as count from subscriptions where merchant_id = ?",
  ).bind(shop.id);
  expect([retries, await parked.first("count"), calls < 10]).toEqual([[{ delaySeconds: 60 }], 0, true]);
});

test("a request that meets trouble gets 503, and its key can be used again at once", async () => {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(3000)));
  const cancel = () =>
    shop.request(
      "POST",
      `/api/subscriptions/${subscription.id}/cancel`,
      { when: "period_end" },
      { "Idempotency-Key": "k" },
    );
  interceptOnce(/^insert into "idempotency_keys"/, failAfter(LOST));
  interceptOnce(/^update "idempotency_keys"/, failBefore(LOST));
  interceptOnce(COMMIT, failBefore(OVERLOADED));
  const { status, body, headers } = await cancel();
  expect([status, body.code, headers.get("retry-after")]).toEqual([503, "temporarily_unavailable", "5"]);
  expect((await cancel()).status).toBe(200);
});

test("a cancellation whose bookmark cannot be read is a success", async () => {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(3000)));
  failAlways(/^select 1$/, LOST);
  const { status, headers } = await shop.request(
    "POST",
    `/api/subscriptions/${subscription.id}/cancel`,
    { when: "period_end" },
    { "X-D1-Bookmark": "first-unconstrained" },
  );
  expect([status, headers.get("x-d1-bookmark")]).toEqual([200, "first-primary"]);
});

test("a command for an object that still runs the old code is carried out by the Worker", async () => {
  const shop = await sandboxAt("2027-03-01");
  const subscription = await shop.subscribe(await shop.price(monthly(3000)));
  // Any object that lacks the method will do, and workerd words the error.
  const outdated = { ...env, SUBSCRIPTIONS: env.RATE_BUDGETS };
  await send(outdated, { merchantId: shop.id, actor: { type: "system" } }, numberOf(subscription.id), {
    type: "cancel",
  });
  expect((await shop.read(subscription)).cancelAt).toBe("2027-04-01T00:00:00Z");
});

describe("the billing run", () => {
  test("drops a job when the merchant's lanes are taken", async () => {
    const { shop, job } = await due(1);
    for (let lane = 0; lane < LANES; lane++)
      await control(env, (object) => object.enterLane(shop.id, `job ${lane}`));
    expect([await runJob(env, job), await shop.taken()]).toEqual([[], []]);
    await control(env, (object) => object.leaveLane(shop.id, "job 0"));
    await runJob(env, job);
    expect(await shop.taken()).toEqual([3000]);
  });

  test("claims a third of what Mollie's budget serves in ten seconds", async () => {
    const { shop, job } = await due(50, (await connected("mollie")).shop);
    expect([await runJob(env, job), (await shop.invoices()).length]).toEqual([[job], 34]);
  });

  test("gets a new stub for the rate budget after one has broken", async () => {
    const at = await connected("stripe");
    await at.subscribe(3000);
    await at.shop.sleepUntil("2027-04-01");
    let stubs = 0;
    const broken = { take: () => Promise.reject(Object.assign(new Error("reset"), { retryable: true })) };
    const getByName = (name) => (++stubs === 2 ? broken : env.RATE_BUDGETS.getByName(name));
    await runJob({ ...env, RATE_BUDGETS: { getByName } }, { type: "bill", merchantId: at.shop.id });
    expect([stubs, await at.statuses("payments")]).toEqual([3, ["succeeded", "succeeded"]]);
  });

  test("does not count waiting for the budget as failed attempts", async () => {
    const at = await connected("stripe");
    await at.subscribe(3000);
    await at.shop.sleepUntil("2027-04-01");
    const spent = { getByName: () => ({ take: async () => null, share: async () => 200 }) };
    for (let round = 0; round < 4; round++) {
      await env.DB.prepare("update subscriptions set held_until = 0 where merchant_id = ?")
        .bind(at.shop.id)
        .run();
      await runJob({ ...env, RATE_BUDGETS: spent }, { type: "bill", merchantId: at.shop.id });
    }
    const attempts = env.DB.prepare(
      "select attempts from payments where merchant_id = ? and status = 'pending'",
    ).bind(at.shop.id);
    expect(await attempts.first("attempts")).toBe(1);
  });

  test("waits behind requests for the provider", async () => {
    const budget = env.RATE_BUDGETS.getByName(crypto.randomUUID());
    const limit = { interval: 60_000, burst: 1 };
    const minutes = async (background) => Math.round((await budget.take(limit, 9e9, background)) / 60_000);
    expect([
      await minutes(true),
      await minutes(true),
      await minutes(false),
      await minutes(true),
      await minutes(false),
    ]).toEqual([0, 1, 0, 3, 1]);
  });
});
