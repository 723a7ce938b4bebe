// What each of Mollie's replies means. Sources are pages of docs.mollie.com, unless they say otherwise.

import type { Row } from "../provider/verdicts";

/** SEPA: a wrong, closed or blocked account, debits forbidden, no mandate, or a holder who has died. */
const NO_DEBIT_POSSIBLE = ["AC01", "AC04", "AC06", "AG01", "MD01", "MD07"];

/**
 * Failed payments, by their reason, and refused requests. Those have no codes, so they are told by their field and their
 * words. A failure that is not listed is retried, and any other refusal is final.
 */
export const REPLIES: Row[] = [
  {
    codes: [
      "authentication_required",
      "card_expired",
      "inactive_card",
      "invalid_card_number",
      "invalid_card_type",
      "possible_fraud",
    ],
    verdict: "block",
    source: "/reference/extra-payment-parameters, under failureReason",
  },
  {
    codes: NO_DEBIT_POSSIBLE,
    verdict: "block",
    source: "The European Payments Council's guidance on SEPA reason codes",
  },
  // The holder has refused this debit, or has told their bank to refuse this creditor.
  { codes: ["MD06", "MS02", "SL01"], verdict: "block", source: "The same guidance" },

  {
    message: /amount is (lower than|too low)/i,
    verdict: "below_minimum",
    source: "/overview/handling-errors, and github.com/mollie/magento2/issues/541",
  },
  {
    field: /^(amount|currency)/,
    verdict: "not_chargeable",
    source: "/overview/handling-errors, /docs/multicurrency",
  },
  { message: /amount is (higher|too high)/i, verdict: "not_chargeable", source: "/overview/handling-errors" },
  {
    field: /^(method|profileId|webhookUrl)$/,
    verdict: "wait",
    source: "/reference/webhooks, and integrators' reports of a method that is switched off",
  },
  {
    message:
      /not (been )?(activated|enabled)|webhook|(organi[sz]ation|profile|merchant).* (blocked|suspended|verified)/i,
    verdict: "wait",
    source: "Integrators' reports",
  },
  {
    message: /no suitable payment methods|payment method is inactive/i,
    verdict: "wait",
    source: "github.com/mollie/laravel-mollie/issues/141 and github.com/mollie/WooCommerce/issues/129",
  },
  // A customer who was deleted gets a 410. This one may be in another account, so the merchant has to correct the token.
  { message: /no customer exists/i, verdict: "not_chargeable", source: "Integrators' reports" },
  { field: /^(mandateId|customerId)$/, verdict: "block", source: "/payments/recurring" },
  {
    message: /\bmandates?\b|card was not found|customer is no longer available/i,
    verdict: "block",
    source: "Integrators' reports",
  },
];

/**
 * The chargebacks that are a debit which the bank could not pay, and whether it may be tried again. AM04 is a lack of
 * funds, and MS03 is what banks say instead where they may not give that reason. Any other is the customer's dispute.
 */
export const RETURNS: Record<string, "retry" | "block"> = {
  ...Object.fromEntries(NO_DEBIT_POSSIBLE.filter((code) => code !== "MD01").map((code) => [code, "block"])),
  AM04: "retry",
  MS03: "retry",
};
