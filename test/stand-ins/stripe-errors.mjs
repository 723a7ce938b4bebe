// Stripe's declines and errors, each with the fields that Stripe gives it and no others.

const card = (decline_code, message, more) => ({
  type: "card_error",
  code: "card_declined",
  decline_code,
  message,
  ...more,
});

/** By a method's behaviour. */
export const DECLINES = {
  decline: card("insufficient_funds", "Your card has insufficient funds.", {
    advice_code: "try_again_later",
  }),
  lost_card: card("lost_card", "Your card was declined."),
  authenticate: card("authentication_required", "Your card needs authentication.", {
    code: "authentication_required",
  }),
  // The reason is in `code`, and `decline_code` hides it.
  restricted: card("generic_decline", "The payment method is restricted.", {
    code: "payment_method_restricted",
  }),
  no_funds: {
    type: "invalid_request_error",
    code: "insufficient_funds",
    message: "The customer's account has insufficient funds to cover this payment.",
  },
  closed_account: {
    type: "invalid_request_error",
    code: "bank_account_unusable",
    message: "This bank account can't be used.",
  },
};

// These two have no code and no param.
export const NO_MANDATE = "This PaymentIntent requires a mandate, but no existing mandate was found.";
export const DETACHED =
  "The provided PaymentMethod was previously used without Customer attachment, or was detached from a Customer.";

export const SWITCHED_OFF = {
  code: "payment_intent_incompatible_payment_method",
  message: "The PaymentMethod provided is not allowed for this PaymentIntent.",
};

/** Stripe's test methods, each of which becomes a new one when it is attached. */
export const TEST_METHODS = { pm_card_visa: "ok", pm_card_chargeCustomerFail: "decline" };
