import {
  type Payment as MolliePayment,
  PaymentMethod,
  PaymentStatus,
  SequenceType,
} from "@mollie/api-client";
import { formatId } from "../../billing/core/ids";
import type { Outcome, Page, Payment, SavedMethod } from "../../billing/model/payment";
import type { Setup } from "../gateway";
import { isMissing, isRejection } from "../provider/calls";
import { bears, setupStamp, stampOf } from "../provider/metadata";
import { earliestFor, type Listing, search } from "../provider/search";
import { amountOf, type MollieLine, PAGE_LIMIT } from "./client";
import { mandateLeftBy } from "./mandates";
import { abandoned, outcomeOf } from "./outcomes";

/** Mollie's errors have no codes. Those about a mandate name its field, or failing that say so in words. */
const ABOUT_MANDATE = /^(mandateId|customerId)$|\bmandates?\b|\bcard was not found\b/i;

/** Where a payment stands now. */
export async function readPayment(line: MollieLine, payment: Payment, id: string): Promise<Outcome> {
  return outcomeOf(line, payment, await line.call(() => line.api.payments.get(id)));
}

/** Charges a mandate. */
export async function charge(
  line: MollieLine,
  payment: Payment,
  mandateId: string,
  customerId: string,
): Promise<Outcome> {
  const request = {
    ...stampOf(line.tag, "payment", payment),
    amount: amountOf(payment),
    description: `Subscription ${formatId("subscription", payment.subscriptionId)}`,
    sequenceType: SequenceType.recurring,
    customerId,
    mandateId,
    webhookUrl: line.webhookUrl,
  };
  return line
    .call(() => line.api.payments.create(request))
    .then(
      (theirs) => outcomeOf(line, payment, theirs),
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
  line: MollieLine,
  payment: Payment,
  page: Page,
  customerId: string,
): Promise<Outcome> {
  const request = {
    ...stampOf(line.tag, "payment", payment),
    amount: amountOf(payment),
    description: page.description.slice(0, 255).toWellFormed(),
    sequenceType: page.saveMethod ? SequenceType.first : SequenceType.oneoff,
    customerId,
    redirectUrl: page.returnUrl,
    webhookUrl: line.webhookUrl,
  };
  return outcomeOf(line, payment, await line.call(() => line.api.payments.create(request)));
}

/** Cancels an open payment where Mollie allows it, which for most methods it does not. */
export async function closePage(line: MollieLine, payment: Payment, id: string): Promise<Outcome> {
  const { api, call } = line;
  const read = (): Promise<MolliePayment> => call(() => api.payments.get(id));
  let theirs = await read();
  if (theirs.status === PaymentStatus.open && theirs.isCancelable) {
    theirs = await call(() => api.payments.cancel(id)).catch((error) => {
      if (isRejection(error)) return read();
      throw error;
    });
  }
  return theirs.status === PaymentStatus.open ? abandoned(line, payment) : outcomeOf(line, payment, theirs);
}

/** Mollie cannot filter by metadata, so this reads the customer's payments, newest first, back to the payment's time. */
export async function searchPayment(
  line: MollieLine,
  payment: Payment,
  customerId?: string,
): Promise<string | null> {
  const { api, call, tag } = line;
  const stamp = stampOf(tag, "payment", payment);
  const pageAfter = async (from?: string): Promise<Listing<MolliePayment>> => {
    const query = { limit: PAGE_LIMIT, from };
    const page = await call(() =>
      customerId ? api.customerPayments.page({ ...query, customerId }) : api.payments.page(query),
    );
    const farEnough = page.some(({ createdAt }) => Date.parse(createdAt) < earliestFor(payment));
    return { entries: page, next: farEnough ? undefined : page.nextPageCursor };
  };
  try {
    return (await search(pageAfter, (candidate) => bears(stamp, candidate)))?.id ?? null;
  } catch (error) {
    // A customer who is gone may have paid first, which the whole account's list still shows.
    if (customerId && isMissing(error)) return searchPayment(line, payment);
    throw error;
  }
}

/** Opens a first payment of nothing, which only cards and PayPal allow. */
export async function openSetup(
  { api, call, tag, webhookUrl }: MollieLine,
  { id, currency, returnUrl }: Setup,
  customerId: string,
): Promise<{ url: string; reference: string }> {
  const request = {
    ...setupStamp(tag, id),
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
export async function findSetup(line: MollieLine, id: string): Promise<SavedMethod | null> {
  const theirs = await line.call(() => line.api.payments.get(id));
  return theirs.status === PaymentStatus.paid ? mandateLeftBy(line, theirs) : null;
}
