import { DAY } from "../../billing/core/calendar";
import { NO_MERCHANT } from "../../store/merchants/directory";
import { readMerchant, timeOf } from "../../store/merchants/merchants";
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

/** In order: a key goes before its receipts can. Usage is dated by the merchant's clock, the rest by the real one. */
const RETENTION: { prune: Pruner; keepFor: number; merchantTime?: true }[] = [
  { prune: pruneIdempotencyKeys, keepFor: DAY },
  { prune: pruneIdempotencyRecords, keepFor: DAY },
  { prune: pruneDeliveries("webhook"), keepFor: 30 * DAY },
  { prune: pruneDeliveries("email"), keepFor: 30 * DAY },
  { prune: pruneUsage, keepFor: 90 * DAY, merchantTime: true },
];

/** Deletes what need no longer be kept, as far as one job may. Returns whether that was all of it. */
export async function pruneOld(store: Store): Promise<boolean> {
  // The keys of the admin's requests belong to no merchant.
  const now = store.merchantId === NO_MERCHANT ? Date.now() : timeOf(await readMerchant(store), Date.now());
  let fullPages = 0;
  for (const { prune, keepFor, merchantTime } of RETENTION) {
    const page = { before: (merchantTime ? now : Date.now()) - keepFor, limit: ROWS_PER_PAGE };
    while ((await prune(store, page)) === ROWS_PER_PAGE) {
      if (++fullPages === FULL_PAGES_PER_JOB) return false;
    }
  }
  return true;
}
