import type { Time } from "../core/calendar";
import type { Draft } from "../model/draft";
import { paymentFailed } from "../payments/failure";
import { isBlocked } from "../payments/methods";
import { amountDueOn, startPayment } from "../payments/payments";
import { startMeters } from "../usage/meters";
import { applyScheduled, billBoundary } from "./renewal";
import { markPending, markStarted } from "./status";

/** The start has come: access begins, with the trial if there is one. */
export function begin(draft: Draft, at: Time): void {
  const { subscription } = draft;
  // What was to end or be replaced at the start is free to go, and never has a period.
  applyScheduled(draft, at);
  markStarted(subscription, at);
  startMeters(draft, at);
}

/** Bills the current period. If there is a method to charge, access waits for that payment. */
export function billFirstPeriod(draft: Draft): void {
  const { subscription } = draft;
  const invoice = billBoundary(draft, draft.now, { reason: "start", restart: true });
  const { method } = draft.buyer;
  if (invoice?.status === "open" && method && method.gateway !== "offline")
    markPending(subscription, "payment");
}

/**
 * A signup on a blocked method is declined without a call to the gateway. Otherwise a customer whose card had just been
 * declined for good would get access by trying again.
 */
export function declineIfBlocked(draft: Draft): void {
  const [{ method }, [invoice]] = [draft.buyer, draft.invoices];
  if (draft.subscription.pendingOn !== "payment" || !invoice || !method || !isBlocked(method)) return;
  const payment = startPayment(draft, amountDueOn(invoice, method.gateway), {
    methodId: method.id,
    checkAt: null,
  });
  payment.message = "The payment method can no longer be charged; add another";
  paymentFailed(draft, payment, {
    status: "failed",
    reference: null,
    code: "payment_method_blocked",
    message: payment.message,
    hard: false,
  });
}
