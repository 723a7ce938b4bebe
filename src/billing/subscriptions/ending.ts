import type { Time } from "../core/calendar";
import { type Draft, emit } from "../model/draft";
import type { EndReason } from "../model/subscription";
import { closeCheckoutSession } from "../payments/payments";
import { closeWindow } from "../usage/meters";
import { bill } from "./bill";
import { capPaidUntil } from "./paid-until";
import { unusedTime } from "./proration";
import { markEnded } from "./status";

export type Ending = {
  at: Time;
  reason: EndReason;
  /** Whether unused time is credited. */
  prorate?: boolean;
  /** Whether invoices that are open now are still retried, as they are after a cancellation at period end. */
  keepDunning?: boolean;
};

/** Stops collecting the invoices that are open. They stay open, and can still be paid. */
export function stopDunning(draft: Draft): void {
  for (const invoice of draft.invoices) invoice.dunning = null;
  for (const payment of draft.payments) closeCheckoutSession(draft, payment);
}

/** Ends access and billing, and bills outstanding usage once. */
export function end(draft: Draft, { at, reason, prorate, keepDunning }: Ending): void {
  const { subscription } = draft;
  // A paused subscription has used none of its time since the pause began.
  const usedUntil = subscription.pause?.since ?? at;
  markEnded(subscription, at, reason);
  if (!keepDunning) stopDunning(draft);
  if (prorate) {
    bill(draft, { reason: "change", unused: unusedTime(draft, subscription.fees, usedUntil) });
    capPaidUntil(subscription, at);
    subscription.invoicedUntil &&= Math.min(subscription.invoicedUntil, at);
  }
  for (const charge of subscription.fees)
    charge.spans = prorate ? [] : charge.spans.filter((billed) => billed.end > at);
  for (const meter of subscription.meters) {
    closeWindow(draft, reason === "declined" ? { ...meter, pricing: null } : meter, at);
  }
  bill(draft, { reason: "usage", usage: true });
  emit(draft, "subscription.ended", { reason });
}
