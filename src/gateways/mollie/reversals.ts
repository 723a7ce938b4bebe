// The money that has gone back from one of Mollie's payments: its refunds and its chargebacks.

import type { Chargeback, Payment as MolliePayment } from "@mollie/api-client";
import type { DisputeReport } from "../../billing/model/dispute";
import type { Success } from "../../billing/model/outcome";
import type { Payment } from "../../billing/model/payment";
import { nullIfNotOffered } from "../provider/calls";
import { listAll } from "../provider/search";
import { centsOf, listPageOf, type MollieConnection, PAGE_LIMIT } from "./client";
import { refundStatusOf, refundsAfter } from "./refunds";
import { RETURNS } from "./replies";

/** Only the chargeback of a SEPA debit has a reason, and it cannot be contested. */
function disputeReportOf({
  id,
  amount,
  reason,
  reversedAt,
}: Pick<Chargeback, "id" | "amount"> & Partial<Chargeback>): DisputeReport {
  const returned = RETURNS[reason?.code ?? ""];
  return {
    reference: id,
    type: returned ? "return" : "dispute",
    reason: reason?.code ?? "general",
    status: reversedAt ? "won" : reason ? "lost" : "open",
    amountCents: centsOf(amount),
    withdrawn: !reversedAt,
    blocksMethod: !reversedAt && returned !== "retry",
  };
}

/** A payment stays "paid" whatever is charged back, and only its chargebacks tell which were reversed. */
async function disputesOf(
  { api, call }: MollieConnection,
  payment: Payment,
  theirs: MolliePayment,
): Promise<DisputeReport[]> {
  const { id: paymentId, amountChargedBack: amount, _links } = theirs;
  if (!amount && !_links.chargebacks && !payment.disputed) return [];
  const chargebacks = await listAll(async (from) =>
    listPageOf(await call(() => api.paymentChargebacks.page({ paymentId, limit: PAGE_LIMIT, from }))),
  ).catch(nullIfNotOffered);
  return (chargebacks ?? (amount && centsOf(amount) > 0 ? [{ id: paymentId, amount }] : [])).map(
    disputeReportOf,
  );
}

/** Lists them if the payment says that there are any. */
export async function reversalsOf(
  connection: MollieConnection,
  payment: Payment,
  theirs: MolliePayment,
): Promise<Pick<Success, "disputes" | "refunds">> {
  const { id, amountRefunded, _links } = theirs;
  const refunded =
    _links.refunds || (amountRefunded && centsOf(amountRefunded) > 0) || payment.refundedCents > 0;
  const refunds = refunded ? await listAll(refundsAfter(connection, id)).catch(nullIfNotOffered) : [];
  return {
    disputes: await disputesOf(connection, payment, theirs),
    refunds: refunds?.map((refund) => ({
      reference: refund.id,
      amountCents: centsOf(refund.amount),
      status: refundStatusOf(refund),
    })),
  };
}
