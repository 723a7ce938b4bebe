import type { Time } from "../core/calendar";

/** The gateways that a merchant connects with credentials of their own. */
export const PROVIDERS = ["stripe", "mollie"] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const GATEWAYS = ["sandbox", "offline", ...PROVIDERS] as const;
export type GatewayName = (typeof GATEWAYS)[number];

/** A payment method, as its gateway knows it. */
export type SavedMethod = {
  token: string;
  /** The gateway's own id for the customer, where it has one. */
  payer: string | null;
  label: string | null;
};

export type PaymentMethod = SavedMethod & {
  id: number;
  customerId: number;
  gateway: GatewayName;
  billingCountry: string | null;
  billingRegion: string | null;
};

/** A payment in one of these states may yet take money, so no other may start for its invoice. */
export const UNSETTLED = [
  "new", // A purchase whose buyer has not set out to pay.
  "pending", // Committed, and perhaps sent.
  "unknown", // Sent, with no clear answer.
  "processing",
  "open", // A hosted page is waiting for the customer.
  "closing", // That page is to be expired.
] as const;

export const PAYMENT_STATUSES = [...UNSETTLED, "succeeded", "failed", "canceled"] as const;

/** What payments and refunds have in common. The id is used in the gateway's idempotency key. */
export type Transaction = {
  id: number;
  subscriptionId: number;
  customerId: number;
  invoiceId: number | null;
  gateway: GatewayName;
  amountCents: number;
  currency: string;
  status: (typeof PAYMENT_STATUSES)[number];
  /** The gateway's id for it. */
  reference: string | null;
  /** The gateway's reason for a failure or a delay. */
  message: string | null;
  /** How many calls in a row have had no answer. */
  attempts: number;
  /** When it was first committed, by the real clock. The gateway's idempotency key expires by that clock. */
  keyedAt: Time;
  /** When the gateway is next to be called about it. */
  checkAt: Time | null;
  createdAt: Time;
  updatedAt: Time;
};

/** A page hosted by the gateway, on which the customer pays. It is stored as the payment's `page`. */
export type GatewayCheckoutSession = {
  /** Our own address, to which the gateway sends the customer back. */
  returnUrl: string;
  /** Where they go from there. Without it they are shown the result. */
  destination?: string;
  description: string;
  /** Whether the method used is kept for later renewals. */
  saveMethod: boolean;
  url: string | null;
};

export type Payment = Transaction & {
  methodId: number | null;
  /** Copied from the method, so that a resend is the same request whatever changed since. */
  token: string | null;
  payer: string | null;
  page: GatewayCheckoutSession | null;
  failureCode: string | null;
  /** The part that its invoice no longer needed, which went to the customer's balance. */
  surplusCents: number;
  /**
   * Whether the money arrived after the payment had been canceled or had failed. It then pays nothing and is
   * refunded.
   */
  stray: boolean;
  /** Refunds made or under way. */
  refundedCents: number;
  chargedBackCents: number;
  campaignId: number | null;
};

export type Refund = Transaction & {
  paymentId: number;
  paymentReference: string | null;
  reason: string | null;
};

/** What a gateway said about a payment or a refund. */
export type Outcome =
  | { status: "succeeded"; reference: string | null; method?: SavedMethod; chargedBackCents?: number }
  /** A `hard` decline will not go through on this method however often it is tried. */
  | { status: "failed"; reference: string | null; code: string; message: string; hard: boolean }
  | { status: "processing"; reference: string; checkAt?: Time }
  | { status: "open"; reference: string; url: string; checkAt?: Time }
  /**
   * No money moved and the customer is not at fault: a checkout session expired, or the gateway cannot take this
   * amount. A session that the gateway cannot expire has a `checkAt`, since it may still be paid.
   */
  | { status: "canceled"; message: string; checkAt?: Time }
  /** The call may have gone through. */
  | { status: "unknown"; message: string }
  /** The gateway did not act on the call, because of an outage, a rate limit or wrong credentials. */
  | { status: "deferred"; message: string };

/** A gateway's answer about the payment or refund with this id. */
export type GatewayReport = {
  id: number;
  outcome: Outcome;
  /** The amount charged back when the gateway was asked. If that has changed since, this answer may be out of date. */
  chargedBackBefore?: number;
};

/** Whether the payment or refund may yet move money. */
export function isUnsettled({ status }: Pick<Transaction, "status">): boolean {
  return status !== "succeeded" && status !== "failed" && status !== "canceled";
}

/** Whether it is time to call the gateway about it. */
export function awaitsGateway({ checkAt }: Transaction, now: Time): boolean {
  return checkAt !== null && checkAt <= now;
}
