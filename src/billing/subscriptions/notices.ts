import { isFree, itemsOf } from "../catalogue/items";
import { DAY, HOUR } from "../core/calendar";
import { type Draft, emit } from "../model/draft";
import type { Task } from "../model/task";
import { automaticMethod, obstacleToCharging } from "../payments/methods";
import { currentPeriod, renewsAt } from "./periods";

/** One notice ahead of each renewal that will cost something, and one ahead of a trial's end. */
export function noticeTask(draft: Draft): Task | null {
  const { subscription, settings, now } = draft;
  const trial = subscription.status === "trialing";
  const renewal = renewsAt(subscription);
  // After downtime the renewal may be here already, and a warning of it would be stale.
  if (renewal === null || renewal <= now || renewal === subscription.noticeFor) return null;
  const base = subscription.scheduledChange?.base ?? subscription.terms.base;
  if (!trial && (!subscription.notifyOnRenewal || isFree(itemsOf({ ...subscription.terms, base }))))
    return null;
  const leadHours = trial ? settings.trialNoticeHours : settings.renewalNoticeHours;
  const periodStart =
    subscription.status === "pending" ? subscription.createdAt : currentPeriod(subscription).start;
  return {
    at: Math.max(renewal - leadHours * HOUR, Math.min(periodStart, now)),
    run: () => {
      subscription.noticeFor = renewal;
      if (!trial && !draft.sendsEmail) subscription.lastNotified = now;
      emit(draft, trial ? "subscription.trial_ending" : "subscription.renewal_upcoming", {
        renewsAt: renewal,
        reason: obstacleToCharging(draft),
      });
    },
  };
}

/** How long before a card expires its customer is told. */
const EXPIRY_NOTICE = 30 * DAY;

/** One notice before the card that the subscription is charged to expires. */
export function expiryNoticeTask(draft: Draft): Task | null {
  const { subscription, now } = draft;
  const method = automaticMethod(draft);
  const expiresAt = method?.expiresAt;
  if (!expiresAt || expiresAt <= now || expiresAt === subscription.expiryNoticeFor) return null;
  if (subscription.cancellation || renewsAt(subscription) === null || isFree(itemsOf(subscription.terms)))
    return null;
  return {
    at: Math.max(expiresAt - EXPIRY_NOTICE, subscription.updatedAt),
    run: () => {
      subscription.expiryNoticeFor = expiresAt;
      emit(draft, "payment_method.expiring", { paymentMethodId: method.id, expiresAt });
    },
  };
}
