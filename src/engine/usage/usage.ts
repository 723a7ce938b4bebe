import { orNotFound } from "../../billing/core/refusal";
import { decideUsage, type UsageEvent } from "../../billing/usage/attribution";
import { type Entitlement, entitlementsOf } from "../../billing/usage/entitlements";
import { findEntitlementState } from "../../store/usage/entitlements";
import { loadUsageState } from "../../store/usage/totals";
import { commit } from "../../store/write/commit";
import type { Caller } from "../caller";
import { retryingConflicts } from "../commands/decisions";
import { requireRoom } from "../operations/room";

/** Stores a batch of usage, whole or not at all. An event whose key has been seen is passed over. */
export async function recordUsage(
  { env, store, now }: Caller,
  batch: UsageEvent[],
): Promise<{ accepted: number; duplicates: number }> {
  await requireRoom(env);
  return retryingConflicts(async () => {
    const usage = decideUsage(batch, await loadUsageState(store, batch, now), now);
    await commit(store, { usage });
    return { accepted: usage.events.length, duplicates: batch.length - usage.events.length };
  });
}

/** What the customer may use now. It takes one round trip to D1, and is never cached. */
export async function entitlements(
  { store, now }: Caller,
  customer: { id: number } | { userId: string },
): Promise<Entitlement[]> {
  const { states, catalogue } = orNotFound(await findEntitlementState(store, customer), "Customer");
  return entitlementsOf(states, catalogue, now);
}
