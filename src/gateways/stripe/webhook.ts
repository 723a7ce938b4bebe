import Stripe from "stripe";
import { z } from "zod";
import { refuse } from "../../billing/core/refusal";
import { nullIfMissing } from "../provider/calls";
import { referenceIn } from "../provider/metadata";
import type { GatewayEvent, IncomingWebhook } from "../provider/provider";
import type { StripeConnection } from "./client";

/** The few fields that are read are the same in every API version that an endpoint may be set to. */
const eventSchema = z.object({
  type: z.string(),
  data: z.object({
    object: z.object({ metadata: z.unknown().optional(), payment_intent: z.string().nullish() }),
  }),
});

const ABOUT_OUR_OBJECT =
  /^(payment_intent\.(succeeded|payment_failed|processing|canceled)|checkout\.session\..+|setup_intent\.succeeded)$/;
const ABOUT_ITS_INTENT = /^(charge\.dispute\..+|charge\.refund\.updated|refund\.(updated|failed))$/;

const ANNOUNCED: Record<string, GatewayEvent["announces"]> = {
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

/** Checks an event's signature, and says which payment or setup it is about. */
export async function readWebhook(
  { api, call, tag }: StripeConnection,
  delivery: IncomingWebhook,
  secret: string | undefined,
): Promise<GatewayEvent | null> {
  const event = eventSchema.safeParse(await verified(api, delivery, secret)).data;
  if (!event) return null;
  const { metadata, payment_intent: intentId } = event.data.object;
  if (ABOUT_OUR_OBJECT.test(event.type)) {
    const mark = referenceIn(tag, metadata);
    return mark && { ...mark, announces: ANNOUNCED[event.type] };
  }
  if (!ABOUT_ITS_INTENT.test(event.type) || !intentId) return null;
  return referenceIn(
    tag,
    (await call(() => api.paymentIntents.retrieve(intentId)).catch(nullIfMissing))?.metadata,
  );
}
