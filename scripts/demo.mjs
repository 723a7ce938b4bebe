// The sandbox merchant that a local server starts with, and the requests to try on it.
import { join } from "node:path";
import { poster } from "./api.mjs";
import { readJson, writeJson } from "./state.mjs";

const DAY_MS = 86_400_000;

// Beside the database, so that deleting the one also forgets the other.
const demoFile = (stateDir) => join(stateDir, "data", "demo.json");

/** What is known of the demo in this state folder: nothing before the first start. */
export function readDemo(stateDir) {
  return readJson(demoFile(stateDir)) ?? {};
}

/** Creates whatever the demo still lacks. Each step is kept, so an interrupted start carries on from there. */
export async function ensureDemo({ url, adminToken, stateDir }) {
  const demo = readDemo(stateDir);
  const step = async (name, create) => {
    demo[name] ??= await create();
    writeJson(demoFile(stateDir), demo);
    return demo[name];
  };

  const { secretKey } = await step("account", () =>
    poster(url, adminToken)("/api/merchants", { name: "Demo", mode: "sandbox" }),
  );
  const post = poster(url, secretKey);
  const create = (name, path, body) => step(name, async () => (await post(path, body))[name]);

  const plan = await create("plan", "/api/plans", { planName: "Pro" });
  await create("price", "/api/prices", {
    planId: plan.id,
    currency: "USD",
    pricingData: {
      components: [{ type: "fixed", amount_cents: 2900, recurrence_rule: "RRULE:FREQ=MONTHLY;INTERVAL=1" }],
    },
  });
  const customer = await create("customer", "/api/customers", {
    email: "demo@example.com",
    name: "Demo Customer",
  });
  await create("paymentMethod", `/api/customers/${customer.id}/payment-methods`, {
    gateway: "sandbox",
    token: "ok",
  });
  await step("createdAt", Date.now);
}

/** The demo's key and a few requests to paste, the same on every start. */
export function describeDemo({ url, stateDir }) {
  const { account, plan, price, customer, createdAt } = readDemo(stateDir);
  const get = (path) => `curl "${url}${path}" -H "Authorization: Bearer $PERENNIAL_KEY"`;
  const post = (path, body) =>
    `${get(path)} \\\n    -H "Content-Type: application/json" -d '${JSON.stringify(body)}'`;
  const nextMonth = new Date(createdAt + 35 * DAY_MS).toISOString().slice(0, 10);

  return `The demo merchant (${account.merchant.id}) is a sandbox, with a plan at $29 a month and one customer. Try it:

  export PERENNIAL_KEY=${account.secretKey}

  # Subscribe the customer, which charges the first month
  ${post("/api/subscriptions", { customerId: customer.id, planId: plan.id, effectivePriceId: price.id })}

  # Move the clock on by a month and a bit, which renews it
  ${post("/api/clock/advance", { to: `${nextMonth}T00:00:00Z` })}

  # See both invoices, and the monthly recurring revenue
  ${get("/api/invoices")}
  ${get("/api/subscriptions/mrr")}`;
}
