import { wholeSeconds } from "../../billing/core/calendar";
import { SYSTEM } from "../../billing/model/subscription";
import { sellerOf } from "../../documents/emails/templates";
import type { Env } from "../../env";
import { messageOf } from "../../log";
import type { DueDelivery } from "../../store/outbox/deliveries";
import type { Store } from "../../store/store";
import { send } from "../commands/subscription-object";
import type { Attempt, Transport } from "./attempt";
import { readNotifications, reasonToSkip, writeEmail } from "./notifications";

/** How long to stop sending after each of Cloudflare's errors that is about the account and not the message. */
const PAUSES: Record<string, number> = { E_RATE_LIMIT_EXCEEDED: 10_000, E_DAILY_LIMIT_EXCEEDED: 15 * 60_000 };

function failureOf(error: unknown): Attempt {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  return {
    result: code === "E_RECIPIENT_SUPPRESSED" ? "refused" : "failed",
    error: code ? `${code}: ${messageOf(error)}` : messageOf(error),
    pauseFor: PAUSES[code],
  };
}

/** Sets `lastNotified`. If that fails, the retry knows by `deliveredAt` that the email itself has gone. */
async function noteNotified(env: Env, { event }: DueDelivery, deliveredAt: number): Promise<Attempt> {
  if (event.type !== "subscription.renewal_upcoming") return { result: "delivered", deliveredAt };
  const request = { merchantId: event.merchantId, actor: SYSTEM };
  return send(env, request, event.subscriptionId, { type: "notified", at: wholeSeconds(deliveredAt) }).then(
    () => ({ result: "delivered", deliveredAt }),
    (error) => ({ result: "failed", deliveredAt, error: `Sent, but not yet noted: ${messageOf(error)}` }),
  );
}

/** Emails a live merchant's customers the notifications for these deliveries, through the `send_email` binding. */
export async function emailTransport(
  env: Env,
  store: Store,
  dueDeliveries: DueDelivery[],
): Promise<Transport> {
  const { notifications, merchant, now } = await readNotifications(
    store,
    dueDeliveries.map(({ event }) => event),
  );
  const { emailFrom, invoiceDetails } = merchant.settings;

  return async (due) => {
    if (due.delivery.deliveredAt !== null) return noteNotified(env, due, due.delivery.deliveredAt);
    const notification = notifications.get(due.event.id);
    if (!notification || !emailFrom)
      return { result: "skipped", error: "There is nothing to tell, or no address to tell it to" };
    const stale = reasonToSkip(notification, now);
    if (stale) return { result: "skipped", error: stale };
    if (!env.EMAIL) return { result: "failed", error: "The deployment has no EMAIL binding" };
    try {
      await env.EMAIL.send({
        ...(await writeEmail(env, notification, merchant)),
        from: { email: emailFrom, name: sellerOf(merchant).replace(/["\\<>]/g, "") },
        ...(invoiceDetails.email && { replyTo: invoiceDetails.email }),
      });
    } catch (error) {
      return failureOf(error);
    }
    return noteNotified(env, due, Date.now());
  };
}
