// The money that has gone back from a PaymentIntent: its refunds and its disputes.

import type Stripe from "stripe";
import type { RefundReport, Success } from "../../billing/model/outcome";
import type { Payment } from "../../billing/model/payment";
import { nullIfNotOffered } from "../provider/calls";
import { listAll } from "../provider/search";
import { fromStripeAmount } from "./amounts";
import { listPageOf, type StripeConnection } from "./client";
import { disputeReportOf, isAutomaticRefund } from "./disputes";
import { refundStatusOf, refundsAfter } from "./refunds";

/** Stripe does not say whether it makes a prevented dispute or its Refund first. */
const SAME_MOMENT_SECONDS = 3600;

/** Whether the Refund is the one that prevented the dispute. If the payment is too small for both, they are one. */
function prevented(payment: Payment, refund: Stripe.Refund, { amount, created }: Stripe.Dispute): boolean {
  if (refund.amount !== amount || refundStatusOf(refund) === "failed" || refund.metadata?.perennial_key)
    return false;
  const fitsTwice = 2 * fromStripeAmount(amount, payment.currency) <= payment.amountCents;
  return !fitsTwice || refund.created >= created - SAME_MOMENT_SECONDS;
}

/** A prevented dispute is the record of its own refund, until Stripe lists a Refund for it. */
function refundReportsOf(
  payment: Payment,
  refunds: Stripe.Refund[],
  disputes: Stripe.Dispute[],
): RefundReport[] {
  const automatic = disputes.filter(isAutomaticRefund);
  const moneyOf = ({ id, amount }: Stripe.Refund | Stripe.Dispute): Omit<RefundReport, "status"> => ({
    reference: id,
    amountCents: fromStripeAmount(amount, payment.currency),
  });
  return [
    ...refunds.map((refund) => ({
      ...moneyOf(refund),
      status: refundStatusOf(refund),
      replaces: automatic.find((dispute) => prevented(payment, refund, dispute))?.id,
    })),
    ...automatic
      .filter((dispute) => !refunds.some((refund) => prevented(payment, refund, dispute)))
      .map((dispute) => ({ ...moneyOf(dispute), status: "succeeded" as const })),
  ];
}

/** Lists them if the charge says that there are any. If it does not say, those of a payment that was already booked. */
export async function reversalsOf(
  connection: StripeConnection,
  payment: Payment,
  intentId: string,
  charge: Partial<Stripe.Charge> | null,
): Promise<Pick<Success, "disputes" | "refunds">> {
  const { api, call } = connection;
  const booked = payment.status === "succeeded";
  const refunded = charge?.amount_refunded === undefined ? booked : charge.amount_refunded > 0;
  const disputes =
    // A dispute that was prevented does not mark its charge as disputed.
    booked || charge?.disputed
      ? await listAll(async (after) =>
          listPageOf(
            await call(() =>
              api.disputes.list({ payment_intent: intentId, limit: 100, starting_after: after }),
            ),
          ),
        ).catch(nullIfNotOffered)
      : [];
  const refunds =
    refunded || payment.refundedCents > 0
      ? await listAll(refundsAfter(connection, intentId)).catch(nullIfNotOffered)
      : [];
  return {
    disputes: disputes?.map((dispute) => disputeReportOf(dispute, payment.currency)),
    refunds: refunds ? refundReportsOf(payment, refunds, disputes ?? []) : undefined,
  };
}
