import type { Time } from "../core/calendar";
import type { Status } from "./subscription";

export const EVENT_TYPES = [
  "subscription.created",
  "subscription.updated",
  "subscription.renewal_upcoming",
  "subscription.trial_ending",
  "subscription.ended",
  "invoice.issued",
  "invoice.paid",
  "invoice.payment_requested",
  "invoice.payment_reminder",
  "invoice.overdue",
  "invoice.voided",
  "invoice.uncollectible",
  "credit_note.issued",
  "payment.failed",
  "payment.rejected",
  "payment.stalled",
  "payment.refunded",
  "payment.refund_failed",
  "payment.charged_back",
  "dispute.created",
  "dispute.updated",
  "payment_method.expiring",
] as const;

export type EventType = (typeof EVENT_TYPES)[number];

/** The `reason` of a `subscription.updated` event, for the changes of state that make no new version. */
export type Transition = "cancellation_scheduled" | "cancellation_revoked" | "paused" | "unpaused";

/** The details that an event may carry. */
export type EventDetails = {
  invoiceId?: number;
  paymentId?: number;
  refundId?: number;
  disputeId?: number;
  paymentMethodId?: number;
  creditNoteId?: number;
  amountCents?: number;
  currency?: string;
  reason?: string;
  renewsAt?: Time;
  dueAt?: Time;
  expiresAt?: Time;
  /** An import's events are recorded, but nobody is sent them. */
  silent?: true;
};

/** Something that happened to a subscription, stored by the commit that made it so. */
export type BillingEvent = {
  type: EventType;
  subscriptionId: number;
  createdAt: Time;
  data: EventDetails & { customerId: number; revision: number; versionNumber: number; status: Status };
};
