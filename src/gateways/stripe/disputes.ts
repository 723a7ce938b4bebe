import type Fraction from "fraction.js";
import type Stripe from "stripe";
import { exact, roundCents, sumExact } from "../../billing/core/money";
import type { DisputeReport } from "../../billing/model/dispute";
import { fromStripeAmount } from "./amounts";
import { DISPUTE_STATUSES, RETURNS } from "./replies";

function statusOf({ status }: Stripe.Dispute): DisputeReport["status"] {
  return DISPUTE_STATUSES[status] ?? "open";
}

/**
 * How much of a lost dispute has come back, in Stripe's units, as the part that had been refunded does. Balance
 * transactions are in the account's own currency, each at its day's rate, so they give only a share of the dispute.
 * From support.stripe.com/questions/dispute-for-full-charge-amount-after-a-partial-refund-was-issued.
 */
function partWon(dispute: Stripe.Dispute): number {
  const { balance_transactions: moves = [] }: Partial<Stripe.Dispute> = dispute;
  const moved = (sign: 1 | -1): Fraction =>
    sumExact(
      moves.filter(({ amount }) => amount * sign > 0),
      ({ amount, exchange_rate: rate }) => exact(amount * sign).div(exact(String(rate ?? 1))),
    );
  if (statusOf(dispute) !== "lost" || !moved(-1).gt(0)) return 0;
  return roundCents(moved(1).div(moved(-1)).mul(dispute.amount));
}

/** Whether the dispute has taken money that has not all come back. Rates differ from day to day, so moves are counted. */
export function hasWithdrawn(dispute: Stripe.Dispute): boolean {
  const { balance_transactions: moves }: Partial<Stripe.Dispute> = dispute;
  const status = statusOf(dispute);
  if (!moves?.length) return status === "lost" || (status === "open" && !moves);
  const won = partWon(dispute);
  if (won > 0) return won < dispute.amount;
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
    reinstatedCents: (withdrawn && fromStripeAmount(partWon(dispute), currency)) || null,
    blocksMethod: returned !== "retry" && (status === "open" || status === "lost"),
  };
}
