import { type Mandate, MandateStatus, type Payment as MolliePayment } from "@mollie/api-client";
import type { Time } from "../../billing/core/calendar";
import { refuse } from "../../billing/core/refusal";
import type { SavedMethod } from "../../billing/model/payment-method";
import { type Customer, emailKeyOf } from "../../store/customers/customers";
import { isRejection, nullIfNotOffered } from "../provider/calls";
import type { ClaimedMethod } from "../provider/provider";
import { type MollieConnection, PAGE_LIMIT } from "./client";

/** Limits on the search for a mandate's customer: Mollie's newest 2,000 customers, and five with the right email. */
const [CUSTOMER_PAGES, NAMESAKES] = [8, 5];

function labelOf({ method, details }: Mandate): string {
  if (details && "cardNumber" in details)
    return `${details.cardLabel ?? "Card"} ending in ${details.cardNumber}`;
  if (method !== "directdebit") return method === "creditcard" ? "Card" : "PayPal";
  return details?.consumerAccount
    ? `SEPA debit ending in ${details.consumerAccount.slice(-4)}`
    : "SEPA debit";
}

function nullIfRejected(error: unknown): null {
  if (isRejection(error)) return null;
  return nullIfNotOffered(error);
}

/** Mollie's 404 does not say whether the mandate or the endpoint is missing, so the customer's list decides. */
async function findMandate(
  { api, call }: MollieConnection,
  id: string,
  customerId: string,
): Promise<Mandate | null> {
  const mandate = await call(() => api.customerMandates.get(id, { customerId })).catch(nullIfRejected);
  if (mandate) return mandate;
  const all = await call(() => api.customerMandates.page({ customerId, limit: PAGE_LIMIT })).catch(
    nullIfRejected,
  );
  return all?.find((candidate) => candidate.id === id) ?? null;
}

const TYPES: Record<string, SavedMethod["type"]> = { creditcard: "card", directdebit: "bank_debit" };

/** Mollie gives a card's last day. */
function expiryOf({ details }: Mandate): Time | null {
  const lastDay = new Date((details && "cardExpiryDate" in details && details.cardExpiryDate) || Number.NaN);
  return Date.UTC(lastDay.getUTCFullYear(), lastDay.getUTCMonth() + 1) || null;
}

function methodOf(mandate: Mandate, payer: string): ClaimedMethod | null {
  const { id: token, status, method } = mandate;
  if (status === MandateStatus.invalid) return null;
  return {
    token,
    payer,
    label: labelOf(mandate),
    type: TYPES[method] ?? "other",
    expiresAt: expiryOf(mandate),
    pendingCall: status === MandateStatus.pending ? "describe" : null,
  };
}

/** Whether Mollie has yet to confirm the mandate. Only a valid one may be charged. */
export async function isPending(
  connection: MollieConnection,
  id: string,
  customerId: string,
): Promise<boolean> {
  return (await findMandate(connection, id, customerId))?.status === MandateStatus.pending;
}

/** A mandate as Mollie has it now. One that is not found may still exist, so it is returned as it is. */
export async function describeMandate(
  connection: MollieConnection,
  { token, payer, label }: SavedMethod,
): Promise<SavedMethod | null> {
  const mandate = payer && (await findMandate(connection, token, payer));
  return mandate ? methodOf(mandate, payer) : { token, payer, label };
}

/** Revokes a mandate. Mollie refuses one that has been revoked already. */
export async function revokeMandate(
  { api, call }: MollieConnection,
  { token, payer }: SavedMethod,
): Promise<void> {
  if (payer)
    await call(() => api.customerMandates.revoke(token, { customerId: payer })).catch(nullIfRejected);
}

/** The mandate that a paid first payment created, unless it has become invalid. */
export async function mandateLeftBy(
  connection: MollieConnection,
  { mandateId: token, customerId: payer }: MolliePayment,
): Promise<ClaimedMethod | null> {
  if (!token || !payer) return null;
  const mandate = await findMandate(connection, token, payer);
  return mandate ? methodOf(mandate, payer) : { token, payer, label: "Mollie" };
}

/** Mollie finds a mandate only under its customer, so these are the customers whose it may be. */
async function* likelyOwners(
  { api, call }: MollieConnection,
  token: string,
  { email }: Customer,
): AsyncGenerator<string> {
  let from: string | undefined;
  let namesakes = 0;
  for (let pages = 0; email && pages < CUSTOMER_PAGES && (pages === 0 || from); pages++) {
    const page = await call(() => api.customers.page({ limit: PAGE_LIMIT, from })).catch(nullIfNotOffered);
    for (const candidate of page ?? []) {
      if (emailKeyOf(candidate.email ?? "") === emailKeyOf(email) && namesakes++ < NAMESAKES)
        yield candidate.id;
    }
    from = page?.nextPageCursor;
  }
  const recent = await call(() => api.payments.page({ limit: PAGE_LIMIT })).catch(nullIfNotOffered);
  const owner = recent?.find(({ mandateId }) => mandateId === token)?.customerId;
  if (owner) yield owner;
}

/** Checks a mandate, and finds its customer if that was not given. */
export async function claimMandate(
  connection: MollieConnection,
  { token, payer }: SavedMethod,
  customer: Customer,
): Promise<ClaimedMethod> {
  for await (const owner of payer ? [payer] : likelyOwners(connection, token, customer)) {
    const mandate = await findMandate(connection, token, owner);
    const method = mandate && methodOf(mandate, owner);
    if (method) return method;
  }
  const advice = payer ? "" : `. Give the token with its customer, as cst_…/${token}`;
  return refuse("invalid_request", `No valid mandate was found at Mollie for this token${advice}`, "token");
}
