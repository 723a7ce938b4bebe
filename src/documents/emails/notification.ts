import type { Subscription } from "../../billing/model/subscription";
import type { NotificationRecords } from "../../store/outbox/notifications";

export const NOTIFICATION_TYPES = [
  "renewal_upcoming",
  "trial_ending",
  "receipt",
  "payment_failed",
  "subscription_ended",
] as const;

export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

/** Something to tell a customer, with everything that its email quotes. */
export type Notification = NotificationRecords & {
  type: NotificationType;
  to: string;
  /** The subscription as it is now. */
  subscription: Subscription;
  /** What the renewal that it announces comes to, if that can be known. */
  renewal: { totalCents: number; currency: string } | null;
};
