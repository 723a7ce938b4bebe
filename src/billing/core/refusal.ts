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
  gateway_unavailable: "unavailable",
} as const;

export type RefusalCode = keyof typeof KINDS;
export type RefusalKind = (typeof KINDS)[RefusalCode];

/** Why a request was turned down, as plain data that can cross a Durable Object boundary. */
export type RefusalDetails = {
  code: RefusalCode;
  message: string;
  /** The input at fault, by the merchant API's name for it. */
  field?: string;
  /** The subscription that stands in the way, or whose payment was declined. */
  subscriptionId?: number;
};

/** A request that the rules do not allow. Each API words it in its own error shape. */
export class Refusal extends Error {
  readonly kind: RefusalKind;

  constructor(readonly reason: RefusalDetails) {
    super(reason.message);
    this.kind = KINDS[reason.code];
  }
}

/** Turns the request down. */
export function refuse(code: RefusalCode, message: string, field?: string): never {
  throw new Refusal({ code, message, field });
}

/** The record, or a refusal that does not tell "missing" from "someone else's". */
export function orNotFound<T>(record: T | null | undefined, name: string, field?: string): T {
  return record ?? refuse("not_found", `${name} not found or access denied`, field);
}
