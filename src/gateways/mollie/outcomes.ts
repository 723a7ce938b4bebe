import { type Payment as MolliePayment, PaymentStatus } from "@mollie/api-client";
import { z } from "zod";
import { fromMajor, sum } from "../../billing/core/money";
import type { Outcome, Payment } from "../../billing/model/payment";
import { nullIfNotOffered } from "../provider/calls";
import { afterExpiry, nextLook } from "../provider/polling";
import { type MollieConnection, PAGE_LIMIT } from "./client";
import { mandateLeftBy } from "./mandates";

/** Failures that no retry on the same mandate will get past. */
const HARD_FAILURES = new Set([
  "authentication_required",
  "card_expired",
  "inactive_card",
  "invalid_card_number",
  "invalid_card_type",
  "possible_fraud",
  // SEPA: a wrong, closed or blocked account, debits forbidden, no mandate, or a holder who has died.
  "AC01",
  "AC04",
  "AC06",
  "AG01",
  "MD01",
  "MD07",
]);

const text = z.string().nullish();
const failureDetails = z.object({
  failureReason: text,
  failureMessage: text,
  bankReasonCode: text,
  bankReason: text,
});

function failure({ id: reference, status, details, statusReason }: MolliePayment): Outcome {
  const why = failureDetails.safeParse(details).data;
  const code = why?.failureReason ?? why?.bankReasonCode ?? statusReason?.code ?? `payment_${status}`;
  const message =
    why?.failureMessage ??
    why?.bankReason ??
    statusReason?.message ??
    `The payment did not go through (${code})`;
  return { status: "failed", reference, code, message, hard: HARD_FAILURES.has(code) };
}

/** A payment stays "paid" whatever is charged back, and only the chargebacks tell which were reversed. */
async function chargedBackCents(
  { api, call }: MollieConnection,
  payment: Payment,
  theirs: MolliePayment,
): Promise<number> {
  if (!theirs.amountChargedBack && !theirs._links.chargebacks) return 0;
  const chargebacks = await call(() =>
    api.paymentChargebacks.page({ paymentId: theirs.id, limit: PAGE_LIMIT }),
  ).catch(nullIfNotOffered);
  const standing = chargebacks?.filter(({ reversedAt }) => !reversedAt).map(({ amount }) => amount) ?? [
    theirs.amountChargedBack,
  ];
  return sum(standing, (amount) => Math.abs(fromMajor(amount?.value ?? "0", payment.currency) ?? 0));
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
    chargedBackCents: await chargedBackCents(connection, payment, theirs),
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
  return { status: "processing", reference, checkAt: nextLook(payment, connection.now) };
}
