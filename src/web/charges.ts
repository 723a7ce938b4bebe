import { declineMessage, isUnsettled } from "../billing/model/payment";
import type { CommandResult } from "../engine/commands/perform";
import { formatAmount } from "../i18n/numbers";
import type { ActionResult } from "./site";

/** Says what a command did, and then how the payment that it led to went, if it led to one. */
export function chargeOutcome({ payments, invoices, made }: CommandResult, done = ""): ActionResult {
  const payment = payments.findLast(({ id }) => made.includes(id));
  if (!payment) return { said: done };
  const subject = `${done} The payment of ${formatAmount(payment.amountCents, payment.currency)}`.trimStart();
  if (payment.status === "succeeded") return { said: `${subject} went through.` };
  if (isUnsettled(payment)) return { tone: "warn", said: `${subject} is being processed.` };
  if (invoices.some(({ id, carriedOutCents }) => id === payment.invoiceId && carriedOutCents))
    return { said: `${subject} is too small to charge, so it goes on the next invoice.` };
  if (payment.status === "canceled")
    return { tone: "bad", said: `${subject} could not be taken, so nothing has been charged.` };
  return { tone: "bad", said: `${subject} failed: ${declineMessage(payment)}` };
}
