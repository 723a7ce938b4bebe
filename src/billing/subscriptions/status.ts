// Every change to `status` is made here. The field is read-only everywhere else.

import type { Time } from "../core/calendar";
import { refuse, wrongState } from "../core/refusal";
import type { Draft } from "../model/draft";
import type { EndReason, Pause, Status, Subscription } from "../model/subscription";

/** Refuses a subscription that has ended. */
export function requireNotEnded({ status }: Subscription): void {
  if (status === "ended") refuse("subscription_ended", "The subscription has ended");
}

/** Refuses unless the subscription's price can be changed and prorated now. */
export function requireChangeable(subscription: Subscription): void {
  requireNotEnded(subscription);
  if (subscription.status === "paused")
    wrongState("subscription_paused", "The subscription is paused; unpause it first");
  if (subscription.pendingOn === "purchase")
    wrongState("purchase_unpaid", "The purchase has not been paid yet");
}

/** Whether the customer may use what they subscribed to. */
export function givesAccess({ status }: Pick<Subscription, "status">): boolean {
  return status === "trialing" || status === "active" || status === "past_due";
}

/** Whether it is trialing or active, and nobody has cancelled it. */
export function isInGoodStanding({ status, cancellation }: Subscription): boolean {
  return (status === "trialing" || status === "active") && cancellation === null;
}

/** Whether billing has yet to begin, so that a change costs nothing. */
export function isUnbilled({ status, pendingOn }: Subscription): boolean {
  return status === "trialing" || pendingOn === "start";
}

function setStatus(
  subscription: Subscription,
  status: Status,
  pendingOn: Subscription["pendingOn"] = null,
): void {
  Object.assign(subscription, { status, pendingOn });
}

/** Gives access from `at`: as a trial if that ends later, and otherwise as active. */
export function markStarted(subscription: Subscription, at: Time): void {
  setStatus(subscription, (subscription.trialEnd ?? at) > at ? "trialing" : "active");
}

/** Withholds access until the start has come, or the first charge or a guest's purchase has been paid. */
export function markPending(subscription: Subscription, pendingOn: "start" | "payment" | "purchase"): void {
  setStatus(subscription, "pending", pendingOn);
}

/** The trial is over, the first payment has come, or the subscription was paid for elsewhere. */
export function markActive(subscription: Subscription): void {
  setStatus(subscription, "active");
}

export function markPaused(subscription: Subscription, pause: Pause): void {
  setStatus(subscription, "paused");
  subscription.pause = pause;
}

/** Goes back to the status that held when the pause began. */
export function markUnpaused(subscription: Subscription, { since }: Pause): void {
  markStarted(subscription, since);
  subscription.pause = null;
}

/** Ends access, and drops whatever was scheduled. */
export function markEnded(subscription: Subscription, at: Time, reason: EndReason): void {
  setStatus(subscription, "ended");
  subscription.endedAt = at;
  subscription.endReason = reason;
  subscription.trialEnd &&= Math.min(subscription.trialEnd, at);
  subscription.pause = null;
  subscription.scheduledChange = null;
  subscription.skipUntil = null;
}

/** Makes an ended subscription active again. */
export function markReactivated(subscription: Subscription): void {
  markActive(subscription);
  subscription.endedAt = null;
  subscription.endReason = null;
  subscription.cancellation = null;
}

/** Follows the invoices: active once the first is settled, and past due while any is overdue. */
export function refreshStatus({ subscription, invoices }: Draft): void {
  if (subscription.pendingOn === "payment") {
    if (invoices.some(({ reason, dunning }) => reason === "start" && dunning)) return;
    markActive(subscription);
  }
  if (subscription.status === "active" || subscription.status === "past_due")
    setStatus(subscription, invoices.some(({ dunning }) => dunning?.overdue) ? "past_due" : "active");
}
