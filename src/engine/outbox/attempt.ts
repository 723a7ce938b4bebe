import { DAY, HOUR } from "../../billing/core/calendar";
import type { Delivery, DueDelivery, Health } from "../../store/outbox/deliveries";
import type { Destination } from "../../store/outbox/destinations";

/** How one try at a delivery went. */
export type Attempt = {
  /** `refused` is a failure that no retry can mend, and `skipped` means that there was nothing to send. */
  result: "delivered" | "failed" | "refused" | "skipped";
  error?: string;
  responseStatus?: number;
  /** When it was delivered, if that succeeded and a later step of the attempt did not. */
  deliveredAt?: number;
  /** The destination has asked to be sent nothing for this many milliseconds. */
  pauseFor?: number;
  /** The destination has said that it is gone for good. */
  gone?: boolean;
};

/** Makes one attempt at a delivery. */
export type Transport = (due: DueDelivery) => Promise<Attempt>;

/** How long a receiver has to answer. */
export const ATTEMPT_TIMEOUT = 15_000;

const MINUTE = 60_000;

/** The wait after each failure: a little over three days in all. */
const BACKOFF = [
  5000,
  MINUTE / 2,
  5 * MINUTE,
  30 * MINUTE,
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];

const MAX_ERROR = 300;

/** The delivery after an attempt. `jitter`, from 0 to 1, spreads retries by a tenth either way. */
export function afterAttempt(delivery: Delivery, attempt: Attempt, now: number, jitter: number): Delivery {
  const error = attempt.error?.slice(0, MAX_ERROR).toWellFormed() ?? null;
  if (attempt.result === "skipped") return { ...delivery, status: "skipped", nextAttemptAt: null, error };
  const tried = {
    ...delivery,
    attempts: delivery.attempts + 1,
    lastAttemptAt: now,
    deliveredAt: attempt.deliveredAt ?? (attempt.result === "delivered" ? now : delivery.deliveredAt),
    responseStatus: attempt.responseStatus ?? null,
    error,
  };
  if (attempt.result === "delivered") return { ...tried, status: "succeeded", nextAttemptAt: null };
  const wait = attempt.result === "failed" ? BACKOFF[delivery.attempts] : undefined;
  if (wait === undefined) return { ...tried, status: "failed", nextAttemptAt: null };
  return { ...tried, nextAttemptAt: now + Math.round(wait * (0.9 + jitter / 5)) };
}

/**
 * A destination's health after a round. An endpoint is disabled when it says that it is gone, or when a delivery
 * runs out of retries and nothing has got through for days, so that work for it does not pile up for ever.
 */
export function healthAfter(
  { channel, failingSince }: Pick<Destination, "channel" | "failingSince">,
  round: { attempt: Attempt; delivery: Delivery }[],
  now: number,
): Health {
  const some = (result: Attempt["result"]): boolean => round.some(({ attempt }) => attempt.result === result);
  const since = some("delivered") ? null : (failingSince ?? (some("failed") ? now : null));
  const gaveUp = round.some(({ delivery }) => delivery.status === "failed");
  const dead = channel === "webhook" && gaveUp && since !== null && now - since > 2 * DAY;
  const pauseFor = Math.min(HOUR, Math.max(0, ...round.map(({ attempt }) => attempt.pauseFor ?? 0)));
  return {
    failingSince: since,
    restingUntil: pauseFor > 0 ? now + pauseFor : 0,
    disabledReason: round.some(({ attempt }) => attempt.gone) ? "gone" : dead ? "failing" : null,
  };
}
