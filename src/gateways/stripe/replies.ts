// What each of Stripe's replies means. Sources are pages of docs.stripe.com, unless they say otherwise.

import type { DisputeReport } from "../../billing/model/dispute";
import type { Row } from "../provider/verdicts";

/**
 * Declines and errors of a charge. A row is tried on the `code`, the `decline_code` and the `advice_code`. A decline that
 * is not listed is retried, and any other error is final.
 */
export const REPLIES: Row[] = [
  {
    codes: [
      "authentication_required",
      "highest_risk_level",
      "incorrect_number",
      "lost_card",
      "pickup_card",
      "revocation_of_all_authorizations",
      "revocation_of_authorization",
      "stolen_card",
      "transaction_not_allowed",
    ],
    verdict: "block",
    source: "/billing/revenue-recovery/smart-retries",
  },
  { codes: ["do_not_try_again"], verdict: "block", source: "/declines/card" },
  {
    codes: [
      "account_closed",
      "bank_account_restricted",
      "bank_account_unusable",
      "debit_not_authorized",
      "no_account",
      "payment_method_bank_account_blocked",
      "payment_method_restricted",
      "sepa_unsupported_account",
      "billing_invalid_mandate",
      "india_recurring_payment_mandate_canceled",
      "payment_intent_mandate_invalid",
      "payment_method_unexpected_state",
    ],
    verdict: "block",
    source: "/error-codes",
  },
  { codes: ["amount_too_small"], verdict: "below_minimum", source: "/error-codes, /currencies" },
  {
    codes: [
      "amount_too_large",
      "charge_exceeds_transaction_limit",
      "invalid_charge_amount",
      "payment_method_currency_mismatch",
    ],
    verdict: "not_chargeable",
    source: "/error-codes",
  },
  {
    codes: ["payment_intent_incompatible_payment_method"],
    verdict: "wait",
    source: "Integrators' reports of a payment type that is switched off",
  },
  {
    codes: [
      "account_invalid",
      "api_key_expired",
      "capability_not_active",
      "livemode_mismatch",
      "not_allowed_on_standard_account",
      "payment_method_unactivated",
      "platform_account_required",
      "platform_api_key_expired",
      "secret_key_required",
      "testmode_charges_only",
      "tls_version_unsupported",
      "lock_timeout",
      "rate_limit",
      "payment_intent_rate_limit_exceeded",
    ],
    verdict: "wait",
    source: "/error-codes",
  },
  {
    codes: [
      "insufficient_funds",
      "processing_error",
      "payment_method_not_available",
      "payment_method_provider_timeout",
      "charge_exceeds_source_limit",
    ],
    verdict: "retry",
    source: "/error-codes",
  },

  // These errors have no code.
  {
    message: /cannot currently make (live )?charges/i,
    verdict: "wait",
    source: "Integrators' reports of an account that is not activated",
  },
  { message: /requires a mandate/i, verdict: "block", source: "/payments/ach-direct-debit/accept-a-payment" },
  { message: /detached from a Customer/i, verdict: "block", source: "Integrators' reports" },
  {
    field: /^(customer|payment_method)$/,
    verdict: "block",
    source: "/api/errors: the customer or the method is gone",
  },
  { field: /^(amount|currency)/, verdict: "not_chargeable", source: "/api/errors" },
];

/** From /api/disputes/object. A status that is not listed is open. */
export const DISPUTE_STATUSES: Record<string, DisputeReport["status"]> = {
  warning_needs_response: "inquiry",
  warning_under_review: "inquiry",
  warning_closed: "closed",
  prevented: "prevented",
  won: "won",
  lost: "lost",
};

/**
 * The reasons with which Stripe reports a debit that failed after it had succeeded, and whether it may be tried again.
 * From /payments/ach-direct-debit/accept-a-payment and /disputes/categories. Any other reason is the customer's dispute.
 */
export const RETURNS: Record<string, "retry" | "block"> = {
  insufficient_funds: "retry",
  bank_cannot_process: "block",
  check_returned: "block",
  incorrect_account_details: "block",
};
