import type { Env } from "../../env";
import { fanOut } from "../../fan-out";
import { log } from "../../log";
import {
  abandonPending,
  type Delivery,
  type DueDelivery,
  recordAttempts,
  takeDue,
} from "../../store/outbox/deliveries";
import type { Store } from "../../store/store";
import { type Attempt, afterAttempt, healthAfter, type Transport } from "./attempt";
import { emailTransport } from "./email-transport";
import { webhookTransport } from "./webhook-transport";

/** Attempts in each round. A crash repeats the round, so emails have short ones: a person cannot filter out repeats. */
const ROUND_SIZE = { webhook: 200, email: 24 } as const;

/** No attempt starts later into a round than this, so that the log and the settings are never long out of date. */
const ROUND_TIME = 10_000;

const RECORDING_TRIES = 3;

type Done = { attempt: Attempt; delivery: Delivery };

/** Attempts each subscription's deliveries in order. Any that it has no time for stay due. */
async function attemptAll(transport: Transport, dueDeliveries: DueDelivery[]): Promise<Done[]> {
  const done: Done[] = [];
  const bundles = [...Map.groupBy(dueDeliveries, ({ event }) => event.subscriptionId).values()];
  let until = Date.now() + ROUND_TIME;
  // No more than there are connections, so that an attempt's time does not run out while it waits for one.
  await fanOut(bundles, async (bundle) => {
    for (const due of bundle) {
      if (Date.now() > until) return;
      const attempt = await transport(due);
      done.push({ attempt, delivery: afterAttempt(due.delivery, attempt, Date.now(), Math.random()) });
      if (attempt.pauseFor || attempt.gone) until = 0;
    }
  });
  return done;
}

/** Delivers a page of what a destination has due. Returns when it next has something to do, or null. */
export async function deliverRound(env: Env, store: Store, id: number): Promise<number | null> {
  const now = Date.now();
  const { destination, dueDeliveries } = await takeDue(store, { id, now, limit: ROUND_SIZE.webhook });
  if (!destination) return (await abandonPending(store, id)) ? now : null;
  if (destination.disabledReason) return null;
  if (dueDeliveries.length === 0 || destination.restingUntil > now)
    return recordAttempts(store, id, [], null);

  const { channel } = destination;
  const page = dueDeliveries.slice(0, ROUND_SIZE[channel]);
  const transport = await (channel === "webhook"
    ? webhookTransport(env, destination)
    : emailTransport(env, store, page));
  const done = await attemptAll(transport, page);
  const health = healthAfter(destination, done, Date.now());
  const failed = done.filter(
    ({ attempt }) => attempt.result === "failed" || attempt.result === "refused",
  ).length;
  if (failed > 0)
    log("delivery.failed", { merchantId: store.merchantId, channel, destinationId: id, failed, ...health });
  const attempted = done.map(({ delivery }) => delivery);
  for (let tries = 1; ; tries++) {
    try {
      return await recordAttempts(store, id, attempted, health);
    } catch (error) {
      // Whatever is not recorded will be sent again, so the write is worth repeating.
      if (tries === RECORDING_TRIES) throw error;
      await scheduler.wait(100 * tries);
    }
  }
}
