import { HOUR } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Payment } from "../../billing/model/payment";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { isMissing } from "../provider/calls";
import { bears, stampOf } from "../provider/metadata";
import type { Provider } from "../provider/provider";
import { earliestFor, type Listing, search } from "../provider/search";
import { closePage, findSetup, openPage, openSetup, readSession } from "./checkout";
import { lineTo, listingOf, type StripeLine } from "./client";
import { charge, readIntent } from "./intents";
import { claimMethod } from "./methods";
import { findRefund, refund } from "./refunds";
import { readWebhook } from "./webhook";

/** Stripe keeps a key for 24 hours. */
const KEY_LIFETIME = 23 * HOUR;

/** Reads lists, because Stripe's own search lags behind and so cannot show that something is not there. */
async function searchPayment(line: StripeLine, payment: Payment, customer?: string): Promise<string | null> {
  const { api, call, tag } = line;
  const stamp = stampOf(tag, "payment", payment);
  const created = { gte: Math.floor(earliestFor(payment) / 1000) };
  const pageAfter = async (after?: string): Promise<Listing<{ id: string; metadata: unknown }>> => {
    const query = { customer, created, limit: 100, starting_after: after };
    return payment.page
      ? listingOf(await call(() => api.checkout.sessions.list(query)))
      : listingOf(await call(() => api.paymentIntents.list(query)));
  };
  try {
    return (await search(pageAfter, (candidate) => bears(stamp, candidate)))?.id ?? null;
  } catch (error) {
    // A customer who is gone may have paid first, which the whole account's list still shows.
    if (customer && isMissing(error)) return searchPayment(line, payment);
    throw error;
  }
}

/** Stripe, through its official client. */
export function stripe(context: GatewayContext, account: ProviderAccount): Provider {
  const line = lineTo(context, account);
  const { api, call } = line;
  return {
    keyLifetime: KEY_LIFETIME,
    tracesEveryToken: true,
    identify: async () => (await call(() => api.accounts.retrieveCurrent())).id,
    async createPayer({ id }, contact, idempotencyKey) {
      const metadata = { perennial_id: formatId("customer", id) };
      return (await call(() => api.customers.create({ ...contact, metadata }, { idempotencyKey }))).id;
    },
    claimMethod: (method, _, ownPayer) => claimMethod(line, method, ownPayer),
    charge: (...request) => charge(line, ...request),
    openPage: (...request) => openPage(line, ...request),
    closePage: (...request) => closePage(line, ...request),
    readPayment: (payment, id) => (id.startsWith("cs_") ? readSession : readIntent)(line, payment, id),
    searchPayment: (...request) => searchPayment(line, ...request),
    refund: (...request) => refund(line, ...request),
    findRefund: (...request) => findRefund(line, ...request),
    openSetup: (...request) => openSetup(line, ...request),
    findSetup: (id) => findSetup(line, id),
    readWebhook: (delivery) => readWebhook(line, delivery, account.secrets.webhookSecret),
  };
}
