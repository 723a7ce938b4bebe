import type { Time } from "../core/calendar";
import type { GatewayName } from "./payment-method";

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

export const REQUEST_FORMAT = 2;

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
  /**
   * Which request is sent for it. A provider refuses a repeated key with other parameters, so one that version 1
   * started, which has null, is still sent as that version did.
   */
  requestFormat: typeof REQUEST_FORMAT | null;
  /** When the merchant was told that it is taking too long. */
  stalledAt: Time | null;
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
  /** Which try this is on its method for its invoice, from 1. */
  tryNumber: number | null;
  failureCode: string | null;
  /** Whether `message` is for the merchant only. */
  internalMessage: boolean | null;
  /** Whether it has not been sent because its mandate has yet to be confirmed. */
  awaitsMandate: boolean | null;
  /** The part that its invoice no longer needed, which went to the customer's balance. */
  surplusCents: number;
  /**
   * Whether the money arrived after the payment had been canceled or had failed. It then pays nothing and is
   * refunded.
   */
  stray: boolean;
  /** Refunds made or under way. */
  refundedCents: number;
  /** The sum of its disputes whose money the bank holds. */
  chargedBackCents: number;
  /** Whether it has any dispute. */
  disputed: boolean | null;
  campaignId: number | null;
};

export type Refund = Transaction & {
  paymentId: number;
  paymentReference: string | null;
  reason: string | null;
  /** Whether it was made at the provider, and not through Perennial. */
  external: boolean | null;
  /** The part of an external refund that was no longer the payment's to give back, and that the customer owes. */
  excessCents: number | null;
  /** Whether a credit for unused time was smaller because this was under way. The customer is then due it even if it fails. */
  promised: boolean | null;
};

/** Money that a provider took, or is taking, for a payment that a restore has lost. */
export type LostCharge = Pick<Payment, "gateway" | "amountCents" | "currency" | "keyedAt"> & {
  reference: string;
  /** The id that the payment had, or null if another record may have it now. */
  paymentId: number | null;
  /** Its invoice, if that has not been lost with it, and what that billed. */
  invoiceId: number | null;
  purpose: string | null;
  /** When its subscription was told of it. */
  recoveredAt?: Time;
};

/** Whether the payment or refund may yet move money. */
export function isUnsettled({ status }: Pick<Transaction, "status">): boolean {
  return status !== "succeeded" && status !== "failed" && status !== "canceled";
}

/** Whether it is time to call the gateway about it. */
export function awaitsGateway({ checkAt }: Transaction, now: Time): boolean {
  return checkAt !== null && checkAt <= now;
}

/** Whether the gateway has turned away every try at sending it, so that it can be dropped. */
export function wasNeverTakenUp({ status, attempts }: Transaction): boolean {
  return status === "pending" && attempts > 0;
}

/** Why a payment failed, in words that its customer may read. */
export function declineMessage({ status, message, internalMessage }: Payment): string {
  return (
    (status === "failed" && !internalMessage && message) ||
    "The payment could not be made with this payment method"
  );
}
