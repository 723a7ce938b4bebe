import { refuse } from "../core/refusal";
import type { Draft } from "../model/draft";
import type { Subscription } from "../model/subscription";

/** Refuses a subscription that has ended. */
export function requireNotEnded({ status }: Subscription): void {
  if (status === "ended") refuse("subscription_ended", "The subscription has ended");
}

/** Refuses unless the subscription's price can be changed and prorated now. */
export function requireChangeable(subscription: Subscription): void {
  requireNotEnded(subscription);
  if (subscription.status === "paused") refuse("wrong_state", "The subscription is paused; unpause it first");
  if (subscription.pendingOn === "purchase") refuse("wrong_state", "The purchase has not been paid yet");
}

/** Derives the states that follow from the invoices: past the first payment, and in or out of arrears. */
export function refreshStatus({ subscription, invoices }: Draft): void {
  if (subscription.pendingOn === "payment") {
    if (invoices.some(({ reason, dunning }) => reason === "start" && dunning)) return;
    subscription.pendingOn = null;
    subscription.status = "active";
  }
  if (subscription.status === "active" || subscription.status === "past_due") {
    subscription.status = invoices.some(({ dunning }) => dunning?.overdue) ? "past_due" : "active";
  }
}
