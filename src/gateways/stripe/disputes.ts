import type Stripe from "stripe";
import type { DisputeReport } from "../../billing/model/dispute";
import { fromStripeAmount } from "./amounts";
import { DISPUTE_STATUSES, RETURNS } from "./replies";

function statusOf({ status }: Stripe.Dispute): DisputeReport["status"] {
  return DISPUTE_STATUSES[status] ?? "open";
}

/**
 * Whether the dispute has taken money that has not come back. Its balance transactions are in the account's own currency,
 * each at its day's rate, so they are counted and not added up.
 */
export function hasWithdrawn(dispute: Stripe.Dispute): boolean {
  const { balance_transactions: moves }: Partial<Stripe.Dispute> = dispute;
  const status = statusOf(dispute);
  if (!moves?.length) return status === "lost" || (status === "open" && !moves);
  return moves.filter(({ amount }) => amount < 0).length > moves.filter(({ amount }) => amount > 0).length;
}

/** Stripe can prevent a dispute by refunding the payment by itself. */
export function isAutomaticRefund(dispute: Stripe.Dispute): boolean {
  return statusOf(dispute) === "prevented" && hasWithdrawn(dispute);
}

/** What one of Stripe's disputes means for its payment. */
export function disputeReportOf(dispute: Stripe.Dispute, currency: string): DisputeReport {
  const status = statusOf(dispute);
  const withdrawn = hasWithdrawn(dispute) && !isAutomaticRefund(dispute);
  const returned = RETURNS[dispute.reason];
  return {
    reference: dispute.id,
    type: returned ? "return" : "dispute",
    reason: dispute.reason ?? "general",
    status,
    amountCents: fromStripeAmount(dispute.amount, currency),
    withdrawn,
    blocksMethod: returned !== "retry" && (status === "open" || status === "lost"),
  };
}
