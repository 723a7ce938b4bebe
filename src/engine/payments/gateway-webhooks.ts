import { notFound, orNotFound } from "../../billing/core/refusal";
import type { ProviderName } from "../../billing/model/payment-method";
import { SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { providerOf } from "../../gateways/connect";
import type { IncomingWebhook, PaymentEvent } from "../../gateways/provider/provider";
import { orRefuse } from "../../gateways/provider/provider-gateway";
import { sameSecret } from "../../secrets";
import { findMerchant } from "../../store/merchants/directory";
import { connectedGateways } from "../../store/payments/gateways";
import { methodSetups } from "../../store/schema/customers";
import { payments } from "../../store/schema/payments";
import { findRecord } from "../../store/sql/records";
import { type Store, storeOf } from "../../store/store";
import { systemCaller } from "../caller";
import { LEASE } from "../commands/decisions";
import { send } from "../commands/subscription-object";
import type { Job } from "../run/job";
import { finishSetup } from "./method-setup";
import { handleMethodEvent } from "./method-sync";

/** What a webhook's URL says. */
export type WebhookAddress = { merchantId: number; type: ProviderName; tag: string };

/** About as long as a batch of the billing run spends on its gateway calls. */
const WAIT_FOR_SENDER_SECONDS = 20;

/**
 * Asks the provider about the payment that an event names. A webhook often arrives before the reply to the charge,
 * and acting on it then would abort the batch that is about to record that reply. With `mayWait` it is queued for
 * later.
 */
export async function handlePaymentEvent(
  env: Env,
  store: Store,
  event: PaymentEvent,
  mayWait: boolean,
): Promise<void> {
  const { merchantId } = store;
  const payment = await findRecord(store, payments, { id: event.id });
  if (payment?.keyedAt !== event.keyedAt || payment.status === event.announces) return;
  if (mayWait && payment.status === "pending" && Date.now() - payment.keyedAt < LEASE) {
    const job: Job = { type: "notice", merchantId, notice: event };
    await env.JOBS.send(job, { delaySeconds: WAIT_FOR_SENDER_SECONDS });
    return;
  }
  await send(env, { merchantId, actor: SYSTEM }, payment.subscriptionId, {
    type: "recheck",
    paymentId: payment.id,
  });
}

/** Takes a provider's webhook. It only ever leads to asking the provider, so order and repeats do not matter. */
export async function receiveWebhook(
  env: Env,
  { merchantId, type, tag }: WebhookAddress,
  delivery: IncomingWebhook,
): Promise<void> {
  const store = storeOf(env, merchantId);
  const gateway = (await connectedGateways(store)).find((connected) => connected.type === type);
  if (!gateway || !(await sameSecret(tag, gateway.tag))) notFound("Gateway");
  const merchant = orNotFound(await findMerchant(env, merchantId), "Gateway");
  const caller = systemCaller(env, store, merchant);
  const provider = await providerOf(caller, gateway);
  const event = await orRefuse(provider.readWebhook(delivery));
  if (event?.kind === "payment") await handlePaymentEvent(env, store, event, true);
  if (event?.kind === "method") await orRefuse(handleMethodEvent(caller, provider, type, event));
  if (event?.kind === "setup" && (await findRecord(store, methodSetups, { id: event.id })))
    await finishSetup(caller, event.id);
}
