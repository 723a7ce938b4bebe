import { type Refund as MollieRefund, RefundStatus } from "@mollie/api-client";
import { formatId } from "../../billing/core/ids";
import type { Outcome, RefundReport } from "../../billing/model/outcome";
import type { Refund } from "../../billing/model/payment";
import { matchesRequest, metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import type { ProviderListPage } from "../provider/search";
import { search } from "../provider/search";
import { amountOf, keyAndMetadata, listPageOf, type MollieConnection, PAGE_LIMIT } from "./client";

function failure(reference: string, code: string): Outcome {
  return {
    status: "failed",
    reference,
    code,
    message: `Mollie did not make the refund (${code})`,
    hard: true,
  };
}

/** From docs.mollie.com/docs/refunds. */
export function refundStatusOf({ status }: MollieRefund): RefundReport["status"] {
  if (status === RefundStatus.failed || status === RefundStatus.canceled) return "failed";
  return status === RefundStatus.refunded ? "succeeded" : "processing";
}

/** Reads the refunds of a payment page by page. */
export function refundsAfter(
  { api, call }: MollieConnection,
  paymentId: string,
): (cursor: string | undefined) => Promise<ProviderListPage<MollieRefund>> {
  return async (from) =>
    listPageOf(await call(() => api.paymentRefunds.page({ paymentId, limit: PAGE_LIMIT, from })));
}

function outcomeOf({ now }: MollieConnection, refund: Refund, theirs: MollieRefund): Outcome {
  const { id: reference } = theirs;
  const status = refundStatusOf(theirs);
  if (status === "failed") return failure(reference, theirs.status);
  return status === "succeeded"
    ? { status, reference }
    : { status, reference, checkAt: nextLook(refund, now) };
}

/** Sends back part or all of a payment. A second of the same amount gets 409 for an hour, and so waits that out. */
export async function refund(
  connection: MollieConnection,
  transaction: Refund,
  paymentId: string,
): Promise<Outcome> {
  const request = {
    ...(await keyAndMetadata(connection, "refund", transaction)),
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
  const { reference, status } = transaction;
  const request = metadataFor(connection.tag, "refund", transaction);
  const match = await search(
    refundsAfter(connection, paymentId),
    (candidate) => candidate.id === reference || matchesRequest(request, candidate),
  );
  if (match) return outcomeOf(connection, transaction, match);
  return reference && status === "processing" ? failure(reference, "canceled") : null;
}
