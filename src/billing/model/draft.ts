import type { Time } from "../core/calendar";
import { deepCopy } from "../core/plain";
import type { EventDetails, EventType } from "./event";
import type { CollectionFact } from "./facts";
import type { BalanceMove } from "./invoice";
import type { DecisionContext, Effects, SubscriptionState } from "./state";
import type { Subscription, Version } from "./subscription";

/**
 * A private copy of a subscription's state, which the rules edit step by step. Nothing outside a decision sees it,
 * so the decision stays a pure function of its inputs.
 */
export type Draft = SubscriptionState &
  DecisionContext & {
    effects: Effects;
    nextId: number;
    /** When the last version that this decision made took effect. After downtime, a scheduled one did so in the past. */
    changedAt?: Time;
    /** How the owner of the invoices reacts to what collection reports. */
    react(draft: Draft, fact: CollectionFact): void;
  };

/** Tells the owner of the invoices what has happened. It reacts before this returns. */
export function report(draft: Draft, fact: CollectionFact): void {
  draft.react(draft, fact);
}

/** The id for a new record. */
export function takeId(draft: Draft): number {
  return draft.nextId++;
}

/** Records an event, under the revision that this decision will commit as. */
export function emit(draft: Draft, type: EventType, details: EventDetails = {}): void {
  const { id, customerId, revision, versionNumber, status } = draft.subscription;
  draft.effects.events.push({
    type,
    subscriptionId: id,
    createdAt: draft.now,
    data: { customerId, revision: revision + 1, versionNumber, status, ...details },
  });
}

/** Records the terms as they now stand as the next version. */
export function newVersion(
  draft: Draft,
  reason: Version["reason"],
  actor = draft.actor,
  at = draft.now,
): void {
  const { subscription } = draft;
  draft.changedAt = at;
  subscription.versionNumber += 1;
  draft.effects.versions.push({
    subscriptionId: subscription.id,
    number: subscription.versionNumber,
    terms: deepCopy(subscription.terms),
    reason,
    actor,
    createdAt: draft.now,
  });
}

/** The id for a new amount off or allowance pool. */
export function takeSerial(subscription: Subscription): number {
  return ++subscription.serial;
}

/** Adds to, or with a negative amount draws on, the balance of a document's customer. */
export function moveBalance(
  draft: Draft,
  { customerId, currency }: { customerId: number; currency: string },
  amountCents: number,
  source: Pick<BalanceMove, "reason" | "invoiceId"> &
    Partial<Pick<BalanceMove, "creditNoteId" | "paymentId">>,
): void {
  if (amountCents === 0) return;
  const { id, balances } = draft.buyer;
  if (customerId === id) balances[currency] = (balances[currency] ?? 0) + amountCents;
  draft.effects.balanceMoves.push({
    customerId,
    currency,
    amountCents,
    creditNoteId: null,
    paymentId: null,
    ...source,
    createdAt: draft.now,
  });
}
