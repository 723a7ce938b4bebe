import { itemsOf, longestInterval } from "../catalogue/items";
import type { Time } from "../core/calendar";
import { orNotFound, refuse, wrongState } from "../core/refusal";
import { unsettledPayment } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Cancellation, RecurringCharge } from "../model/subscription";
import { paymentById } from "../payments/payments";
import { restOfPeriods } from "../proration/cut-short";
import { bill } from "./bill";
import { changeItems } from "./changes/plan-change";
import { end, stopDunning } from "./ending";
import { addOnEnd, hasRunOut, planEnd } from "./periods";
import { owesInstalments } from "./recurring-charges";
import { requireNotEnded } from "./status";

function requireCancellable({ actor }: Draft, fees: RecurringCharge[]): void {
  if (actor.type === "customer" && fees.some(owesInstalments)) {
    refuse("forbidden", "Instalments cannot be cancelled");
  }
}

function requireRevocable({ actor }: Draft, { byCustomer }: Cancellation): void {
  if (actor.type === "customer" && !byCustomer) {
    refuse("forbidden", "Only the merchant can revoke a cancellation that the merchant made");
  }
}

/** Cancelling again changes nothing, except that when the merchant does it the customer can no longer revoke it. */
function cancellationAt(
  { actor, now }: Draft,
  at: Time,
  earlier: Cancellation | null | undefined,
): Cancellation {
  const byCustomer = actor.type === "customer" && (earlier?.byCustomer ?? true);
  return { at, requestedAt: earlier?.requestedAt ?? now, byCustomer };
}

/** Ends the subscription at once. */
export function endNow(draft: Draft, prorate: boolean): void {
  const { subscription, now } = draft;
  requireNotEnded(subscription);
  requireCancellable(draft, subscription.fees);
  subscription.cancellation = cancellationAt(draft, now, null);
  // A paused subscription has used none of its time since the pause began.
  end(draft, {
    at: now,
    reason: "canceled",
    creditFrom: prorate ? (subscription.pause?.since ?? now) : undefined,
  });
}

/** Ends the subscription, if it has not ended, and hides it. Its history stays. */
export function remove(draft: Draft): void {
  if (draft.subscription.status === "ended") stopDunning(draft);
  else endNow(draft, false);
  draft.subscription.deletedAt = draft.now;
}

/** Lets the subscription run to the end of the time that has been billed, and no further. */
export function cancel(draft: Draft): void {
  const { subscription } = draft;
  if (subscription.status === "ended" && subscription.cancellation) return;
  if (subscription.pendingOn === "purchase") {
    endNow(draft, false);
    return;
  }
  requireNotEnded(subscription);
  requireCancellable(draft, subscription.fees);
  // A paused subscription does not renew, so its period may have ended long ago. The end must not be dated back to
  // that.
  const earliest = subscription.pause
    ? Math.min(draft.now, subscription.pause.until ?? Infinity)
    : subscription.updatedAt;
  // Instalments that are over wait only for their invoices, so nothing is left to run out.
  const at = hasRunOut(subscription) ? draft.now : Math.max(planEnd(subscription), earliest);
  subscription.cancellation = cancellationAt(
    draft,
    subscription.cancellation?.at ?? at,
    subscription.cancellation,
  );
}

/**
 * Cancels so that nothing more is charged, not even a retry. Time that has been paid for is kept, and no more.
 * Periods that were missed in downtime and are over have just been invoiced, and those are still charged.
 */
export function cancelPayments(draft: Draft, paymentId: number): void {
  const { subscription, invoices, now } = draft;
  paymentById(draft, paymentId);
  if (!longestInterval(itemsOf(subscription.terms)))
    refuse("invalid_request", "Only a recurring subscription's payment can be cancelled");
  const inDunning = invoices.filter(({ id, dunning }) => dunning && id < draft.firstId);
  if (inDunning.length === 0 && (subscription.cancellation || subscription.status === "ended"))
    wrongState("already_canceled", "The subscription has been cancelled already");
  const unpaid = inDunning.some(({ id, coversUntil }) => {
    const payment = unsettledPayment(draft, id);
    return coversUntil !== null && (!payment || payment.status === "open");
  });
  stopDunning(draft, { keepNew: true });
  if (subscription.status === "ended") return;
  if (unpaid && (subscription.paidUntil ?? now) <= now) endNow(draft, false);
  else cancel(draft);
}

/** Takes a cancellation back. */
export function revoke(draft: Draft): void {
  const { subscription } = draft;
  requireNotEnded(subscription);
  if (subscription.cancellation) requireRevocable(draft, subscription.cancellation);
  subscription.cancellation = null;
  billRest(draft);
}

/** Bills the time that a cancellation had kept from being billed. During a pause that waits until the time begins. */
export function billRest(draft: Draft): void {
  if (!draft.subscription.pause) bill(draft, { reason: "change", changed: restOfPeriods(draft) });
}

function requireAddOns({ subscription }: Draft, itemIds: number[]): void {
  const { terms, endedAddOnIds } = subscription;
  const known = [terms.base, ...terms.addOns].map(({ id }) => id).concat(endedAddOnIds);
  for (const itemId of itemIds)
    orNotFound(
      known.find((id) => id === itemId),
      "Item",
      "items",
    );
  requireNotEnded(subscription);
  if (itemIds.some((id) => endedAddOnIds.includes(id)))
    wrongState("add_on_ended", "The add-on has ended", "items");
}

/** Cancels add-ons, each at the end of its own period, or now with a credit for the unused time. */
export function cancelAddOns(draft: Draft, itemIds: number[], when: "now" | "period_end"): void {
  const { subscription } = draft;
  const { base, addOns } = subscription.terms;
  requireAddOns(draft, itemIds);
  if (itemIds.includes(base.id)) {
    refuse("base_item", "The base item cannot be cancelled alone; cancel the subscription", "items");
  }
  requireCancellable(
    draft,
    subscription.fees.filter(({ itemId }) => itemIds.includes(itemId)),
  );
  if (when === "now") {
    changeItems(draft, { base, addOns: addOns.filter(({ id }) => !itemIds.includes(id)) }, "add_on");
    return;
  }
  if (itemIds.some((id) => !subscription.addOnCancellations.some(({ itemId }) => itemId === id)))
    subscription.changes += 1;
  subscription.addOnCancellations = addOns.flatMap(({ id: itemId }) => {
    const earlier = subscription.addOnCancellations.find((cancellation) => cancellation.itemId === itemId);
    if (!itemIds.includes(itemId)) return earlier ?? [];
    return {
      itemId,
      ...cancellationAt(
        draft,
        Math.max(addOnEnd(subscription, itemId), subscription.pause?.since ?? draft.now),
        earlier,
      ),
    };
  });
}

/** Takes the cancellation of add-ons back. */
export function revokeAddOns(draft: Draft, itemIds: number[]): void {
  const { subscription } = draft;
  requireAddOns(draft, itemIds);
  const named = subscription.addOnCancellations.filter(({ itemId }) => itemIds.includes(itemId));
  for (const cancellation of named) requireRevocable(draft, cancellation);
  subscription.changes += named.length;
  subscription.addOnCancellations = subscription.addOnCancellations.filter((each) => !named.includes(each));
  billRest(draft);
}
