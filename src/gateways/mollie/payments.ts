import {
  type Payment as MolliePayment,
  PaymentMethod,
  PaymentStatus,
  SequenceType,
} from "@mollie/api-client";
import { formatId } from "../../billing/core/ids";
import type { GatewayCheckoutSession, Outcome, Payment, SavedMethod } from "../../billing/model/payment";
import type { Setup } from "../gateway";
import { isMissing, isRejection } from "../provider/calls";
import { matchesRequest, metadataFor, metadataForSetup } from "../provider/metadata";
import { earliestFor, type ProviderListPage, search } from "../provider/search";
import { amountOf, type MollieConnection, PAGE_LIMIT } from "./client";
import { mandateLeftBy } from "./mandates";
import { abandoned, outcomeOf } from "./outcomes";

/** Mollie's errors have no codes. Those about a mandate name its field, or failing that say so in words. */
const ABOUT_MANDATE = /^(mandateId|customerId)$|\bmandates?\b|\bcard was not found\b/i;

/** Where a payment stands now. */
export async function readPayment(
  connection: MollieConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  return outcomeOf(connection, payment, await connection.call(() => connection.api.payments.get(id)));
}

/** Charges a mandate. */
export async function charge(
  connection: MollieConnection,
  payment: Payment,
  mandateId: string,
  customerId: string,
): Promise<Outcome> {
  const request = {
    ...metadataFor(connection.tag, "payment", payment),
    amount: amountOf(payment),
    description: `Subscription ${formatId("subscription", payment.subscriptionId)}`,
    sequenceType: SequenceType.recurring,
    customerId,
    mandateId,
    webhookUrl: connection.webhookUrl,
  };
  return connection
    .call(() => connection.api.payments.create(request))
    .then(
      (theirs) => outcomeOf(connection, payment, theirs),
      (error): Outcome => {
        if (!isRejection(error)) throw error;
        const { message, about } = error;
        if (/^(amount|currency)/.test(about.field ?? "")) return { status: "canceled", message };
        if (about.status !== 410 && !ABOUT_MANDATE.test(about.field ?? message)) throw error;
        return { status: "failed", reference: null, code: "mandate_unusable", message, hard: true };
      },
    );
}

/** Opens Mollie's checkout. A "first" payment leaves a mandate. */
export async function openPage(
  connection: MollieConnection,
  payment: Payment,
  page: GatewayCheckoutSession,
  customerId: string,
): Promise<Outcome> {
  const request = {
    ...metadataFor(connection.tag, "payment", payment),
    amount: amountOf(payment),
    description: page.description.slice(0, 255).toWellFormed(),
    sequenceType: page.saveMethod ? SequenceType.first : SequenceType.oneoff,
    customerId,
    redirectUrl: page.returnUrl,
    webhookUrl: connection.webhookUrl,
  };
  return outcomeOf(connection, payment, await connection.call(() => connection.api.payments.create(request)));
}

/** Cancels an open payment where Mollie allows it, which for most methods it does not. */
export async function closePage(
  connection: MollieConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  const { api, call } = connection;
  const read = (): Promise<MolliePayment> => call(() => api.payments.get(id));
  let theirs = await read();
  if (theirs.status === PaymentStatus.open && theirs.isCancelable) {
    theirs = await call(() => api.payments.cancel(id)).catch((error) => {
      if (isRejection(error)) return read();
      throw error;
    });
  }
  return theirs.status === PaymentStatus.open
    ? abandoned(connection, payment)
    : outcomeOf(connection, payment, theirs);
}

/** Mollie cannot filter by metadata, so this reads the customer's payments, newest first, back to the payment's time. */
export async function searchPayment(
  connection: MollieConnection,
  payment: Payment,
  customerId?: string,
): Promise<string | null> {
  const { api, call, tag } = connection;
  const request = metadataFor(tag, "payment", payment);
  const pageAfter = async (from?: string): Promise<ProviderListPage<MolliePayment>> => {
    const query = { limit: PAGE_LIMIT, from };
    const page = await call(() =>
      customerId ? api.customerPayments.page({ ...query, customerId }) : api.payments.page(query),
    );
    const farEnough = page.some(({ createdAt }) => Date.parse(createdAt) < earliestFor(payment));
    return { entries: page, next: farEnough ? undefined : page.nextPageCursor };
  };
  try {
    return (await search(pageAfter, (candidate) => matchesRequest(request, candidate)))?.id ?? null;
  } catch (error) {
    // A customer who is gone may have paid first, which the whole account's list still shows.
    if (customerId && isMissing(error)) return searchPayment(connection, payment);
    throw error;
  }
}

/** Opens a first payment of nothing, which only cards and PayPal allow. */
export async function openSetup(
  { api, call, tag, webhookUrl }: MollieConnection,
  { id, currency, returnUrl }: Setup,
  customerId: string,
): Promise<{ url: string; reference: string }> {
  const request = {
    ...metadataForSetup(tag, id),
    amount: amountOf({ amountCents: 0, currency }),
    description: "Save a payment method",
    method: [PaymentMethod.creditcard, PaymentMethod.paypal],
    sequenceType: SequenceType.first,
    customerId,
    redirectUrl: returnUrl,
    webhookUrl,
  };
  const theirs = await call(() => api.payments.create(request));
  return { url: theirs._links.checkout?.href ?? returnUrl, reference: theirs.id };
}

/** The mandate that such a payment left. */
export async function findSetup(connection: MollieConnection, id: string): Promise<SavedMethod | null> {
  const theirs = await connection.call(() => connection.api.payments.get(id));
  return theirs.status === PaymentStatus.paid ? mandateLeftBy(connection, theirs) : null;
}
