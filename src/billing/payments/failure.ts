import { carryForward, invoiceById } from "../invoicing/invoices";
import { type Draft, emit, report } from "../model/draft";
import type { Failure, Rejection } from "../model/outcome";
import type { Payment } from "../model/payment";
import { askCustomerInstead } from "./deadlines";
import { countFailedDebit, isLastDebit } from "./debits";
import { markOverdue } from "./dunning";
import { changeBlocks } from "./methods";
import { amountDueOn } from "./payments";

/** Tells the merchant, the customer and the subscription that this much of a payment has failed. */
export function announceFailure(draft: Draft, payment: Payment, amountCents: number, reason: string): void {
  const { id: paymentId, invoiceId, currency } = payment;
  emit(draft, "payment.failed", {
    paymentId,
    invoiceId: invoiceId ?? undefined,
    amountCents,
    currency,
    reason,
  });
  report(draft, { type: "payment_failed", payment });
}

/** Records a decline, and decides whether the method is tried again. */
export function paymentFailed(draft: Draft, payment: Payment, failure: Failure): void {
  const { now, wallClock, buyer } = draft;
  payment.status = "failed";
  payment.failureCode = failure.code;
  payment.internalMessage = failure.internal ?? null;
  if (failure.hard && !payment.page) changeBlocks(draft, payment, { decline: wallClock });
  announceFailure(draft, payment, payment.amountCents, failure.message);
  // A customer whose payment fails in a checkout session can try again there, so dunning does not count it.
  if (payment.page) return;

  const invoice = invoiceById(draft, payment.invoiceId);
  // The subscription may have voided the invoice in response, which ends its dunning.
  if (!invoice.dunning) return;
  const isDebit =
    failure.bankDebit || (buyer.method?.id === payment.methodId && buyer.method.type === "bank_debit");
  if (isDebit) countFailedDebit(invoice.dunning, payment);
  if (failure.final || (isDebit && isLastDebit(payment))) invoice.dunning.final = true;
  // The email about the failure has a link to pay at.
  invoice.dunning.asked = true;
  invoice.dunning.triedAt = now;
  markOverdue(draft, invoice, now);
}

/** The gateway will not attempt the payment, or its checkout session has expired. */
export function paymentRejected(draft: Draft, payment: Payment, { belowMinimum }: Rejection): void {
  payment.status = "canceled";
  if (payment.invoiceId === null) return;
  const invoice = invoiceById(draft, payment.invoiceId);
  const owesMore = amountDueOn(invoice, payment.gateway).amountCents > payment.amountCents;
  if (belowMinimum && !owesMore) carryForward(draft, invoice);
  else if (!payment.page) askCustomerInstead(draft, payment, { rejected: true });
}
