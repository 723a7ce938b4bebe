import type { Env } from "../../env";
import type { ActivityKind, PaymentEvent } from "../../gateways/provider/provider";

import type { Audit } from "../reports/audit";

/** Where the sweep of one gateway has got to. `startedAt` is a real time, and `pages` counts those of this stage. */
export type SweepCursor = {
  gatewayId: number;
  startedAt: number;
  stage: ActivityKind | "setups" | "methods";
  pages: number;
  after?: string;
  /** The first thing that the provider has refused in this sweep. */
  fault?: string;
};

/** Work that goes over the queue. Each fits one invocation, and is harmless if it is repeated or lost. */
export type Job =
  /** Goes on with a cron tick, for the merchants after this one. */
  | { type: "tick"; cron: string; afterId: number }
  /** Bills a batch, and queues itself again while there is more. */
  | { type: "bill"; merchantId: number }
  /** After a restore, hands a page of lost charges to their subscriptions, and sends itself again while there is more. */
  | { type: "recover" }
  /** Has every subscription's due time worked out again, after a change of settings. */
  | { type: "wake"; merchantId: number; afterId: number }
  /** Wakes the dispatchers of a merchant's webhooks and email. */
  | { type: "deliver"; merchantId: number }
  /** Deletes what need no longer be kept, and sends itself again while there is more. */
  | { type: "prune"; merchantId: number }
  /** Handles a gateway event that arrived while its payment was being sent. */
  | { type: "notice"; merchantId: number; notice: PaymentEvent }
  /** Compares a page of a provider's records with the books, and sends itself again from where it has got to. */
  | { type: "sweep"; merchantId: number; cursor?: SweepCursor }
  /** Checks some pages of the books, and sends itself again with what it has found. */
  | { type: "audit"; merchantId: number; soFar?: Audit }
  | { type: "snapshot"; merchantId: number };

/** A queue takes this many messages in one call. */
const BATCH_SIZE = 100;

/** Puts jobs on their queues. Deliveries have one of their own, so that they and billing never wait for each other. */
export async function enqueue(env: Env, jobs: Job[], delaySeconds?: number): Promise<void> {
  for (const [queue, own] of Map.groupBy(jobs, ({ type }) => (type === "deliver" ? env.OUTBOX : env.JOBS))) {
    for (let from = 0; from < own.length; from += BATCH_SIZE) {
      await queue.sendBatch(own.slice(from, from + BATCH_SIZE).map((body) => ({ body, delaySeconds })));
    }
  }
}
