// Compares a page of a provider's payments, refunds or disputes with the books.

import { formatId } from "../../billing/core/ids";
import { formatMoney } from "../../billing/core/money";
import { notFound } from "../../billing/core/refusal";
import { isWithdrawn } from "../../billing/model/dispute";
import type { Payment } from "../../billing/model/payment";
import { SYSTEM } from "../../billing/model/subscription";
import type { Activity, ActivityKind } from "../../gateways/provider/provider";
import type { GatewayRecord } from "../../store/payments/gateways";
import { addMismatches, dismissMismatches } from "../../store/payments/mismatches";
import { findReversals, type Reversals } from "../../store/payments/reversals";
import { payments } from "../../store/schema/payments";
import { findRecords } from "../../store/sql/records";
import { noteId } from "../../store/sql/sequence";
import type { Caller } from "../caller";
import { send } from "../commands/subscription-object";
import { recoverPayments, withSubscriptions } from "../operations/lost-charges";

/** Whether the books already show what the provider does. */
function isBooked(
  kind: ActivityKind,
  { reference, moved }: Activity,
  payment: Payment,
  { refunds, disputes }: Reversals,
): boolean {
  const refund = refunds.find((each) => each.reference === reference);
  const dispute = disputes.find((each) => each.reference === reference);
  switch (kind) {
    case "payments":
      return !moved || payment.status === "succeeded";
    case "refunds":
      return moved === (refund !== undefined && refund.status !== "failed");
    case "disputes":
      // A dispute that was prevented by a refund is booked as both.
      if (dispute?.status === "prevented")
        return !moved || refunds.some(({ paymentId, external }) => external && paymentId === payment.id);
      return dispute !== undefined && moved === isWithdrawn(dispute);
  }
}

/** Why money that the provider took under our tag has no place in the books, or null if it has one. */
function mismatchOf(taken: Activity, payment: Payment | undefined): string | null {
  const took = `The provider took ${formatMoney(taken.amountCents, taken.currency)} in ${taken.reference}`;
  if (!payment) return `${took}, for a payment that is not in the books`;
  const name = formatId("payment", payment.id);
  if (payment.status !== "succeeded") return null;
  if (payment.reference !== taken.reference) return `${took}, but ${name} was paid by ${payment.reference}`;
  if (payment.amountCents === taken.amountCents && payment.currency === taken.currency) return null;
  return `${took}, but ${name} is for ${formatMoney(payment.amountCents, payment.currency)}`;
}

/** Has each payment that differs checked, as its webhook would have. What cannot be booked is left for the audit to report. */
export async function reconcile(
  caller: Caller,
  { id: gatewayId, type }: GatewayRecord,
  kind: ActivityKind,
  page: Activity[],
): Promise<void> {
  const { env, store, now } = caller;
  const { merchantId } = store;
  const found = await findRecords(
    store,
    payments,
    page.map(({ payment }) => payment.id),
  );
  const reversals = await findReversals(store, kind === "payments" ? [] : [...found.keys()]);
  const matched = page.map((activity) => {
    const payment = found.get(activity.payment.id);
    return { activity, payment: payment?.keyedAt === activity.payment.keyedAt ? payment : undefined };
  });

  const behind = matched.flatMap(({ activity, payment }) =>
    payment && !isBooked(kind, activity, payment, reversals) ? payment : [],
  );
  for (const { id, subscriptionId } of new Set(behind))
    await send(env, { merchantId, actor: SYSTEM }, subscriptionId, { type: "recheck", paymentId: id });

  const kept =
    kind === "payments" ? matched.filter(({ activity }) => activity.moved && !activity.paymentReturned) : [];
  // A page that was opened in the time that a restore lost can still be paid afterwards.
  const lost = kept.flatMap(({ activity }) =>
    found.has(activity.payment.id) || activity.payment.id > noteId() ? [] : activity,
  );
  await recoverPayments(caller, type, await withSubscriptions(store, lost), noteId());
  await addMismatches(
    store,
    kept.flatMap(({ activity, payment }) => {
      const message = mismatchOf(activity, payment);
      const { reference } = activity;
      const lostPaymentId = payment ? null : activity.payment.id;
      return message
        ? { gatewayId, reference, lostPaymentId, message, dismissed: false, createdAt: now }
        : [];
    }),
  );
  await dismissMismatches(
    store,
    gatewayId,
    page.flatMap((activity) => (activity.paymentReturned ? activity.paymentReference : [])),
  );
}

/** Stops the audit from reporting a mismatch, because the merchant has dealt with it. */
export async function dismissMismatch(
  { store }: Caller,
  gatewayId: number,
  reference: string,
): Promise<void> {
  if ((await dismissMismatches(store, gatewayId, [reference])) === 0) notFound("Mismatch", "reference");
}
