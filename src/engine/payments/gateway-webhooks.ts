import { notFound, orNotFound } from "../../billing/core/refusal";
import type { ProviderName } from "../../billing/model/payment";
import { SYSTEM } from "../../billing/model/subscription";
import type { Env } from "../../env";
import { providerFor } from "../../gateways/connect";
import { secretsOf } from "../../gateways/provider/account";
import type { GatewayEvent, IncomingWebhook } from "../../gateways/provider/provider";
import { orRefuse } from "../../gateways/provider/provider-gateway";
import { sameSecret } from "../../secrets";
import { NO_IDEMPOTENCY } from "../../store/idempotency/scope";
import { findMerchant } from "../../store/merchants/directory";
import { timeOf } from "../../store/merchants/merchants";
import { connectedGateways } from "../../store/payments/gateways";
import { methodSetups } from "../../store/schema/customers";
import { payments } from "../../store/schema/payments";
import { findRecord } from "../../store/sql/records";
import { type Store, storeOf } from "../../store/store";
import type { Caller } from "../caller";
import { LEASE } from "../commands/decisions";
import { send } from "../commands/subscription-object";
import type { Job } from "../run/job";
import { finishSetup } from "./method-setup";

/** What a webhook's URL says. */
export type WebhookAddress = { merchantId: number; type: ProviderName; tag: string };

/** About as long as a batch of the billing run spends on its gateway calls. */
const WAIT_FOR_SENDER_SECONDS = 20;

/**
 * Asks the provider about the payment that an event names. A webhook often arrives before the reply to the charge,
 * and acting on it then would abort the batch that is about to record that reply. With `mayWait` it is queued for
 * later.
 */
export async function handleGatewayEvent(
  env: Env,
  store: Store,
  event: GatewayEvent,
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
  const caller: Caller = {
    env,
    store,
    merchant,
    now: timeOf(merchant, Date.now()),
    actor: SYSTEM,
    idempotency: NO_IDEMPOTENCY,
  };
  const provider = await providerFor(caller, { ...gateway, secrets: await secretsOf(env, gateway) });
  const event = await orRefuse(provider.readWebhook(delivery));
  if (event?.kind === "payment") await handleGatewayEvent(env, store, event, true);
  if (event?.kind === "setup" && (await findRecord(store, methodSetups, { id: event.id })))
    await finishSetup(caller, event.id);
}
