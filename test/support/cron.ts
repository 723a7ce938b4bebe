import { createScheduledController } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { vi } from "vitest";
import worker from "../../src";
import { CRONS } from "../../src/engine/run/cron";

export { CRONS };

/** Fires a Cron Trigger. Its jobs go over the real queue, so wait for their effect with `eventually`. */
export function fire(cron = CRONS.billing) {
  return worker.scheduled(createScheduledController({ cron }), env);
}

/** Retries a check until it passes. */
export function eventually(check) {
  return vi.waitFor(check, { timeout: 60_000, interval: 25 });
}

/** Fires the billing cron, and waits until the shop has nothing due or claimed that was not set aside. */
export async function runBilling(shop) {
  await fire();
  await settled(shop);
}

/** Waits for the jobs that are under way to finish the shop's due work. */
export async function settled(shop) {
  const { merchant } = await shop.get("/api/merchant");
  const due = env.DB.prepare(
    "select count(*) as due from subscriptions where merchant_id = ? and due_at <= ? and set_aside_reason is null",
  );
  await eventually(async () => {
    const left = await due.bind(shop.id, Date.parse(merchant.now)).first("due");
    if (left > 0) throw new Error(`${left} subscriptions are still due`);
  });
}
