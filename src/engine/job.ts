import type { Env } from "../env";

/** Work that goes over the queue. Each fits one invocation, and is harmless if it is repeated or lost. */
export type Job =
  /** Goes on with a cron tick, for the merchants after this one. */
  | { type: "tick"; cron: string; afterId: number }
  /** Bills a page, and sends itself again while there is more. */
  | { type: "bill"; merchantId: number }
  /** Has every subscription's due time worked out again, after a change of settings. */
  | { type: "wake"; merchantId: number; afterId: number }
  | { type: "snapshot"; merchantId: number };

/** A queue takes this many messages in one call. */
const BATCH_SIZE = 100;

/** Puts jobs on the queue. */
export async function enqueue(env: Env, jobs: Job[]): Promise<void> {
  for (let from = 0; from < jobs.length; from += BATCH_SIZE) {
    await env.JOBS.sendBatch(jobs.slice(from, from + BATCH_SIZE).map((body) => ({ body })));
  }
}
