import { env } from "cloudflare:workers";
import { onTestFinished } from "vitest";
import { CRONS, eventually, fire } from "./cron";

/** Stands in for a binding until the test ends. Durable Objects and consumers share the tests' `env`. */
export function replaceBinding(name, standIn) {
  const real = env[name];
  env[name] = standIn;
  const restore = () => {
    env[name] = real;
  };
  onTestFinished(restore);
  return restore;
}

/** Waits until every event has been looked at and no delivery is due. */
export function drained(shop) {
  const waiting = env.DB.prepare(`select
    (select count(*) from destinations where merchant_id = ?1 and disabled_reason is null
      and cursor < (select max(id) from events where merchant_id = ?1)) +
    (select count(*) from deliveries where merchant_id = ?1 and next_attempt_at <= ?2) as waiting`);
  return eventually(async () => {
    if (await waiting.bind(shop.id, Date.now()).first("waiting")) throw new Error("The outbox is still busy");
  });
}

/** Fires the notifications cron, and waits for what it finds. */
export async function sweep(shop) {
  await fire(CRONS.notifications);
  await drained(shop);
}

/** Brings the next retries forward to now, since the real clock cannot be moved, and waits for them. */
export async function retryNow(shop) {
  await env.DB.batch([
    env.DB.prepare(
      "update deliveries set next_attempt_at = 1 where merchant_id = ? and status = 'pending'",
    ).bind(shop.id),
    env.DB.prepare("update destinations set resting_until = 0 where merchant_id = ?").bind(shop.id),
  ]);
  await sweep(shop);
}
