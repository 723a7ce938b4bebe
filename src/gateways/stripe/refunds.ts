import type Stripe from "stripe";
import type { Outcome, Refund } from "../../billing/model/payment";
import { bears, stampOf } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { search } from "../provider/search";
import { tooPrecise, toStripeAmount } from "./amounts";
import { listingOf, type StripeLine } from "./client";

function outcomeOf(
  { now }: StripeLine,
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
export async function refund(line: StripeLine, transfer: Refund, intentId: string): Promise<Outcome> {
  const amount = toStripeAmount(transfer);
  if (amount === null) return tooPrecise(transfer);
  const { idempotencyKey, metadata } = stampOf(line.tag, "refund", transfer);
  const request = { payment_intent: intentId, amount, metadata };
  return outcomeOf(
    line,
    transfer,
    await line.call(() => line.api.refunds.create(request, { idempotencyKey })),
  );
}

/** Finds a refund among those of its PaymentIntent. */
export async function findRefund(
  line: StripeLine,
  transfer: Refund,
  intentId: string,
): Promise<Outcome | null> {
  const { api, call, tag } = line;
  const stamp = stampOf(tag, "refund", transfer);
  const match = await search(
    async (after) =>
      listingOf(
        await call(() => api.refunds.list({ payment_intent: intentId, limit: 100, starting_after: after })),
      ),
    (candidate) => candidate.id === transfer.reference || bears(stamp, candidate),
  );
  return match && outcomeOf(line, transfer, match);
}
