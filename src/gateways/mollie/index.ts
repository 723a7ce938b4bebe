import { formatId } from "../../billing/core/ids";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { nullIfMissing } from "../provider/calls";
import { markIn } from "../provider/metadata";
import type { Delivery, Notice, Provider } from "../provider/provider";
import { lineTo, type MollieLine } from "./client";
import { claimMandate } from "./mandates";
import { charge, closePage, findSetup, openPage, openSetup, readPayment, searchPayment } from "./payments";
import { findRefund, refund } from "./refunds";

/** Mollie keeps a key for an hour. */
const KEY_LIFETIME = 45 * 60_000;

/** The webhook is unsigned and holds only a payment's id, also when it is about a refund or a chargeback. */
async function readWebhook({ api, call, tag }: MollieLine, { body }: Delivery): Promise<Notice | null> {
  const id = new URLSearchParams(body).get("id") ?? "";
  if (!/^tr_\w{1,100}$/.test(id)) return null;
  return markIn(tag, (await call(() => api.payments.get(id)).catch(nullIfMissing))?.metadata);
}

/** Mollie, through its official client. */
export function mollie(context: GatewayContext, account: ProviderAccount): Provider {
  const line = lineTo(context, account);
  const { api, call } = line;
  return {
    keyLifetime: KEY_LIFETIME,
    tracesEveryToken: false,
    identify: async () => (await call(() => api.profiles.getCurrent())).id,
    async createPayer({ id }, contact, idempotencyKey) {
      const metadata = { perennial_id: formatId("customer", id) };
      return (await call(() => api.customers.create({ ...contact, metadata, idempotencyKey }))).id;
    },
    claimMethod: (method, customer) => claimMandate(line, method, customer),
    charge: (...request) => charge(line, ...request),
    openPage: (...request) => openPage(line, ...request),
    closePage: (...request) => closePage(line, ...request),
    readPayment: (...request) => readPayment(line, ...request),
    searchPayment: (...request) => searchPayment(line, ...request),
    refund: (...request) => refund(line, ...request),
    findRefund: (...request) => findRefund(line, ...request),
    openSetup: (...request) => openSetup(line, ...request),
    findSetup: (id) => findSetup(line, id),
    readWebhook: (delivery) => readWebhook(line, delivery),
  };
}
