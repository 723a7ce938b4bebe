import { deepEqual } from "../../billing/core/plain";
import type { SubscriptionState } from "../../billing/model/state";
import type { Subscription } from "../../billing/model/subscription";
import { subscriptionFromFormat1 } from "../formats/format-1-subscription";

type Nullable = {
  [Key in keyof Subscription]-?: null extends Subscription[Key] ? Key : never;
}[keyof Subscription];

/** A subscription as its row holds it. Null fields are left out: they are most of them, and rows cost by the byte. */
export type StoredSubscription = Omit<Subscription, "id" | "revision" | "upgraded" | Nullable> &
  Partial<Pick<Subscription, Nullable>> & { format: typeof FORMAT };

/** The version of the stored state. The first release stored none. */
const FORMAT = 2;

const LEFT_OUT: Record<Nullable, null> = {
  paymentMethodId: null,
  brand: null,
  note: null,
  orderId: null,
  campaignId: null,
  cyclesDue: null,
  importId: null,
  pendingOn: null,
  scheduledChange: null,
  cancellation: null,
  pause: null,
  purchase: null,
  skipUntil: null,
  trialEnd: null,
  paidUntil: null,
  invoicedUntil: null,
  expiryNoticeFor: null,
  failure: null,
  noticeFor: null,
  periodDiscount: null,
  reverted: null,
  lastNotified: null,
  mrr: null,
  endedAt: null,
  endReason: null,
  deletedAt: null,
};

/**
 * The subscription that a row holds, whether or not its state has been parsed yet. An earlier format is upgraded.
 * Only a decision needs to pass the `documents`, from which the money behind its billed time is worked out.
 */
export function subscriptionOf(
  { id, revision, state }: { id: number; revision: number; state: StoredSubscription | string },
  documents: Pick<SubscriptionState, "invoices" | "credited" | "usage"> = {
    invoices: [],
    credited: [],
    usage: [],
  },
): Subscription {
  const { format, ...stored }: StoredSubscription = typeof state === "string" ? JSON.parse(state) : state;
  const subscription = { ...LEFT_OUT, ...stored, id, revision };
  return format === FORMAT ? subscription : subscriptionFromFormat1(subscription, documents);
}

/** The inverse of `subscriptionOf`. */
export function stateOf({
  id: _id,
  revision: _revision,
  upgraded: _upgraded,
  ...state
}: Subscription): StoredSubscription {
  return Object.fromEntries(
    Object.entries({ format: FORMAT, ...state }).filter(([, value]) => value !== null),
  ) as StoredSubscription;
}

/**
 * The fields that changed, which for a renewal is a small part of the state. Null if one is an object,
 * since SQLite's `json_patch` would merge that into the old one and not replace it.
 */
export function patchBetween(before: Subscription, after: Subscription): Partial<Subscription> | null {
  if (before.upgraded) return null;
  const patch: Record<string, unknown> = {};
  for (const key of Object.keys(after) as (keyof Subscription)[]) {
    const value = after[key];
    if (key === "revision" || deepEqual(before[key], value)) continue;
    if (value !== null && typeof value === "object" && !Array.isArray(value)) return null;
    patch[key] = value ?? null;
  }
  for (const key in before) if (!(key in after)) patch[key] = null;
  return patch;
}
