import Stripe from "stripe";
import { definedFields } from "../../billing/core/plain";
import type { Outcome } from "../../billing/model/outcome";
import type { Payment } from "../../billing/model/payment";
import { logError } from "../../log";
import type { Charge } from "../gateway";
import { isRejection } from "../provider/calls";
import { descriptionOf, metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { outcomeFor, outcomeOfRejection, verdictOn } from "../provider/verdicts";
import { tooPrecise, toStripeAmount } from "./amounts";
import { expanded, rawMessageOf, type StripeConnection } from "./client";
import { methodLeftBy, methodTypeOf } from "./methods";
import { REPLIES } from "./replies";
import { reversalsOf } from "./reversals";

type Decline = Partial<
  Pick<Stripe.PaymentIntent.LastPaymentError, "decline_code" | "advice_code" | "message" | "payment_method">
> & { code?: string; type?: string };

/** A charge that was made and has failed. Only a card error's message is written for the customer. */
function declined(reference: string | null, decline: Decline | null, intent?: Stripe.PaymentIntent): Outcome {
  const { code, decline_code, advice_code, type, message = "The payment was declined" } = decline ?? {};
  const listed = verdictOn(REPLIES, { codes: [code, decline_code, advice_code], message });
  // An intent that has failed stays so, and waiting would only read the same answer again.
  const verdict = listed === "wait" ? "retry" : (listed ?? "retry");
  const method = decline?.payment_method ?? expanded(intent?.payment_method);
  return outcomeFor(verdict, {
    reference,
    code: decline_code || code || "payment_failed",
    message,
    internal: type !== "card_error",
    bankDebit: methodTypeOf(method?.type) === "bank_debit",
  });
}

/** Cancels an intent that will never be confirmed, so that nobody confirms it later and charges twice. */
async function abandon({ api, call }: StripeConnection, id: string): Promise<void> {
  await call(() => api.paymentIntents.cancel(id, { cancellation_reason: "abandoned" })).catch((error) => {
    // A resend gets the first error again, whose intent has been canceled already.
    if (!isRejection(error)) logError("gateway.intent_not_canceled", error, { reference: id });
  });
}

/** Whether the intent is what a refused request left behind, and so is no trace of a charge. */
export function isLeftOver({
  status,
  latest_charge,
  last_payment_error: error,
}: Stripe.PaymentIntent): boolean {
  const refused =
    !error || verdictOn(REPLIES, { codes: [error.code], message: error.message ?? "" }) === "wait";
  return (
    !latest_charge &&
    refused &&
    ["canceled", "requires_confirmation", "requires_payment_method"].includes(status)
  );
}

/** From docs.stripe.com/payments/paymentintents/lifecycle. A status that is not named may still take money. */
async function outcomeOf(
  connection: StripeConnection,
  payment: Payment,
  intent: Stripe.PaymentIntent,
): Promise<Outcome> {
  const { id: reference, status } = intent;
  if (status === "succeeded") return { status: "succeeded", reference };
  if (status === "requires_payment_method" || status === "canceled")
    return declined(reference, intent.last_payment_error, intent);
  // After a page, the action is such as paying a voucher, and takes days. Off session, nobody is there to act.
  if (payment.page || (status !== "requires_action" && status !== "requires_confirmation"))
    return { status: "processing", reference, checkAt: nextLook(payment, connection.now) };
  await abandon(connection, reference);
  return declined(
    reference,
    status === "requires_action"
      ? {
          type: "card_error",
          code: "authentication_required",
          message: "The bank asks the customer to authenticate",
        }
      : {
          code: "payment_intent_mandate_invalid",
          message: "Stripe could not confirm the payment, as when its mandate has ended",
        },
  );
}

/** Where a PaymentIntent stands now, with the method that it saved and the money that has gone back. */
export async function readIntent(
  connection: StripeConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  const { api, call } = connection;
  const intent = await call(() =>
    api.paymentIntents.retrieve(id, { expand: ["latest_charge", "payment_method"] }),
  );
  const outcome = await outcomeOf(connection, payment, intent);
  if (outcome.status !== "succeeded") return outcome;
  const charge = expanded(intent.latest_charge);
  return {
    ...outcome,
    method: (payment.page?.saveMethod && methodLeftBy(intent, charge)) || undefined,
    ...(await reversalsOf(connection, payment, id, charge)),
  };
}

/** For `catch`: a decline is an answer, and not a failure of the call. */
function declineIn(error: unknown): Outcome {
  if (!(error instanceof Stripe.errors.StripeCardError)) throw error;
  const { code, decline_code, advice_code, rawType: type, payment_intent: intent, payment_method } = error;
  if (type !== "card_error" && !intent?.latest_charge) throw error;
  const decline = { code, decline_code, advice_code, type, payment_method, message: rawMessageOf(error) };
  return declined(intent?.id ?? null, { ...intent?.last_payment_error, ...definedFields(decline) }, intent);
}

/** Charges a saved method off session. Stripe knows its minimum, which depends on the account's own currency. */
export async function charge(
  connection: StripeConnection,
  payment: Charge,
  token: string,
  payer: string,
): Promise<Outcome> {
  const { api, call, tag } = connection;
  const amount = toStripeAmount(payment);
  if (amount === null) return tooPrecise(payment);
  const { idempotencyKey, metadata } = metadataFor(tag, "payment", payment);
  const request: Stripe.PaymentIntentCreateParams = {
    amount,
    currency: payment.currency.toLowerCase(),
    customer: payer,
    payment_method: token,
    off_session: true,
    confirm: true,
    description: descriptionOf(payment),
    metadata,
  };
  try {
    const answer = await call(() => api.paymentIntents.create(request, { idempotencyKey }).catch(declineIn));
    return "id" in answer ? await outcomeOf(connection, payment, answer) : answer;
  } catch (error) {
    if (!isRejection(error)) throw error;
    if (error.about.leftOver) await abandon(connection, error.about.leftOver);
    return outcomeOfRejection(REPLIES, error, "payment_method_unusable");
  }
}
