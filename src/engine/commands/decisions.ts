import { refuse } from "../../billing/core/refusal";
import { awaitsGateway } from "../../billing/model/payment";
import type { Decision, DecisionContext } from "../../billing/model/state";
import type { Actor } from "../../billing/model/subscription";
import type { Merchant } from "../../store/merchants/merchants";
import { reserveIds } from "../../store/sql/sequence";
import type { Store } from "../../store/store";
import { Conflict, type Write } from "../../store/write/commit";
import type { MerchantContext } from "../../store/write/merchant-context";

/**
 * How long a request or the run may keep a subscription to itself. It is short enough to lapse before the next
 * tick.
 */
export const LEASE = 50_000;

const MAX_BACKOFF = 10 * 60_000;
const MAX_TRIES = 12;

/** Whether the merchant's notifications are emailed. A sandbox's can only be viewed. */
export function sendsEmail({ mode, settings }: Merchant): boolean {
  return mode === "live" && settings.emailFrom !== null;
}

/** What a decision is given besides the subscription's state. */
export function contextOf(merchantContext: MerchantContext, actor: Actor): DecisionContext {
  const { merchant, now, wallClock, taxRates, campaigns, ids } = merchantContext;
  const { settings } = merchant;
  return {
    now,
    wallClock,
    actor,
    settings,
    seller: { name: merchant.name, ...settings.invoiceDetails },
    taxRates,
    campaigns,
    sendsEmail: sendsEmail(merchant),
    firstId: ids.first,
  };
}

/**
 * Runs pure decisions, with ids for the records that they create. How many they need is not known beforehand, so
 * if the reserved ids run out, it reserves as many as were used and decides again.
 */
export async function withIds<T extends { nextId: number }>(
  store: Store,
  merchantContext: MerchantContext,
  actor: Actor,
  decideAll: (context: DecisionContext) => T,
): Promise<T> {
  let decided = decideAll(contextOf(merchantContext, actor));
  if (decided.nextId > merchantContext.ids.end) {
    merchantContext.ids = await reserveIds(store, decided.nextId - merchantContext.ids.first);
    decided = decideAll(contextOf(merchantContext, actor));
  }
  merchantContext.ids = { ...merchantContext.ids, first: decided.nextId };
  return decided;
}

/** Whether the decision leaves a payment or refund waiting for its gateway. */
export function needsGateway({ after, now }: Decision): boolean {
  return [...after.payments, ...after.refunds].some((transaction) => awaitsGateway(transaction, now));
}

/**
 * Prepares a decision for commit. A subscription that waits on a gateway stays due, so that a crash loses nothing.
 * It is held for a lease if the call is about to be made, and otherwise for a backoff that grows with each
 * unanswered call.
 */
export function toWrite(decision: Decision, aboutToCall: boolean): Write {
  const { payments, refunds } = decision.after;
  const attempts = [...payments, ...refunds]
    .filter((transaction) => awaitsGateway(transaction, decision.now))
    .map((transaction) => transaction.attempts);
  if (attempts.length === 0) return { ...decision, heldUntil: 0 };
  const backoff = Math.min(MAX_BACKOFF, 500 * 2 ** Math.min(...attempts));
  return { ...decision, heldUntil: Date.now() + (aboutToCall ? LEASE : backoff) };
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
