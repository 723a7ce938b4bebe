import { type Mandate, MandateStatus } from "@mollie/api-client";
import type { SavedMethod } from "../../billing/model/payment";
import { refuse } from "../../billing/refusal";
import { type Customer, emailKeyOf } from "../../store/customers";
import { isRejection } from "../provider/calls";
import type { ClaimedMethod } from "../provider/provider";
import { type MollieLine, PAGE_LIMIT } from "./client";

/** Bounds on the hunt for a mandate's owner: Mollie's newest 2,000 customers, and five with the right email. */
const [CUSTOMER_PAGES, NAMESAKES] = [8, 5];

function labelOf({ method, details }: Mandate): string {
  if (details && "cardNumber" in details)
    return `${details.cardLabel ?? "Card"} ending in ${details.cardNumber}`;
  return method === "directdebit" ? `SEPA debit ending in ${details.consumerAccount.slice(-4)}` : "PayPal";
}

/** The mandate as a method, or null if that customer has no such mandate or it is no longer good. */
export async function readMandate(
  { api, call }: MollieLine,
  token: string,
  payer: string,
): Promise<ClaimedMethod | null> {
  const mandate = await call(() => api.customerMandates.get(token, { customerId: payer })).catch((error) => {
    if (isRejection(error)) return null;
    throw error;
  });
  return mandate && mandate.status !== MandateStatus.invalid
    ? { token, payer, label: labelOf(mandate) }
    : null;
}

/** Mollie finds a mandate only under its customer, so these are the customers whose it may be. */
async function* likelyOwners(
  { api, call }: MollieLine,
  token: string,
  { email }: Customer,
): AsyncGenerator<string> {
  let from: string | undefined;
  let namesakes = 0;
  for (let pages = 0; email && pages < CUSTOMER_PAGES && (pages === 0 || from); pages++) {
    const page = await call(() => api.customers.page({ limit: PAGE_LIMIT, from }));
    for (const candidate of page) {
      if (emailKeyOf(candidate.email ?? "") === emailKeyOf(email) && namesakes++ < NAMESAKES)
        yield candidate.id;
    }
    from = page.nextPageCursor;
  }
  const recent = await call(() => api.payments.page({ limit: PAGE_LIMIT }));
  const owner = recent.find(({ mandateId }) => mandateId === token)?.customerId;
  if (owner) yield owner;
}

/** Checks a mandate, and finds its customer if that was not given. */
export async function claimMandate(
  line: MollieLine,
  { token, payer }: SavedMethod,
  customer: Customer,
): Promise<ClaimedMethod> {
  for await (const owner of payer ? [payer] : likelyOwners(line, token, customer)) {
    const method = await readMandate(line, token, owner);
    if (method) return method;
  }
  const advice = payer ? "" : `. Give the token with its customer, as cst_…/${token}`;
  return refuse("invalid_request", `No valid mandate was found at Mollie for this token${advice}`, "token");
}
