import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { pruneOld } from "../../../src/engine/run/pruning";
import { storeOf } from "../../../src/store/store";
import { ADA, keyed, run } from "../../support/api/idempotency";
import { CRONS, eventually, fire } from "../../support/cron";
import { metered } from "../../support/prices";
import { sandboxAt } from "../../support/shop";

const [HOUR, DAY] = [3_600_000, 86_400_000];

const count = (table, merchantId) =>
  env.DB.prepare(`select count(*) as n from ${table} where merchant_id = ?`).bind(merchantId).first("n");

// First, while there are few merchants for the daily cron to go through.
describe("the daily pruning", () => {
  const age = async (shop, by) => {
    for (const table of ["idempotency_keys", "receipts"])
      await run(`update ${table} set created_at = created_at - ? where merchant_id = ?`, by, shop.id);
  };
  const kept = async ({ id }) => [await count("idempotency_keys", id), await count("receipts", id)];

  it("forgets a key with its receipts after 24 hours, the admin's too", async () => {
    const [young, old, admin] = [await sandboxAt("2027-04-01"), await sandboxAt("2027-04-01"), { id: 0 }];
    for (const shop of [young, old]) await keyed(shop.key, "POST", "/api/customers", ADA, "one")();
    await keyed(env.ADMIN_TOKEN, "POST", "/api/merchants", { name: "Shop", mode: "sandbox" })();
    await Promise.all([age(young, 23 * HOUR), age(old, 25 * HOUR), age(admin, 25 * HOUR)]);
    await fire(CRONS.daily);
    await eventually(async () =>
      expect([await kept(old), await kept(admin)]).toEqual([
        [0, 0],
        [0, 0],
      ]),
    );
    expect(await kept(young)).toEqual([1, 1]);
    await keyed(old.key, "POST", "/api/customers", ADA, "one")();
    expect(await old.all("customers")).toHaveLength(2);
  });

  it("keeps the receipts of a key that is in use", async () => {
    const shop = await sandboxAt("2027-04-01");
    await keyed(shop.key, "POST", "/api/customers", ADA)();
    await age(shop, 25 * HOUR);
    await run(
      "update idempotency_keys set locked_until = ? where merchant_id = ?",
      Date.now() + HOUR,
      shop.id,
    );
    await pruneOld(storeOf(env, shop.id), Date.parse((await shop.get("/api/merchant")).merchant.now));
    expect(await kept(shop)).toEqual([1, 1]);
  });

  it("drops deliveries after 30 days, a bounded number at a time", async () => {
    const shop = await sandboxAt("2027-04-01");
    await run(
      `with recursive n(i) as (select 1 union all select i + 1 from n where i < 20510)
      insert into deliveries (merchant_id, channel, destination_id, event_id, event_type, status, attempts, created_at)
      select ?, iif(i % 100 = 9, 'email', 'webhook'), 1, i, 'invoice.paid', 'succeeded', 1, iif(i <= 20500, ?, ?) from n`,
      shop.id,
      Date.now() - 31 * DAY,
      Date.now() - 29 * DAY,
    );
    const store = storeOf(env, shop.id);
    expect([await pruneOld(store, Date.now()), await count("deliveries", shop.id)]).toEqual([false, 510]);
    expect([await pruneOld(store, Date.now()), await count("deliveries", shop.id)]).toEqual([true, 10]);
  });

  it("drops raw usage after 90 days of the merchant's clock, and still bills it", async () => {
    const shop = await sandboxAt("2020-01-01");
    const price = await shop.price(metered("calls", { unit_cost_cents: 2, recurrence_rule: "FREQ=YEARLY" }));
    const { customerId } = await shop.subscribe(price);
    const use = (idempotencyKey) =>
      shop.post("/api/usage", { events: [{ customerId, meter: "calls", value: 100, idempotencyKey }] });
    await use("january");
    await shop.advance("2020-01-03");
    await use("later");
    await shop.advance("2020-04-01");
    await pruneOld(storeOf(env, shop.id), Date.parse((await shop.get("/api/merchant")).merchant.now));
    expect(await count("usage_events", shop.id)).toBe(1);
    await use("later");
    await shop.advance("2021-01-01");
    expect(await shop.totals()).toEqual([400]);
  });
});
