import { env } from "cloudflare:workers";
import { runJob } from "../../src/engine/run/consumer";
import { monthly } from "./prices";
import { connected } from "./providers";
import { locationOf, submit } from "./web/hosted";

export const statusOf = async (shop, subscription) => (await shop.read(subscription)).status;
export const failures = (shop) => shop.all("events", { type: "payment.failed" });
export const methodsOf = (shop, customerId) => shop.all(`customers/${customerId}/payment-methods`);

/** Follows a payment link to the provider's page. */
export async function openLink(shop, body) {
  return locationOf(await submit((await shop.post("/api/payment-links", body)).paymentLink.url));
}

/** A customer with no method owes 25.00 for March. */
export async function owing(type) {
  const at = await connected(type);
  const price = await at.shop.price(monthly(2500), { currency: "EUR" });
  const subscription = await at.shop.subscribe(price, { customer: { token: null } });
  const [{ id: invoiceId }] = await at.shop.invoices();
  return { at, ...at, subscription, customerId: subscription.customerId, invoiceId };
}

/** March's 64.00 has been paid. */
export async function paying(type) {
  const at = await connected(type);
  const subscription = await at.subscribe(6400);
  const [payment] = await at.shop.all("payments");
  await at.account.webhooks();
  return { at, ...at, subscription, payment };
}

/** The audit's violations. */
export const violationsOf = async (shop) => (await shop.get("/api/audit")).audit.violations;

/** The types of the emails that a sandbox has written. */
export const emailTypes = async (shop) => (await shop.all("sandbox/emails")).map(({ type }) => type);

/** Runs the daily sweep to its end. */
export async function sweepAll(shop) {
  const jobs = [{ type: "sweep", merchantId: shop.id }];
  for (const job of jobs) jobs.push(...(await runJob(env, job)));
}
