// The sandbox merchant that a local server starts with, and the requests to try on it.

import { dirname, join } from "node:path";
import { getter, type NewMerchant, poster } from "../api";
import type { Merchant } from "../client/index.mjs";
import { Failure } from "../failure";
import type { Server } from "../server.mjs";
import { readJson, writeJson } from "../state";
import { type History, playHistory } from "./history";
import { datesBefore } from "./story";

const DAY_MS = 86_400_000;
const LINK_SECONDS = 7 * 86_400;

type RecordName = "plan" | "price" | "customer" | "paymentMethod" | "paymentOption";

/** The records that the demo starts with. */
type Basics = { account: NewMerchant } & Record<RecordName, { id: string }>;

/** The demo as far as it has been made. `history` is dropped once it has been played. */
type Demo = Partial<Basics> & { history?: History };

// Beside the database, so that deleting the one also forgets the other.
const demoFile = (stateDir: string): string => join(stateDir, "data", "demo.json");

/** What is known of the demo in this state folder: nothing before the first start. */
export function readDemo(stateDir: string): Demo {
  return readJson<Demo>(demoFile(stateDir)) ?? {};
}

function requireDemo(stateDir: string): Demo & Pick<Basics, "account" | "plan" | "price" | "customer"> {
  const { account, plan, price, customer, ...rest } = readDemo(stateDir);
  if (!account || !plan || !price || !customer) throw new Failure("The demo has not been created.");
  return { ...rest, account, plan, price, customer };
}

/** Creates whatever the demo still lacks. Each step is kept, so an interrupted start carries on from there. */
export async function ensureDemo({ url, adminToken, stateDir }: Server): Promise<void> {
  const demo = readDemo(stateDir);
  const step = async <Name extends keyof Basics>(
    name: Name,
    create: () => Promise<Basics[Name]>,
  ): Promise<Basics[Name]> => {
    const basics: Partial<Basics> = demo;
    const record = basics[name] ?? (await create());
    basics[name] = record;
    writeJson(demoFile(stateDir), demo);
    return record;
  };

  // The clock cannot go back, so the merchant starts a year ago and `finishDemo` brings it up to today.
  const { secretKey } = await step("account", () => {
    demo.history = { dates: datesBefore(Date.now()), done: 0, ids: {} };
    const merchant = { name: "Demo", mode: "sandbox", now: demo.history.dates[0] };
    return poster(url, adminToken)("/api/merchants", merchant);
  });
  const post = poster(url, secretKey);
  const create = (name: RecordName, path: string, body: object): Promise<{ id: string }> =>
    step(name, async () => (await post<Basics>(path, body))[name]);

  const plan = await create("plan", "/api/plans", { planName: "Pro", planDescription: "For one person" });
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
  await create("paymentOption", "/api/payment-options", {
    code: "demo-card",
    gateway: "sandbox",
    name: "Card",
    supportsRecurring: true,
  });
}

/** Makes what is left of the demo's history, while the server is in use. Gives a line about it, if there was any. */
export async function finishDemo(
  { url, stateDir }: Server,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const { history, ...demo } = requireDemo(stateDir);
  if (!history) return undefined;
  Object.assign(history.ids, { Pro: demo.plan.id, "Pro price": demo.price.id });
  const whole = await playHistory(history, {
    post: poster(url, demo.account.secretKey),
    save: () => writeJson(demoFile(stateDir), { ...demo, history }),
    signal,
  });
  writeJson(demoFile(stateDir), demo);
  return whole
    ? "The demo's year of history is ready."
    : `The demo's history stopped early, since its clock was moved. For all of it, delete ${dirname(demoFile(stateDir))} and start again.`;
}

/** A link that signs in to the demo's console, its key, and a few requests to paste. */
export async function describeDemo({ url, stateDir }: Server): Promise<string> {
  const { account, plan, price, customer, history } = requireDemo(stateDir);
  const staff = { permissions: "*", name: "Demo staff", expiresIn: LINK_SECONDS };
  const [{ token }, { merchant }] = await Promise.all([
    poster(url, account.secretKey)<{ token: string }>("/api/tokens", staff),
    getter(url, account.secretKey)<{ merchant: Merchant }>("/api/merchant"),
  ]);
  const get = (path: string): string => `curl "${url}${path}" -H "Authorization: Bearer $PERENNIAL_KEY"`;
  const post = (path: string, body: object): string =>
    `${get(path)} \\\n    -H "Content-Type: application/json" -d '${JSON.stringify(body)}'`;
  const now = Math.max(Date.now(), Date.parse(merchant.now));
  const nextMonth = new Date(now + 35 * DAY_MS).toISOString().slice(0, 10);
  const meanwhile = history
    ? " Its year of history is being made now, and moving the clock would cut that short."
    : "";

  return `Console:       ${url}/console/sign-in?token=${token}
API reference: ${url}/docs

The demo merchant (${account.merchant.id}) is a sandbox.${meanwhile}
It has a plan at $29 a month, and a customer to try it on:

  export PERENNIAL_KEY=${account.secretKey}

  # Subscribe the customer, which charges the first month
  ${post("/api/subscriptions", { customerId: customer.id, planId: plan.id, effectivePriceId: price.id })}

  # Move the clock to a month and a bit from now, which renews it
  ${post("/api/clock/advance", { to: `${nextMonth}T00:00:00Z` })}

  # See the customer's invoices, and the monthly recurring revenue
  ${get(`/api/invoices?customerId=${customer.id}`)}
  ${get("/api/subscriptions/mrr")}`;
}
