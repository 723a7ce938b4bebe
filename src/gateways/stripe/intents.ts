import Stripe from "stripe";
import { formatId } from "../../billing/core/ids";
import { sum } from "../../billing/core/money";
import type { Outcome, Payment } from "../../billing/model/payment";
import { isRejection, nullIfNotOffered } from "../provider/calls";
import { metadataFor } from "../provider/metadata";
import { nextLook } from "../provider/polling";
import { fromStripeAmount, tooPrecise, toStripeAmount } from "./amounts";
import { expanded, type StripeConnection } from "./client";
import { methodLeftBy } from "./methods";

/** Declines that no retry on the same method will get past. */
const HARD_DECLINES = new Set([
  "authentication_required",
  "highest_risk_level",
  "incorrect_number",
  "lost_card",
  "pickup_card",
  "revocation_of_all_authorizations",
  "revocation_of_authorization",
  "stolen_card",
  "transaction_not_allowed",
  // Bank debits
  "account_closed",
  "bank_account_restricted",
  "debit_not_authorized",
  "no_account",
]);

/** An inquiry takes no money, and a dispute that is won or prevented leaves it with the merchant. */
const MONEY_KEPT = /^(warning_.*|won|prevented)$/;

const ABOUT_AMOUNT = /^(amount|currency)|^invalid_charge_amount$|^payment_method_currency_mismatch$/;
const ABOUT_METHOD =
  /^(customer|payment_method|payment_method_unexpected_state|payment_intent_mandate_invalid)$/;

type Decline = { code?: string; decline_code?: string; advice_code?: string; message?: string };

function declined(reference: string | null, decline: Decline | null): Outcome {
  const code = decline?.decline_code || decline?.code || "payment_failed";
  const hard = HARD_DECLINES.has(code) || decline?.advice_code === "do_not_try_again";
  return { status: "failed", reference, code, message: decline?.message ?? "The payment was declined", hard };
}

function outcomeOf({ now }: StripeConnection, payment: Payment, intent: Stripe.PaymentIntent): Outcome {
  const { id: reference, status } = intent;
  if (status === "succeeded") return { status: "succeeded", reference };
  if (status === "requires_payment_method" || status === "canceled")
    return declined(reference, intent.last_payment_error);
  // Off session, nobody is there to act. After a page, the action is such as paying a voucher, and takes days.
  if (status === "requires_action" && !payment.page)
    return declined(reference, {
      code: "authentication_required",
      message: "The bank asks the customer to authenticate",
    });
  return { status: "processing", reference, checkAt: nextLook(payment, now) };
}

async function disputedCents(
  { api, call }: StripeConnection,
  payment: Payment,
  intentId: string,
): Promise<number | undefined> {
  const disputes = await call(() => api.disputes.list({ payment_intent: intentId, limit: 100 })).catch(
    nullIfNotOffered,
  );
  if (!disputes) return undefined;
  const taken = disputes.data.filter(({ status }) => !MONEY_KEPT.test(status));
  return sum(taken, ({ amount }) => fromStripeAmount(amount, payment.currency));
}

/** Where a PaymentIntent stands now, with the method that it saved and what disputes have taken back. */
export async function readIntent(
  connection: StripeConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  const { api, call } = connection;
  const intent = await call(() =>
    api.paymentIntents.retrieve(id, { expand: ["latest_charge", "payment_method"] }),
  );
  const outcome = outcomeOf(connection, payment, intent);
  if (outcome.status !== "succeeded") return outcome;
  const charge = expanded(intent.latest_charge);
  // A payment that has just succeeded is recorded without listing its disputes, unless something says that it has
  // any.
  const mayBeDisputed = charge?.disputed ?? payment.status === "succeeded";
  return {
    ...outcome,
    method: (payment.page?.saveMethod && methodLeftBy(intent, charge)) || undefined,
    chargedBackCents: mayBeDisputed ? await disputedCents(connection, payment, id) : 0,
  };
}

/** Charges a saved method off session. Stripe knows its minimum, which depends on the account's own currency. */
export async function charge(
  connection: StripeConnection,
  payment: Payment,
  token: string,
  payer: string,
): Promise<Outcome> {
  const amount = toStripeAmount(payment);
  if (amount === null) return tooPrecise(payment);
  const { idempotencyKey, metadata } = metadataFor(connection.tag, "payment", payment);
  const request: Stripe.PaymentIntentCreateParams = {
    amount,
    currency: payment.currency.toLowerCase(),
    customer: payer,
    payment_method: token,
    off_session: true,
    confirm: true,
    description: `Subscription ${formatId("subscription", payment.subscriptionId)}`,
    metadata,
  };
  const create = async (): Promise<Outcome> => {
    try {
      return outcomeOf(
        connection,
        payment,
        await connection.api.paymentIntents.create(request, { idempotencyKey }),
      );
    } catch (error) {
      const isDecline =
        error instanceof Stripe.errors.StripeCardError &&
        (error.payment_intent || error.rawType === "card_error");
      if (!isDecline) throw error;
      return declined(error.payment_intent?.id ?? null, error);
    }
  };
  return connection.call(create).catch((error): Outcome => {
    if (!isRejection(error)) throw error;
    const { message, about } = error;
    const names = (pattern: RegExp): boolean =>
      pattern.test(about.code ?? "") || pattern.test(about.field ?? "");
    if (names(ABOUT_AMOUNT)) return { status: "canceled", message };
    if (!names(ABOUT_METHOD)) throw error;
    return {
      status: "failed",
      reference: null,
      code: about.code ?? "payment_method_unusable",
      message,
      hard: true,
    };
  });
}
