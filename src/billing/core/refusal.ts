const KINDS = {
  invalid_request: "invalid",
  amount_too_large: "invalid",
  currency_mismatch: "invalid",
  coupon_unavailable: "invalid",
  refund_too_large: "invalid",
  base_item: "invalid",
  wrong_owner: "invalid",
  no_payment_method: "invalid",
  gateway_not_connected: "invalid",
  gateway_credentials: "invalid",
  gateway_refused: "invalid",
  invalid_signature: "invalid",
  payment_declined: "declined",
  forbidden: "forbidden",
  not_found: "not_found",
  already_exists: "conflict",
  subscription_exists: "conflict",
  subscription_ended: "conflict",
  wrong_state: "conflict",
  payment_in_progress: "conflict",
  catching_up: "unavailable",
  busy: "unavailable",
  billing_paused: "unavailable",
  database_nearly_full: "unavailable",
  gateway_unavailable: "unavailable",
} as const;

export type RefusalCode = keyof typeof KINDS;
export type RefusalKind = (typeof KINDS)[RefusalCode];

/** The conditions that share the code `wrong_state`, so that a client can tell them apart. */
export const WRONG_STATE_REASONS = [
  "add_on_ended",
  "add_on_outlasts_subscription",
  "add_on_unavailable",
  "already_canceled",
  "cancellation_scheduled",
  "change_scheduled",
  "coupon_already_applied",
  "different_gateway_account",
  "endpoint_deleted",
  "endpoint_disabled",
  "invoice_not_owed",
  "invoice_overdue",
  "invoice_was_paid",
  "no_purchase_pending",
  "no_recurring_charge",
  "payment_may_be_taken",
  "payment_not_succeeded",
  "payment_refused_by_gateway",
  "payment_settled",
  "preview_outdated",
  "purchase_unpaid",
  "subscription_completed",
  "subscription_not_paused",
  "subscription_not_started",
  "subscription_paused",
  "too_many_endpoints",
  "too_many_periods_ahead",
] as const;

export type WrongStateReason = (typeof WRONG_STATE_REASONS)[number];

/** Why a request was turned down, as plain data that can cross a Durable Object boundary. */
export type RefusalDetails = {
  code: RefusalCode;
  /** Set when the code is `wrong_state`. */
  reason?: WrongStateReason;
  message: string;
  /** The input at fault, by the merchant API's name for it. */
  field?: string;
  /** The subscription that stands in the way, or whose payment was declined. */
  subscriptionId?: number;
};

/** A request that the rules do not allow. Each API turns it into its own kind of error reply. */
export class Refusal extends Error {
  readonly kind: RefusalKind;

  constructor(readonly details: RefusalDetails) {
    super(details.message);
    this.kind = KINDS[details.code];
  }
}

/** Turns the request down. */
export function refuse(code: Exclude<RefusalCode, "wrong_state">, message: string, field?: string): never {
  throw new Refusal({ code, message, field });
}

/** Refuses a request that the record's present state does not allow. */
export function wrongState(reason: WrongStateReason, message: string, field?: string): never {
  throw new Refusal({ code: "wrong_state", reason, message, field });
}

/** Refuses with a message that does not reveal whether the record is missing or belongs to someone else. */
export function notFound(name: string, field?: string): never {
  return refuse("not_found", `${name} not found or access denied`, field);
}

/** Returns the record, or refuses as `notFound` does. */
export function orNotFound<T>(record: T | null | undefined, name: string, field?: string): T {
  return record ?? notFound(name, field);
}
