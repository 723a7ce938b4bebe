import { refuse } from "../../billing/core/refusal";
import { awaitsGateway } from "../../billing/model/payment";
import type { Change, Context } from "../../billing/model/state";
import type { Actor } from "../../billing/model/subscription";
import type { Merchant } from "../../store/merchants/merchants";
import { reserveIds } from "../../store/sql/sequence";
import type { Store } from "../../store/store";
import { Conflict, type Write } from "../../store/write/commit";
import type { Surroundings } from "../../store/write/merchant-context";

/** How long whoever is working on a subscription has it to themselves. Short enough to lapse by the next tick. */
export const LEASE = 50_000;

const MAX_BACKOFF = 10 * 60_000;
const MAX_TRIES = 12;

/** Whether the merchant's notices go out by email. A sandbox's are only kept to be viewed. */
export function mailsNotices({ mode, settings }: Merchant): boolean {
  return mode === "live" && settings.emailFrom !== null;
}

/** What a decision is given besides its account. */
export function contextOf(surroundings: Surroundings, actor: Actor): Context {
  const { merchant, now, wallClock, taxRates, campaigns, ids } = surroundings;
  const { settings } = merchant;
  return {
    now,
    wallClock,
    actor,
    settings,
    seller: { name: merchant.name, ...settings.invoiceDetails },
    taxRates,
    campaigns,
    mailsNotices: mailsNotices(merchant),
    firstId: ids.first,
  };
}

/**
 * Runs pure decisions with ids for the records that they make. Nobody knows beforehand how many that is,
 * so if those in hand run out, it takes as many as were used and decides again.
 */
export async function withIds<T extends { nextId: number }>(
  store: Store,
  surroundings: Surroundings,
  actor: Actor,
  decideAll: (context: Context) => T,
): Promise<T> {
  let decided = decideAll(contextOf(surroundings, actor));
  if (decided.nextId > surroundings.ids.end) {
    surroundings.ids = await reserveIds(store, decided.nextId - surroundings.ids.first);
    decided = decideAll(contextOf(surroundings, actor));
  }
  surroundings.ids = { ...surroundings.ids, first: decided.nextId };
  return decided;
}

/** Whether the change leaves something for a gateway to do. */
export function needsGateway({ after, now }: Change): boolean {
  return [...after.payments, ...after.refunds].some((transfer) => awaitsGateway(transfer, now));
}

/**
 * Readies a change for commit. One that waits on a gateway stays due, so that a crash loses nothing, and is
 * held: for a lease if the call is about to be made, and for ever longer if the gateway keeps not answering.
 */
export function toWrite(change: Change, aboutToCall: boolean): Write {
  const { payments, refunds } = change.after;
  const attempts = [...payments, ...refunds]
    .filter((transfer) => awaitsGateway(transfer, change.now))
    .map((transfer) => transfer.attempts);
  if (attempts.length === 0) return { ...change, heldUntil: 0 };
  const backoff = Math.min(MAX_BACKOFF, 500 * 2 ** Math.min(...attempts));
  return { ...change, heldUntil: Date.now() + (aboutToCall ? LEASE : backoff) };
}

/** Loads, decides and commits again for as long as someone else gets in first. */
export async function retryingConflicts<T>(attempt: (tries: number) => Promise<T>): Promise<T> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    try {
      return await attempt(tries);
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      if (tries > 1) await scheduler.wait(Math.random() * 10 * tries);
    }
  }
  return refuse("busy", "Too many changes are being made at once; try again");
}
