import { type Refund as MollieRefund, RefundStatus } from "@mollie/api-client";
import { formatId } from "../../billing/core/ids";
import type { Outcome, Refund } from "../../billing/model/payment";
import { bears, stampOf } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { search } from "../provider/search";
import { amountOf, listingOf, type MollieLine, PAGE_LIMIT } from "./client";

function failure(reference: string, code: string): Outcome {
  return {
    status: "failed",
    reference,
    code,
    message: `Mollie did not make the refund (${code})`,
    hard: true,
  };
}

function outcomeOf({ now }: MollieLine, refund: Refund, { id: reference, status }: MollieRefund): Outcome {
  if (status === RefundStatus.refunded) return { status: "succeeded", reference };
  if (status === RefundStatus.failed || status === RefundStatus.canceled) return failure(reference, status);
  return { status: "processing", reference, checkAt: nextLook(refund, now) };
}

/** Sends back part or all of a payment. A second of the same amount gets 409 for an hour, and so waits that out. */
export async function refund(line: MollieLine, transfer: Refund, paymentId: string): Promise<Outcome> {
  const request = {
    ...stampOf(line.tag, "refund", transfer),
    paymentId,
    amount: amountOf(transfer),
    description: `Refund ${formatId("refund", transfer.id)}`,
  };
  return outcomeOf(line, transfer, await line.call(() => line.api.paymentRefunds.create(request)));
}

/** Finds a refund among those of its payment. One that was there and is gone has been canceled at Mollie. */
export async function findRefund(
  line: MollieLine,
  transfer: Refund,
  paymentId: string,
): Promise<Outcome | null> {
  const { api, call, tag } = line;
  const { reference, status } = transfer;
  const stamp = stampOf(tag, "refund", transfer);
  const match = await search(
    async (from) =>
      listingOf(await call(() => api.paymentRefunds.page({ paymentId, limit: PAGE_LIMIT, from }))),
    (candidate) => candidate.id === reference || bears(stamp, candidate),
  );
  if (match) return outcomeOf(line, transfer, match);
  return reference && status === "processing" ? failure(reference, "canceled") : null;
}
