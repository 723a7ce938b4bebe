import { HOUR } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Payment } from "../../billing/model/payment";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { isMissing } from "../provider/calls";
import { matchesRequest, metadataFor } from "../provider/metadata";
import type { Provider } from "../provider/provider";
import { earliestFor, type ProviderListPage, search } from "../provider/search";
import { closePage, findSetup, openPage, openSetup, readSession } from "./checkout";
import { connectToStripe, listPageOf, type StripeConnection } from "./client";
import { charge, readIntent } from "./intents";
import { claimMethod } from "./methods";
import { findRefund, refund } from "./refunds";
import { readWebhook } from "./webhook";

/** Stripe keeps a key for 24 hours. */
const KEY_LIFETIME = 23 * HOUR;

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
      : listPageOf(await call(() => api.paymentIntents.list(query)));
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
    charge: (...request) => charge(connection, ...request),
    openPage: (...request) => openPage(connection, ...request),
    closePage: (...request) => closePage(connection, ...request),
    readPayment: (payment, id) => (id.startsWith("cs_") ? readSession : readIntent)(connection, payment, id),
    searchPayment: (...request) => searchPayment(connection, ...request),
    refund: (...request) => refund(connection, ...request),
    findRefund: (...request) => findRefund(connection, ...request),
    openSetup: (...request) => openSetup(connection, ...request),
    findSetup: (id) => findSetup(connection, id),
    readWebhook: (delivery) => readWebhook(connection, delivery, account.secrets.webhookSecret),
  };
}
