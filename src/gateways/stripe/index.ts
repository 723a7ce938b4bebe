import type Stripe from "stripe";
import { HOUR } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Payment } from "../../billing/model/payment";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { isLoopback, webhookUrlOf } from "../provider/account";
import { isMissing, nullIfMissing } from "../provider/calls";
import { matchesRequest, metadataFor } from "../provider/metadata";
import type { Provider } from "../provider/provider";
import { earliestFor, type ProviderListPage, search } from "../provider/search";
import { listActivity } from "./activity";
import { closePage, findSetup, openPage, openSetup, readSession } from "./checkout";
import { connectToStripe, listPageOf, type StripeConnection } from "./client";
import { charge, isLeftOver, readIntent } from "./intents";
import { claimMethod, describeMethod, detachMethod } from "./methods";
import { findRefund, refund } from "./refunds";
import { createEndpoint, readWebhook } from "./webhook";

/** Stripe keeps a key for 24 hours. */
const KEY_LIFETIME = 23 * HOUR;

function withoutLeftOvers({
  entries,
  next,
}: ProviderListPage<Stripe.PaymentIntent>): ProviderListPage<Stripe.PaymentIntent> {
  return { entries: entries.filter((intent) => !isLeftOver(intent)), next };
}

/** Reads lists, because Stripe's own search lags behind and so cannot show that something is not there. */
async function searchPayment(
  connection: StripeConnection,
  payment: Payment,
  customer?: string,
): Promise<string | null> {
  const { api, call, tag } = connection;
  const request = metadataFor(tag, "payment", payment);
  const created = { gte: Math.floor(earliestFor(payment) / 1000) };
  const pageAfter = async (after?: string): Promise<ProviderListPage<{ id: string; metadata: unknown }>> => {
    const query = { customer, created, limit: 100, starting_after: after };
    return payment.page
      ? listPageOf(await call(() => api.checkout.sessions.list(query)))
      : withoutLeftOvers(listPageOf(await call(() => api.paymentIntents.list(query))));
  };
  try {
    return (await search(pageAfter, (candidate) => matchesRequest(request, candidate)))?.id ?? null;
  } catch (error) {
    // A customer who is gone may have paid first, which the whole account's list still shows.
    if (customer && isMissing(error)) return searchPayment(connection, payment);
    throw error;
  }
}

/** Stripe, through its official client. */
export function stripe(context: GatewayContext, account: ProviderAccount): Provider {
  const connection = connectToStripe(context, account);
  const { api, call } = connection;
  return {
    keyLifetime: KEY_LIFETIME,
    tracesEveryToken: true,
    identify: async () => (await call(() => api.accounts.retrieveCurrent())).id,
    async createPayer({ id }, contact, idempotencyKey) {
      const metadata = { perennial_id: formatId("customer", id) };
      return (await call(() => api.customers.create({ ...contact, metadata }, { idempotencyKey }))).id;
    },
    claimMethod: (method, _, ownPayer) => claimMethod(connection, method, ownPayer),
    describeMethod: (method) => describeMethod(connection, method),
    detachMethod: (method) => detachMethod(connection, method),
    charge: (...request) => charge(connection, ...request),
    openPage: (...request) => openPage(connection, ...request),
    closePage: (...request) => closePage(connection, ...request),
    readPayment: (payment, id) => (id.startsWith("cs_") ? readSession : readIntent)(connection, payment, id),
    searchPayment: (...request) => searchPayment(connection, ...request),
    refund: (...request) => refund(connection, ...request),
    findRefund: (...request) => findRefund(connection, ...request),
    openSetup: (...request) => openSetup(connection, ...request),
    findSetup: (id) => findSetup(connection, id),
    listActivity: (...request) => listActivity(connection, ...request),
    async createWebhookEndpoint() {
      const url = webhookUrlOf(context, account);
      const standIn = account.apiBase ?? context.env.STRIPE_API_BASE;
      return isLoopback(url) && !standIn ? null : createEndpoint(connection, url);
    },
    async deleteWebhookEndpoint(id) {
      await call(() => api.webhookEndpoints.del(id)).catch(nullIfMissing);
    },
    readWebhook: (delivery) => readWebhook(connection, delivery, account.secrets.webhookSecret),
  };
}
