// The money that has gone back from a PaymentIntent: its refunds and its disputes.

import type Stripe from "stripe";
import type { Success } from "../../billing/model/outcome";
import type { Payment } from "../../billing/model/payment";
import { nullIfNotOffered } from "../provider/calls";
import { listAll } from "../provider/search";
import { fromStripeAmount } from "./amounts";
import { listPageOf, type StripeConnection } from "./client";
import { disputeReportOf, isAutomaticRefund } from "./disputes";
import { refundStatusOf, refundsAfter } from "./refunds";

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
  const listed = refunds?.map((refund) => ({ ...refund, status: refundStatusOf(refund) }));
  // Where Stripe has made a Refund for a prevented dispute, that is the record of the money.
  const automatic = (disputes ?? [])
    .filter(isAutomaticRefund)
    .filter(
      ({ amount, created }) =>
        !listed?.some(
          (refund) =>
            refund.amount === amount &&
            refund.status !== "failed" &&
            refund.created >= created &&
            !refund.metadata?.perennial_key,
        ),
    );
  return {
    disputes: disputes?.map((dispute) => disputeReportOf(dispute, payment.currency)),
    refunds:
      listed &&
      [...listed, ...automatic.map(({ id, amount }) => ({ id, amount, status: "succeeded" as const }))].map(
        ({ id, amount, status }) => ({
          reference: id,
          amountCents: fromStripeAmount(amount, payment.currency),
          status,
        }),
      ),
  };
}
