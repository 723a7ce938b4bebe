import type Stripe from "stripe";
import { refuse } from "../../billing/core/refusal";
import type { SavedMethod } from "../../billing/model/payment";
import { isRejection, nullIfNotOffered } from "../provider/calls";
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

/** The method that an intent left for later. A bank redirect works once, and leaves a SEPA debit in its place. */
export function methodLeftBy(
  intent: Stripe.PaymentIntent | Stripe.SetupIntent,
  attempt: Attempt | null,
): SavedMethod | null {
  const payer = idOf(intent.customer);
  const details = attempt?.payment_method_details;
  const debit = idOf((details?.ideal ?? details?.bancontact ?? details?.sofort)?.generated_sepa_debit);
  if (debit) return { token: debit, payer, label: "SEPA debit" };
  const token = idOf(intent.payment_method);
  return token ? { token, payer, label: labelOf(expanded(intent.payment_method)) } : null;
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
  return { token: method?.id ?? token, payer, label: labelOf(method) };
}
