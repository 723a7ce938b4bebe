import type { Invoice } from "../../billing/model/invoice";
import type { PaymentMethod } from "../../billing/model/payment-method";
import type { Subscription } from "../../billing/model/subscription";
import type { NotificationRecords } from "../../store/outbox/notifications";

export const NOTIFICATION_TYPES = [
  "renewal_upcoming",
  "trial_ending",
  "receipt",
  "payment_failed",
  "payment_requested",
  "payment_reminder",
  "card_expiring",
  "subscription_ended",
] as const;

export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

/** Something to tell a customer, with everything that its email quotes. */
export type Notification = NotificationRecords & {
  type: NotificationType;
  to: string;
  /** The subscription as it is now. */
  subscription: Subscription;
  /** The subscription's payment method as it is now. */
  method: PaymentMethod | null;
  /** Whether the merchant has a gateway with a payment page. */
  paysOnline: boolean;
  /** What the renewal that it announces comes to, if that can be known. */
  renewal: Pick<Invoice, "totalCents" | "carriedInCents" | "currency"> | null;
};
