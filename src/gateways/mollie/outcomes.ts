import { type Payment as MolliePayment, PaymentMethod, PaymentStatus } from "@mollie/api-client";
import { z } from "zod";
import type { Outcome } from "../../billing/model/outcome";
import type { Payment } from "../../billing/model/payment";
import { afterExpiry, nextLook } from "../provider/polling";
import { outcomeFor, verdictOn } from "../provider/verdicts";
import type { MollieConnection } from "./client";
import { mandateLeftBy } from "./mandates";
import { REPLIES } from "./replies";
import { reversalsOf } from "./reversals";

const text = z.string().nullish();
const failureDetails = z.object({
  failureReason: text,
  failureMessage: text,
  bankReasonCode: text,
  bankReason: text,
});

function failure({ id: reference, status, method, details, statusReason }: MolliePayment): Outcome {
  const why = failureDetails.safeParse(details).data;
  const code = why?.failureReason ?? why?.bankReasonCode ?? statusReason?.code ?? `payment_${status}`;
  const message =
    why?.failureMessage ??
    why?.bankReason ??
    statusReason?.message ??
    `The payment did not go through (${code})`;
  const verdict = verdictOn(REPLIES, { codes: [code], message: "" }) ?? "retry";
  return outcomeFor(verdict, { reference, code, message, bankDebit: method === PaymentMethod.directdebit });
}

async function success(
  connection: MollieConnection,
  payment: Payment,
  theirs: MolliePayment,
): Promise<Outcome> {
  const keepsMandate = payment.page?.saveMethod && payment.status !== "succeeded";
  return {
    status: "succeeded",
    reference: theirs.id,
    method: (keepsMandate && (await mandateLeftBy(connection, theirs))) || undefined,
    ...(await reversalsOf(connection, payment, theirs)),
  };
}

/**
 * A checkout that we canceled but Mollie could not expire. It is checked until it lapses, so that money paid there
 * is refunded.
 */
export function abandoned({ now }: MollieConnection, payment: Payment): Outcome {
  return { status: "canceled", message: "The payment page was given up", checkAt: nextLook(payment, now) };
}

/** What one of Mollie's payments means for ours. */
export async function outcomeOf(
  connection: MollieConnection,
  payment: Payment,
  theirs: MolliePayment,
): Promise<Outcome> {
  const { id: reference, status, expiresAt } = theirs;
  if (status === PaymentStatus.paid) return success(connection, payment, theirs);
  if (status === PaymentStatus.failed) return failure(theirs);
  if (status === PaymentStatus.expired || status === PaymentStatus.canceled)
    return payment.page
      ? { status: "canceled", message: `The payment page was left unpaid (${status})` }
      : failure(theirs);
  if (payment.status === "canceled") return abandoned(connection, payment);
  const url = theirs._links.checkout?.href;
  if (status === PaymentStatus.open && payment.page && url)
    return {
      status: "open",
      reference,
      url,
      checkAt: afterExpiry(expiresAt ? Date.parse(expiresAt) : 0, connection.now),
    };
  const testPage = theirs._links.changePaymentState?.href;
  const message = testPage && `In test mode, choose its result at ${testPage}`;
  return { status: "processing", reference, message, checkAt: nextLook(payment, connection.now) };
}
