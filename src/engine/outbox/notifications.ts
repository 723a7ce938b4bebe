import { DAY, type Time } from "../../billing/core/calendar";
import { Refusal } from "../../billing/core/refusal";
import { upcomingInvoice } from "../../billing/forecast";
import type { EventType } from "../../billing/model/event";
import type { DecisionContext, SubscriptionState } from "../../billing/model/state";
import { SYSTEM } from "../../billing/model/subscription";
import { renewsAt } from "../../billing/subscriptions/periods";
import type { Notification, NotificationType } from "../../documents/emails/notification";
import { NOTIFICATION_TYPES } from "../../documents/emails/notification";
import type { Email } from "../../documents/emails/templates";
import { renderEmail } from "../../documents/emails/templates";
import type { Env } from "../../env";
import type { Merchant } from "../../store/merchants/merchants";
import type { EventRecord } from "../../store/outbox/deliveries";
import { type NotificationRecords, readNotificationRecords } from "../../store/outbox/notifications";
import { connectedGateways } from "../../store/payments/gateways";
import type { Store } from "../../store/store";
import { load } from "../../store/write/load";
import { contextOf } from "../commands/decisions";
import { paymentLink } from "../payments/link-tokens";

/** The event that causes each notification. */
export const EVENT_OF: Record<NotificationType, EventType> = {
  renewal_upcoming: "subscription.renewal_upcoming",
  trial_ending: "subscription.trial_ending",
  receipt: "invoice.paid",
  payment_failed: "payment.failed",
  payment_requested: "invoice.payment_requested",
  payment_reminder: "invoice.payment_reminder",
  card_expiring: "payment_method.expiring",
  subscription_ended: "subscription.ended",
};

/** The events that a customer may be told of. */
export const MAILED_EVENTS: EventType[] = Object.values(EVENT_OF);

const MAX_AGE = 7 * DAY;

/** Whether the customer needs an email about the event. */
function needsEmail(
  type: NotificationType,
  { event, invoice, payment, repeated }: NotificationRecords,
  { subscription }: SubscriptionState,
): boolean {
  switch (type) {
    case "receipt":
      // An invoice that a coupon or the balance covered took no money.
      return payment !== undefined;
    case "payment_failed":
      // Whoever fails on a payment page, or in a request that is then undone, is told on the spot.
      if (!invoice || (payment?.page && payment.status !== "succeeded")) return false;
      return !(invoice.status === "void" && (invoice.reason === "start" || invoice.reason === "advance"));
    case "card_expiring":
      // A subscription that names its method is changed only by its own link.
      return !repeated || subscription.paymentMethodId !== null;
    case "subscription_ended":
      return event.data.reason !== "declined" && event.data.reason !== "abandoned";
    default:
      return true;
  }
}

function renewalOf(
  { event, invoice }: NotificationRecords,
  state: SubscriptionState,
  context: DecisionContext,
): Notification["renewal"] {
  if (event.data.renewsAt === undefined) return null;
  if (invoice) return invoice;
  try {
    const next = upcomingInvoice(state, context);
    return next?.boundary === event.data.renewsAt ? next : null;
  } catch (error) {
    // The billing run reports a renewal that cannot be billed. The notification is sent without an amount.
    if (error instanceof Refusal) return null;
    throw error;
  }
}

/** The notifications for these events, by event id, in two round trips. A customer with no email address gets none. */
export async function readNotifications(
  store: Store,
  events: EventRecord[],
): Promise<{ notifications: Map<number, Notification>; merchant: Merchant; now: Time }> {
  const [records, { states, ...merchantContext }, gateways] = await Promise.all([
    readNotificationRecords(store, events),
    load(store, [...new Set(events.map(({ subscriptionId }) => subscriptionId))]),
    connectedGateways(store),
  ]);
  const context = contextOf(merchantContext, SYSTEM);
  const stateOf = new Map(states.map((state) => [state.subscription.id, state]));
  const notifications = new Map<number, Notification>();
  for (const record of records) {
    const { event, customer } = record;
    const type = NOTIFICATION_TYPES.find((notification) => EVENT_OF[notification] === event.type);
    const state = stateOf.get(event.subscriptionId);
    if (!type || !state || !customer?.email || event.data.silent || !needsEmail(type, record, state))
      continue;
    const renewal = renewalOf(record, state, context);
    notifications.set(event.id, {
      ...record,
      type,
      to: customer.email,
      subscription: state.subscription,
      method: state.buyer.method,
      paysOnline: merchantContext.merchant.mode === "sandbox" || gateways.length > 0,
      renewal,
    });
  }
  return { notifications, merchant: merchantContext.merchant, now: merchantContext.now };
}

/** Why the notification would now mislead the customer, or null if it is still true. */
export function reasonToSkip(
  { type, event, subscription, invoice, method }: Notification,
  now: Time,
): string | null {
  if (now - event.createdAt > MAX_AGE) return "It is more than seven days old";
  switch (type) {
    case "renewal_upcoming":
    case "trial_ending": {
      const announced = event.data.renewsAt ?? 0;
      if (announced <= now) return "The renewal has come";
      if (renewsAt(subscription) !== announced || subscription.status === "paused")
        return "The renewal has been moved or cancelled";
      if (subscription.customerId !== event.data.customerId) return "The subscription has changed hands";
      return type === "trial_ending" || subscription.notifyOnRenewal
        ? null
        : "Renewal notices have been turned off";
    }
    case "payment_failed":
    case "payment_requested":
    case "payment_reminder":
      return invoice?.amountDueCents === 0 ? "The invoice is no longer owed" : null;
    case "card_expiring":
      return method?.expiresAt === event.data.expiresAt ? null : "The card has been replaced";
    case "subscription_ended":
      return subscription.status === "ended" ? null : "The subscription has been reactivated";
    case "receipt":
      return null;
  }
}

/** The notification's email, with a link where it asks for money or for a payment method. */
export async function writeEmail(env: Env, notification: Notification, merchant: Merchant): Promise<Email> {
  const { event, paysOnline } = notification;
  const { merchantId, subscriptionId } = event;
  const { customerId, invoiceId } = event.data;
  return renderEmail(notification, merchant, async (action) => {
    if (!env.PUBLIC_URL || (action === "add_method" && !paysOnline)) return null;
    const purpose = action === "pay" ? { invoiceId } : { subscriptionId };
    return paymentLink(env, env.PUBLIC_URL, { merchantId, customerId, ...purpose });
  });
}
