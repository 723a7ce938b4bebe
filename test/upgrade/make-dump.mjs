// How a release's dump is made: `node test/upgrade/make-dump.mjs NAME`, on Node 24. A released dump is never made again.
import { globSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { startServer } from "../../cli/server.mjs";
import { clientOf } from "../bench/traffic.mjs";

const monthly = (amount_cents) => ({ type: "fixed", amount_cents, recurrence_rule: "FREQ=MONTHLY" });
const numberOf = (id) => Number(id.split("_")[1]);

/** Leaves one customer in the middle of each kind of thing, on 2027-03-10. */
async function populate(server) {
  const merchant = { name: "Upgrade", mode: "sandbox", now: "2027-01-31" };
  const send = clientOf(
    server,
    JSON.parse(await clientOf(server, server.adminToken)("POST", "/api/merchants", merchant)).secretKey,
  );
  const post = async (path, body = {}) =>
    Object.values(JSON.parse(await send("POST", `/api/${path}`, body)))[0];
  const advance = (to) => post("clock/advance", { to });
  const pay = (customerId, token) =>
    post(`customers/${customerId}/payment-methods`, { gateway: "sandbox", token });
  const customer = async (userId, { token = "ok", ...details } = {}) => {
    const { id } = await post("customers", {
      email: `${userId}@example.com`,
      name: userId,
      userId,
      ...details,
    });
    await pay(id, token);
    return id;
  };
  const subscribe = async (customerId, components, { plan: extras, ...options } = {}) => {
    const plan = await post("plans", { planName: "Plan", ...extras });
    const price = await post("prices", { planId: plan.id, currency: "USD", pricingData: { components } });
    return post("subscriptions", {
      customerId,
      planId: plan.id,
      effectivePriceId: price.id,
      allowMultiple: true,
      ...options,
    });
  };

  await post("tax-rates", { name: "VAT", country: "NL", percent: 21 });
  await post("coupons", { code: "HALF", percentOff: 50, duration: "repeating", periods: 3 });
  await post("campaigns", { title: "Roof" });
  await post("payment-options", { code: "card", gateway: "sandbox", name: "Card", supportsRecurring: true });
  const feature = await post("features", { slug: "calls", displayName: "Calls", featureType: "boolean" });
  await subscribe(await customer("discounted", { billingCountry: "NL" }), [monthly(1000)], {
    quantity: 2,
    couponCode: "HALF",
  });
  await subscribe(
    await customer("metered"),
    [monthly(500), { type: "usage", meter: "calls", unit_cost_cents: 2, recurrence_rule: "FREQ=MONTHLY" }],
    {
      plan: { features: [{ featureId: feature.id }], credits: [{ meter: "calls", amount: 100 }] },
    },
  );
  await subscribe(await customer("trialing"), [monthly(2000)], { trialDays: 45 });
  const leaving = await subscribe(await customer("leaving"), [monthly(1500)]);
  const credited = await subscribe(await customer("credited"), [
    { ...monthly(12000), recurrence_rule: "FREQ=YEARLY" },
  ]);
  const [payment] = JSON.parse(await send("GET", `/api/payments?subscriptionId=${credited.id}`)).payments;
  await post(`payments/${payment.id}/refund`, { amountCents: 2000 });
  await post("credit-notes", { invoiceId: payment.invoiceId, amountCents: 1000 });
  await subscribe(credited.customerId, [monthly(700)], { startTimestamp: "2027-04-01" });
  await send("POST", "/subscriptions", {
    subscription: { amount: 800, period: "monthly", user_id: numberOf(await customer("supporter")) },
  });
  await advance("2027-02-05");
  await pay((await subscribe(await customer("failing"), [monthly(3000)])).customerId, "decline");
  await advance("2027-02-20");
  const pausing = await subscribe(await customer("pausing"), [monthly(900)]);
  await advance("2027-03-09");
  await post("usage", {
    events: [{ userId: "metered", meter: "calls", value: 350, idempotencyKey: "march" }],
  });
  await subscribe(await customer("slow", { token: "slow" }), [monthly(4000)]);
  await post("v1/subscriptions", {
    amount: 500,
    currency_code: "USD",
    type: "non-recurring",
    method: "card",
  });
  await advance("2027-03-10");
  await post(`subscriptions/${leaving.id}/cancel`, { when: "period_end" });
  await post(`subscriptions/${pausing.id}/pause`, { until: "2027-03-20" });
}

/** One INSERT a line, with its columns named, so that it loads into the schema of its own release. */
function dump(file) {
  const db = new DatabaseSync(file);
  const tables = db.prepare(
    "select name from sqlite_master where type = 'table' and name not glob '_cf_*' and name not in ('d1_migrations', 'sqlite_sequence')",
  );
  const literal = (value) => (typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value));
  return tables.all().flatMap(({ name }) =>
    db
      .prepare(`select * from ${name}`)
      .all()
      .map((row) => {
        const filled = Object.entries(row).filter(([, value]) => value !== null);
        return `insert into ${name} (${filled.map(([column]) => `\`${column}\``)}) values (${filled.map(([, value]) => literal(value))});\n`;
      }),
  );
}

const [name] = process.argv.slice(2);
if (!name) throw new Error("Name the dump after its release, such as 1.0.0.");
const stateDir = mkdtempSync(join(tmpdir(), "perennial-dump-"));
const server = await startServer({ stateDir });
await populate(server).finally(server.stop);
const [file] = globSync(join(stateDir, "data/v3/d1/*/*.sqlite")).filter(
  (path) => !path.endsWith("metadata.sqlite"),
);
writeFileSync(new URL(`${name}.sql`, import.meta.url), dump(file).join(""));
rmSync(stateDir, { recursive: true });
