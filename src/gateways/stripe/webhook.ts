import Stripe from "stripe";
import { z } from "zod";
import { refuse } from "../../billing/core/refusal";
import type { Secrets } from "../provider/account";
import { CallFailure, isRejection, nullIfMissing } from "../provider/calls";
import { referenceIn } from "../provider/metadata";
import type { GatewayEvent, IncomingWebhook, PaymentEvent } from "../provider/provider";
import type { StripeConnection } from "./client";

/** The few fields that are read are the same in every API version that an endpoint may be set to. */
const eventSchema = z.object({
  type: z.string(),
  data: z.object({
    object: z.object({
      id: z.string().default(""),
      metadata: z.unknown().optional(),
      payment_intent: z.string().nullish(),
      payment_method: z.unknown().optional(),
      status: z.string().nullish(),
      type: z.unknown().optional(),
    }),
  }),
});

/** The events that Perennial acts on, by what their object is. */
const EVENTS = {
  ours: [
    "payment_intent.succeeded",
    "payment_intent.payment_failed",
    "payment_intent.processing",
    "payment_intent.canceled",
    "checkout.session.completed",
    "checkout.session.expired",
    "checkout.session.async_payment_succeeded",
    "checkout.session.async_payment_failed",
    "setup_intent.succeeded",
  ],
  reversal: [
    "charge.dispute.created",
    "charge.dispute.updated",
    "charge.dispute.closed",
    "charge.dispute.funds_withdrawn",
    "charge.dispute.funds_reinstated",
    "charge.refunded",
    "charge.refund.updated",
    "refund.created",
    "refund.updated",
    "refund.failed",
  ],
  method: ["payment_method.automatically_updated", "payment_method.updated", "payment_method.detached"],
  mandate: ["mandate.updated"],
} satisfies Record<string, Stripe.WebhookEndpointCreateParams.EnabledEvent[]>;

const ANNOUNCED: Record<string, PaymentEvent["announces"]> = {
  "payment_intent.succeeded": "succeeded",
  "payment_intent.payment_failed": "failed",
  "payment_intent.processing": "processing",
};

async function verified(
  api: Stripe,
  { body, signature }: IncomingWebhook,
  secret: string | undefined,
): Promise<unknown> {
  if (!secret) refuse("invalid_signature", "The gateway has no webhookSecret to check the signature with");
  return api.webhooks
    .constructEventAsync(body, signature ?? "", secret, undefined, Stripe.createSubtleCryptoProvider())
    .catch(() => refuse("invalid_signature", "The Stripe-Signature header is missing, wrong or too old"));
}

/** Checks an event's signature, and says which payment, setup or method it is about. */
export async function readWebhook(
  { api, call, tag }: StripeConnection,
  delivery: IncomingWebhook,
  secret: string | undefined,
): Promise<GatewayEvent | null> {
  const event = eventSchema.safeParse(await verified(api, delivery, secret)).data;
  if (!event) return null;
  const { id, metadata, payment_intent: intentId, payment_method: token, status, type } = event.data.object;
  const isAbout = (subject: keyof typeof EVENTS): boolean =>
    EVENTS[subject].some((name) => name === event.type);
  if (isAbout("method"))
    return { kind: "method", token: id, detached: event.type === "payment_method.detached" };
  // A mandate for one payment ends with that payment.
  if (isAbout("mandate") && typeof token === "string" && type !== "single_use") {
    // Events come in any order, so the event's own status counts only if the key may not read mandates.
    const mandate = await call(() => api.mandates.retrieve(id)).catch((error) => {
      if (isRejection(error) || (error instanceof CallFailure && error.about.status === 403))
        return { status };
      throw error;
    });
    return { kind: "method", token, mandateStands: mandate.status !== "inactive" };
  }
  if (isAbout("ours")) {
    const mark = referenceIn(tag, metadata);
    return mark && { ...mark, announces: ANNOUNCED[event.type] };
  }
  if (!isAbout("reversal") || !intentId) return null;
  return referenceIn(
    tag,
    (await call(() => api.paymentIntents.retrieve(intentId)).catch(nullIfMissing))?.metadata,
  );
}

/** Adds an endpoint for all the events that Perennial acts on. Stripe shows its secret only in this reply. */
export async function createEndpoint(
  { api, call }: StripeConnection,
  url: string,
): Promise<Required<Omit<Secrets, "key">> | null> {
  const request = { url, enabled_events: Object.values(EVENTS).flat(), description: "Perennial" };
  const { id, secret } = await call(() => api.webhookEndpoints.create(request));
  return secret ? { webhookEndpoint: id, webhookSecret: secret } : null;
}
