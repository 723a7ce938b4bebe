import type Stripe from "stripe";
import type { Outcome } from "../../billing/model/outcome";
import type { GatewayCheckoutSession, Payment } from "../../billing/model/payment";
import type { SavedMethod } from "../../billing/model/payment-method";
import type { Charge, Setup } from "../gateway";
import { isRejection } from "../provider/calls";
import { metadataFor, metadataForSetup } from "../provider/metadata";
import { afterExpiry, nextLook } from "../provider/polling";
import { belowMinimumOrThrow } from "../provider/verdicts";
import { tooPrecise, toStripeAmount } from "./amounts";
import { expanded, idOf, type StripeConnection } from "./client";
import { readIntent } from "./intents";
import { methodLeftBy } from "./methods";
import { REPLIES } from "./replies";

/** A declined card leaves the session open, so only a completed session's PaymentIntent gives the result. */
async function outcomeOf(
  connection: StripeConnection,
  payment: Payment,
  session: Stripe.Checkout.Session,
): Promise<Outcome> {
  const { id: reference, status, url } = session;
  if (status === "expired") return { status: "canceled", message: "The payment page has expired" };
  if (status === "open" && url)
    return {
      status: "open",
      reference,
      url,
      checkAt: afterExpiry((session.expires_at ?? 0) * 1000, connection.now),
    };
  const intentId = idOf(session.payment_intent);
  return intentId
    ? readIntent(connection, payment, intentId)
    : { status: "processing", reference, checkAt: nextLook(payment, connection.now) };
}

/** Where a Checkout Session stands. Once it is complete, its PaymentIntent becomes the payment's reference. */
export async function readSession(
  connection: StripeConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  return outcomeOf(
    connection,
    payment,
    await connection.call(() => connection.api.checkout.sessions.retrieve(id)),
  );
}

/** Some accounts make Stripe the seller unless a session says otherwise, and then refuse one that has no tax code. */
const MERCHANT_IS_SELLER = { managed_payments: { enabled: false } };

/** Opens a Checkout Session for a payment. */
export async function openPage(
  connection: StripeConnection,
  payment: Charge,
  page: GatewayCheckoutSession,
  payer: string,
): Promise<Outcome> {
  const amount = toStripeAmount(payment);
  if (amount === null) return tooPrecise(payment);
  const { idempotencyKey, metadata } = metadataFor(connection.tag, "payment", payment);
  const name = page.description.slice(0, 250).toWellFormed();
  const request: Stripe.Checkout.SessionCreateParams = {
    mode: "payment",
    customer: payer,
    line_items: [
      {
        quantity: 1,
        price_data: { currency: payment.currency.toLowerCase(), unit_amount: amount, product_data: { name } },
      },
    ],
    // The invoice is in one currency, and so are its renewals and refunds.
    adaptive_pricing: { enabled: false },
    payment_intent_data: {
      description: name,
      metadata,
      setup_future_usage: page.saveMethod ? "off_session" : undefined,
    },
    success_url: page.returnUrl,
    cancel_url: page.returnUrl,
    metadata,
    ...(payment.requestFormat && MERCHANT_IS_SELLER),
  };
  try {
    const session = await connection.call(() =>
      connection.api.checkout.sessions.create(request, { idempotencyKey }),
    );
    return await outcomeOf(connection, payment, session);
  } catch (error) {
    return belowMinimumOrThrow(REPLIES, error);
  }
}

/** Expires a session. Stripe refuses if it is no longer open, and then it may have been paid. */
export async function closePage(
  connection: StripeConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  try {
    return await outcomeOf(
      connection,
      payment,
      await connection.call(() => connection.api.checkout.sessions.expire(id)),
    );
  } catch (error) {
    if (!isRejection(error)) throw error;
    return readSession(connection, payment, id);
  }
}

/** Opens a Checkout Session that only saves a method. */
export async function openSetup(
  { api, call, tag }: StripeConnection,
  { id, currency, returnUrl }: Setup,
  payer: string,
): Promise<{ url: string; reference: string }> {
  const { idempotencyKey, metadata } = metadataForSetup(tag, id);
  const request: Stripe.Checkout.SessionCreateParams = {
    mode: "setup",
    customer: payer,
    currency: currency.toLowerCase(),
    setup_intent_data: { metadata },
    success_url: returnUrl,
    cancel_url: returnUrl,
    metadata,
    ...MERCHANT_IS_SELLER,
  };
  const session = await call(() => api.checkout.sessions.create(request, { idempotencyKey }));
  return { url: session.url ?? returnUrl, reference: session.id };
}

/** The method that such a session saved. */
export async function findSetup({ api, call }: StripeConnection, id: string): Promise<SavedMethod | null> {
  const expand = ["setup_intent.payment_method", "setup_intent.latest_attempt"];
  const { setup_intent: named } = await call(() => api.checkout.sessions.retrieve(id, { expand }));
  const intent = typeof named === "string" ? await call(() => api.setupIntents.retrieve(named)) : named;
  return intent?.status === "succeeded" ? methodLeftBy(intent, expanded(intent.latest_attempt)) : null;
}
