import {
  type Payment as MolliePayment,
  PaymentMethod,
  PaymentStatus,
  SequenceType,
} from "@mollie/api-client";
import { DAY } from "../../billing/core/calendar";
import type { Outcome } from "../../billing/model/outcome";
import type { GatewayCheckoutSession, Payment } from "../../billing/model/payment";
import type { Charge, Setup, SetupResult } from "../gateway";
import { isMissing, isRejection } from "../provider/calls";
import { descriptionOf, matchesRequest, metadataFor, metadataForSetup } from "../provider/metadata";
import { earliestFor, type ProviderListPage, search } from "../provider/search";
import { belowMinimumOrThrow, outcomeFor, outcomeOfRejection } from "../provider/verdicts";
import { amountOf, centsOf, keyAndMetadata, type MollieConnection, PAGE_LIMIT, uuidFrom } from "./client";
import { isPending, mandateLeftBy } from "./mandates";
import { abandoned, outcomeOf } from "./outcomes";
import { REPLIES } from "./replies";

/** A mandate is pending until Mollie has the account's number, which takes a few days. */
const MANDATE_PENDING_FOR = 30 * DAY;

/** iDEAL and Bancontact take no payment of nothing. */
const VERIFICATION = { amountCents: 1, currency: "EUR" };

/** Where a payment stands now. */
export async function readPayment(
  connection: MollieConnection,
  payment: Payment,
  id: string,
): Promise<Outcome> {
  return outcomeOf(connection, payment, await connection.call(() => connection.api.payments.get(id)));
}

function awaitMandate({ now }: MollieConnection, { createdAt }: Payment): Outcome {
  if (now - createdAt < MANDATE_PENDING_FOR)
    return { status: "deferred", message: "Mollie has yet to confirm the mandate", awaitsMandate: true };
  return outcomeFor("final", {
    reference: null,
    code: "mandate_pending",
    message: "The mandate was never confirmed",
  });
}

/** Charges a mandate, or waits while it is pending. */
export async function charge(
  connection: MollieConnection,
  payment: Charge,
  mandateId: string,
  customerId: string,
): Promise<Outcome> {
  const mustWait = (): Promise<boolean> => isPending(connection, mandateId, customerId);
  if (payment.unverified && (await mustWait())) return awaitMandate(connection, payment);
  const request = {
    ...(await keyAndMetadata(connection, "payment", payment)),
    amount: amountOf(payment),
    description: descriptionOf(payment),
    sequenceType: SequenceType.recurring,
    customerId,
    mandateId,
    webhookUrl: connection.webhookUrl,
  };
  return connection
    .call(() => connection.api.payments.create(request))
    .then(
      (theirs) => outcomeOf(connection, payment, theirs),
      async (error) => {
        if (!isRejection(error)) throw error;
        const outcome = outcomeOfRejection(REPLIES, error, "mandate_unusable");
        return outcome.status === "failed" && (await mustWait())
          ? awaitMandate(connection, payment)
          : outcome;
      },
    );
}

/** Opens Mollie's checkout. A "first" payment leaves a mandate. */
export async function openPage(
  connection: MollieConnection,
  payment: Charge,
  page: GatewayCheckoutSession,
  customerId: string,
): Promise<Outcome> {
  const request = {
    ...(await keyAndMetadata(connection, "payment", payment)),
    amount: amountOf(payment),
    description: page.description.slice(0, 255).toWellFormed(),
    sequenceType: page.saveMethod ? SequenceType.first : SequenceType.oneoff,
    customerId,
    redirectUrl: page.returnUrl,
    webhookUrl: connection.webhookUrl,
  };
  return connection
    .call(() => connection.api.payments.create(request))
    .then(
      (theirs) => outcomeOf(connection, payment, theirs),
      (error) => belowMinimumOrThrow(REPLIES, error),
    );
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

/** Opens a first payment: of nothing for a card or PayPal, and of one cent for a SEPA mandate. */
export async function openSetup(
  { api, call, tag, webhookUrl }: MollieConnection,
  { id, currency, returnUrl, bankAccount }: Setup,
  customerId: string,
): Promise<{ url: string; reference: string }> {
  const { idempotencyKey, metadata } = metadataForSetup(tag, id);
  const request = {
    idempotencyKey: await uuidFrom(idempotencyKey),
    metadata,
    amount: amountOf(bankAccount ? VERIFICATION : { amountCents: 0, currency }),
    description: "Save a payment method",
    method: bankAccount
      ? [PaymentMethod.ideal, PaymentMethod.bancontact]
      : [PaymentMethod.creditcard, PaymentMethod.paypal],
    sequenceType: SequenceType.first,
    customerId,
    redirectUrl: returnUrl,
    webhookUrl,
  };
  const theirs = await call(() => api.payments.create(request));
  return { url: theirs._links.checkout?.href ?? returnUrl, reference: theirs.id };
}

/** The mandate that such a payment left. */
export async function findSetup(connection: MollieConnection, id: string): Promise<SetupResult | null> {
  const theirs = await connection.call(() => connection.api.payments.get(id));
  const method = theirs.status === PaymentStatus.paid ? await mandateLeftBy(connection, theirs) : null;
  const amountCents = centsOf(theirs.amount);
  return method && amountCents > 0
    ? { ...method, paid: { amountCents, currency: theirs.amount.currency } }
    : method;
}
