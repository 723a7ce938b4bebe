import type Stripe from "stripe";
import { refuse } from "../../billing/core/refusal";
import type { SavedMethod } from "../../billing/model/payment-method";
import { isRejection, nullIfMissing, nullIfNotOffered } from "../provider/calls";
import type { ClaimedMethod } from "../provider/provider";
import { expanded, idOf, type StripeConnection } from "./client";

type Attempt = Stripe.Charge | Stripe.SetupAttempt;

function labelOf(method: Stripe.PaymentMethod | null): string {
  if (!method?.type && !method?.card?.brand) return "Stripe";
  const { type, card, sepa_debit, us_bank_account } = method;
  const words = (card?.brand ?? type).replaceAll("_", " ").replace("sepa", "SEPA");
  const last4 = (card ?? sepa_debit ?? us_bank_account)?.last4;
  return `${words.charAt(0).toUpperCase()}${words.slice(1)}${last4 ? ` ending in ${last4}` : ""}`;
}

/** Stripe's bank debits are `us_bank_account`, and those such as `sepa_debit` and `bacs_debit`. */
export function methodTypeOf(type: string | undefined): SavedMethod["type"] {
  if (type === undefined || type === "card") return type;
  return /^us_bank_account$|_debit$/.test(type) ? "bank_debit" : "other";
}

function detailsOf(method: Stripe.PaymentMethod | null): Pick<SavedMethod, "label" | "type" | "expiresAt"> {
  const { exp_year: year, exp_month: month } = method?.card ?? {};
  // Months count from 0 in `Date.UTC`, so this is the start of the next.
  return {
    label: labelOf(method),
    type: methodTypeOf(method?.type),
    expiresAt: year && month ? Date.UTC(year, month) : null,
  };
}

/** The method that an intent left for later. A bank redirect works once, and leaves a SEPA debit in its place. */
export function methodLeftBy(
  intent: Stripe.PaymentIntent | Stripe.SetupIntent,
  attempt: Attempt | null,
): SavedMethod | null {
  const payer = idOf(intent.customer);
  const details = attempt?.payment_method_details;
  const debit = idOf((details?.ideal ?? details?.bancontact ?? details?.sofort)?.generated_sepa_debit);
  if (debit) return { token: debit, payer, label: "SEPA debit", type: "bank_debit" };
  const token = idOf(intent.payment_method);
  return token ? { token, payer, ...detailsOf(expanded(intent.payment_method)) } : null;
}

/** Checks a method, and attaches it to a customer if it has none: only then can it be charged twice. */
export async function claimMethod(
  { api, call }: StripeConnection,
  { token, payer: named }: SavedMethod,
  ownPayer: () => Promise<string>,
): Promise<ClaimedMethod> {
  const refuseToken = (error: unknown): never => {
    if (!isRejection(error)) throw error;
    return refuse("invalid_request", `Stripe does not accept this token: ${error.message}`, "token");
  };
  const given = await call(() => api.paymentMethods.retrieve(token))
    .catch(nullIfNotOffered)
    .catch(refuseToken);
  const owner = given ? idOf(given.customer) : named;
  if (owner && named && owner !== named)
    refuse("invalid_request", "At Stripe, this token's method belongs to another customer", "token");
  const payer = owner ?? named ?? (await ownPayer());
  const method = owner
    ? given
    : await call(() => api.paymentMethods.attach(token, { customer: payer }))
        .catch(nullIfNotOffered)
        .catch(refuseToken);
  return { token: method?.id ?? token, payer, ...detailsOf(method) };
}

/** A method as Stripe has it now. An imported one that has no customer yet is attached when it is first charged. */
export async function describeMethod(
  { api, call }: StripeConnection,
  { token, payer }: SavedMethod,
): Promise<SavedMethod | null> {
  const method = await call(() => api.paymentMethods.retrieve(token)).catch(nullIfMissing);
  return method && (method.customer || !payer) ? { token, payer, ...detailsOf(method) } : null;
}

/** Detaches a method from its customer. Stripe refuses one that has none. */
export async function detachMethod({ api, call }: StripeConnection, { token }: SavedMethod): Promise<void> {
  await call(() => api.paymentMethods.detach(token)).catch((error) => {
    if (!isRejection(error)) throw error;
  });
}
