import type Stripe from "stripe";
import type { Outcome, RefundReport } from "../../billing/model/outcome";
import type { Refund } from "../../billing/model/payment";
import { matchesRequest, metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import type { ProviderListPage } from "../provider/search";
import { search } from "../provider/search";
import { tooPrecise, toStripeAmount } from "./amounts";
import { listPageOf, type StripeConnection } from "./client";

/** From docs.stripe.com/api/refunds/object. */
export function refundStatusOf({ status }: Stripe.Refund): RefundReport["status"] {
  if (status === "failed" || status === "canceled") return "failed";
  return status === "succeeded" ? "succeeded" : "processing";
}

/** Reads the refunds of a PaymentIntent page by page. */
export function refundsAfter(
  { api, call }: StripeConnection,
  intentId: string,
): (cursor: string | undefined) => Promise<ProviderListPage<Stripe.Refund>> {
  return async (after) =>
    listPageOf(
      await call(() => api.refunds.list({ payment_intent: intentId, limit: 100, starting_after: after })),
    );
}

function outcomeOf({ now }: StripeConnection, refund: Refund, theirs: Stripe.Refund): Outcome {
  const { id: reference } = theirs;
  const status = refundStatusOf(theirs);
  if (status === "succeeded") return { status, reference };
  if (status === "processing") return { status, reference, checkAt: nextLook(refund, now) };
  const code = theirs.failure_reason ?? theirs.status ?? status;
  return {
    status: "failed",
    reference,
    code,
    message: `Stripe could not make the refund (${code})`,
    hard: true,
  };
}

/** Sends back part or all of a PaymentIntent. */
export async function refund(
  connection: StripeConnection,
  transaction: Refund,
  intentId: string,
): Promise<Outcome> {
  const amount = toStripeAmount(transaction);
  if (amount === null) return tooPrecise(transaction);
  const { idempotencyKey, metadata } = metadataFor(connection.tag, "refund", transaction);
  const request = { payment_intent: intentId, amount, metadata };
  return outcomeOf(
    connection,
    transaction,
    await connection.call(() => connection.api.refunds.create(request, { idempotencyKey })),
  );
}

/** Finds a refund among those of its PaymentIntent. */
export async function findRefund(
  connection: StripeConnection,
  transaction: Refund,
  intentId: string,
): Promise<Outcome | null> {
  const request = metadataFor(connection.tag, "refund", transaction);
  const match = await search(
    refundsAfter(connection, intentId),
    (candidate) => candidate.id === transaction.reference || matchesRequest(request, candidate),
  );
  return match && outcomeOf(connection, transaction, match);
}
