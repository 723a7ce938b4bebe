import { type Refund as MollieRefund, RefundStatus } from "@mollie/api-client";
import { formatId } from "../../billing/core/ids";
import type { Outcome, Refund } from "../../billing/model/payment";
import { matchesRequest, metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { search } from "../provider/search";
import { amountOf, listPageOf, type MollieConnection, PAGE_LIMIT } from "./client";

function failure(reference: string, code: string): Outcome {
  return {
    status: "failed",
    reference,
    code,
    message: `Mollie did not make the refund (${code})`,
    hard: true,
  };
}

function outcomeOf(
  { now }: MollieConnection,
  refund: Refund,
  { id: reference, status }: MollieRefund,
): Outcome {
  if (status === RefundStatus.refunded) return { status: "succeeded", reference };
  if (status === RefundStatus.failed || status === RefundStatus.canceled) return failure(reference, status);
  return { status: "processing", reference, checkAt: nextLook(refund, now) };
}

/** Sends back part or all of a payment. A second of the same amount gets 409 for an hour, and so waits that out. */
export async function refund(
  connection: MollieConnection,
  transaction: Refund,
  paymentId: string,
): Promise<Outcome> {
  const request = {
    ...metadataFor(connection.tag, "refund", transaction),
    paymentId,
    amount: amountOf(transaction),
    description: `Refund ${formatId("refund", transaction.id)}`,
  };
  return outcomeOf(
    connection,
    transaction,
    await connection.call(() => connection.api.paymentRefunds.create(request)),
  );
}

/** Finds a refund among those of its payment. One that was there and is gone has been canceled at Mollie. */
export async function findRefund(
  connection: MollieConnection,
  transaction: Refund,
  paymentId: string,
): Promise<Outcome | null> {
  const { api, call, tag } = connection;
  const { reference, status } = transaction;
  const request = metadataFor(tag, "refund", transaction);
  const match = await search(
    async (from) =>
      listPageOf(await call(() => api.paymentRefunds.page({ paymentId, limit: PAGE_LIMIT, from }))),
    (candidate) => candidate.id === reference || matchesRequest(request, candidate),
  );
  if (match) return outcomeOf(connection, transaction, match);
  return reference && status === "processing" ? failure(reference, "canceled") : null;
}
