// Tells the platform's trouble from faults of our own. D1 has no error codes, so this goes by its messages, from
// developers.cloudflare.com/d1/observability/debug-d1. A Durable Object's errors carry flags.

import { messageOf } from "./log";

/** A `transient` failure may be gone at the next try. An `overloaded` platform needs less load first. */
export type Trouble = "transient" | "overloaded";

const MESSAGES: Record<Trouble, RegExp[]> = {
  overloaded: [
    /\bis overloaded/,
    /exceeded timeout which caused object to be reset/,
    /exceeded its (memory|CPU time) limit/,
    /Too many requests queued|Requests queued for too long/,
    /Currently processing a long-running (export|import)/,
  ],
  transient: [
    /Network connection lost/,
    /storage caused object to be reset/,
    /reset because its code was updated/,
    /transient issue on remote node/,
    /Replica disconnected from primary/,
    /Can't read from request stream because client disconnected/,
    /^(D1_ERROR: )?internal error/i,
  ],
};

/** The pauses before the second and the third try, in ms. Each is stretched by up to as much again. */
const BACKOFF = [25, 150];

function isFlagged(error: unknown, flag: "overloaded" | "retryable"): boolean {
  return error instanceof Error && (Reflect.get(error, flag) === true || isFlagged(error.cause, flag));
}

/** The kind of trouble that an error stands for, or null if the platform is not to blame. */
export function troubleOf(error: unknown): Trouble | null {
  const message = messageOf(error);
  const says = (trouble: Trouble): boolean => MESSAGES[trouble].some((pattern) => pattern.test(message));
  if (isFlagged(error, "overloaded") || says("overloaded")) return "overloaded";
  return isFlagged(error, "retryable") || says("transient") ? "transient" : null;
}

/**
 * Tries again after a transient failure. A call that threw may have been carried out, so it must be safe to repeat.
 * A Durable Object's stub stays broken once it has thrown, so `call` must get a new one each time.
 */
export async function retrying<T>(call: (isRetry: boolean) => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await call(tries > 0);
    } catch (error) {
      const pause = BACKOFF[tries];
      if (pause === undefined || troubleOf(error) !== "transient") throw error;
      await scheduler.wait(pause * (1 + Math.random()));
    }
  }
}
