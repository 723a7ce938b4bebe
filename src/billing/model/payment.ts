import type { Time } from "../core/calendar";

/** The gateways that a merchant connects with credentials of their own. */
export const PROVIDERS = ["stripe", "mollie"] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const GATEWAYS = ["sandbox", "offline", ...PROVIDERS] as const;
export type GatewayName = (typeof GATEWAYS)[number];

/** A way to pay, as its gateway knows it. */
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

/** Money on its way in or out. Its id is the gateway's idempotency key. */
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
  /** Calls in a row that brought no answer. */
  attempts: number;
  /** When it was first committed, by the real clock, which is what idempotency keys expire by. */
  keyedAt: Time;
  /** When the gateway is next to be called about it. */
  checkAt: Time | null;
  createdAt: Time;
  updatedAt: Time;
};

/** A hosted page, on which the customer pays in person. */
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
  /** Money that came after the payment was given up. It pays nothing and is sent back. */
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
   * No money moved and the customer is not at fault: a page expired, or the gateway cannot take this amount.
   * A page that the gateway cannot shut has a `checkAt`, since it may yet be paid on.
   */
  | { status: "canceled"; message: string; checkAt?: Time }
  /** The call may have gone through. */
  | { status: "unknown"; message: string }
  /** The call was not taken up: an outage, a rate limit or wrong credentials. */
  | { status: "deferred"; message: string };

/** A gateway's word on the payment or refund with this id. */
export type GatewayReport = {
  id: number;
  outcome: Outcome;
  /** What had been charged back when the gateway was asked. If that has moved since, this word may be the older. */
  chargedBackBefore?: number;
};

/** Whether the payment or refund may yet move money. */
export function isUnsettled({ status }: Pick<Transaction, "status">): boolean {
  return status !== "succeeded" && status !== "failed" && status !== "canceled";
}

/** Whether its gateway is due a call about it. */
export function awaitsGateway({ checkAt }: Transaction, now: Time): boolean {
  return checkAt !== null && checkAt <= now;
}
