import { formatId } from "../../billing/core/ids";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { nullIfMissing } from "../provider/calls";
import { referenceIn } from "../provider/metadata";
import type { GatewayEvent, IncomingWebhook, Provider } from "../provider/provider";
import { listActivity } from "./activity";
import { connectToMollie, type MollieConnection, uuidFrom } from "./client";
import { claimMandate, describeMandate, revokeMandate } from "./mandates";
import { charge, closePage, findSetup, openPage, openSetup, readPayment, searchPayment } from "./payments";
import { findRefund, refund } from "./refunds";

/** Mollie keeps a key for an hour. */
const KEY_LIFETIME = 45 * 60_000;

/** The webhook is unsigned and holds only a payment's id, also when it is about a refund or a chargeback. */
async function readWebhook(
  { api, call, tag }: MollieConnection,
  { body }: IncomingWebhook,
): Promise<GatewayEvent | null> {
  const id = new URLSearchParams(body).get("id") ?? "";
  if (!/^tr_\w{1,100}$/.test(id)) return null;
  return referenceIn(tag, (await call(() => api.payments.get(id)).catch(nullIfMissing))?.metadata);
}

/** Mollie, through its official client. */
export function mollie(context: GatewayContext, account: ProviderAccount): Provider {
  const connection = connectToMollie(context, account);
  const { api, call } = connection;
  return {
    keyLifetime: KEY_LIFETIME,
    tracesEveryToken: false,
    identify: async () => (await call(() => api.profiles.getCurrent())).id,
    async createPayer({ id }, contact, key) {
      const idempotencyKey = await uuidFrom(key);
      const metadata = { perennial_id: formatId("customer", id) };
      return (await call(() => api.customers.create({ ...contact, metadata, idempotencyKey }))).id;
    },
    claimMethod: (method, customer) => claimMandate(connection, method, customer),
    describeMethod: (method) => describeMandate(connection, method),
    detachMethod: (method) => revokeMandate(connection, method),
    charge: (...request) => charge(connection, ...request),
    openPage: (...request) => openPage(connection, ...request),
    closePage: (...request) => closePage(connection, ...request),
    readPayment: (...request) => readPayment(connection, ...request),
    searchPayment: (...request) => searchPayment(connection, ...request),
    refund: (...request) => refund(connection, ...request),
    findRefund: (...request) => findRefund(connection, ...request),
    openSetup: (...request) => openSetup(connection, ...request),
    findSetup: (id) => findSetup(connection, id),
    listActivity: (...request) => listActivity(connection, ...request),
    readWebhook: (delivery) => readWebhook(connection, delivery),
  };
}
