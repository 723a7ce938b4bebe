import type Stripe from "stripe";
import type { Outcome, Refund } from "../../billing/model/payment";
import { matchesRequest, metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { search } from "../provider/search";
import { tooPrecise, toStripeAmount } from "./amounts";
import { listPageOf, type StripeConnection } from "./client";

function outcomeOf(
  { now }: StripeConnection,
  refund: Refund,
  { id: reference, status, failure_reason }: Stripe.Refund,
): Outcome {
  if (status === "succeeded") return { status: "succeeded", reference };
  if (status !== "failed" && status !== "canceled")
    return { status: "processing", reference, checkAt: nextLook(refund, now) };
  const code = failure_reason ?? status;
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
  const { api, call, tag } = connection;
  const request = metadataFor(tag, "refund", transaction);
  const match = await search(
    async (after) =>
      listPageOf(
        await call(() => api.refunds.list({ payment_intent: intentId, limit: 100, starting_after: after })),
      ),
    (candidate) => candidate.id === transaction.reference || matchesRequest(request, candidate),
  );
  return match && outcomeOf(connection, transaction, match);
}
