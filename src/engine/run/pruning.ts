import type { Time } from "../../billing/core/calendar";
import { DAY } from "../../billing/core/calendar";
import {
  type Pruner,
  pruneDeliveries,
  pruneIdempotencyKeys,
  pruneIdempotencyRecords,
  pruneUsage,
} from "../../store/run/pruning";
import type { Store } from "../../store/store";

/** D1 runs one query at a time, so billing never waits behind more deletions than this. */
const ROWS_PER_PAGE = 1000;
const FULL_PAGES_PER_JOB = 20;

/**
 * Idempotency keys are pruned before their records. Usage is dated by the merchant's clock, and the rest by the
 * real one.
 */
const RETENTION: { prune: Pruner; keepFor: number; merchantTime?: true }[] = [
  { prune: pruneIdempotencyKeys, keepFor: DAY },
  { prune: pruneIdempotencyRecords, keepFor: DAY },
  { prune: pruneDeliveries("webhook"), keepFor: 30 * DAY },
  { prune: pruneDeliveries("email"), keepFor: 30 * DAY },
  { prune: pruneUsage, keepFor: 90 * DAY, merchantTime: true },
];

/** Deletes a bounded number of expired rows. `now` is the merchant's time. Returns false if more remain. */
export async function pruneOld(store: Store, now: Time): Promise<boolean> {
  let fullPages = 0;
  for (const { prune, keepFor, merchantTime } of RETENTION) {
    const page = { before: (merchantTime ? now : Date.now()) - keepFor, limit: ROWS_PER_PAGE };
    while ((await prune(store, page)) === ROWS_PER_PAGE) {
      if (++fullPages === FULL_PAGES_PER_JOB) return false;
    }
  }
  return true;
}
