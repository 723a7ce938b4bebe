// Every change to `anchor`, the time that periods count from, is made here. The field is read-only everywhere else.

import type { Interval, Period, Time } from "../core/calendar";
import { nextPeriod, periodAt, sameInterval } from "../core/calendar";
import type { ResumedPeriod, Subscription } from "../model/subscription";

/** Counts the periods of every interval from this time on, except those that `resumed` gives a calendar of their own. */
export function setAnchor(subscription: Subscription, anchor: Time, resumed: ResumedPeriod[] = []): void {
  Object.assign(subscription, { anchor, resumed });
}

function resumedOn({ resumed }: Subscription, interval: Interval): ResumedPeriod | undefined {
  return resumed.find((own) => sameInterval(own.interval, interval));
}

/** The time that this interval's periods count from. */
export function anchorOf(subscription: Subscription, interval: Interval): Time {
  return (resumedOn(subscription, interval) ?? subscription).anchor;
}

/** The subscription's period of this interval that contains `time`. */
export function periodOf(subscription: Subscription, interval: Interval, time: Time): Period {
  const own = resumedOn(subscription, interval);
  if (!own) return periodAt(subscription.anchor, interval, time);
  return time < own.end
    ? { start: own.start, end: own.end }
    : nextPeriod(own.anchor, interval, own.end, time);
}

/**
 * Makes a period start at `renewal`. An anchor that already does so is kept: one of 31 January renews
 * on 28 February, and must still renew on 31 March. The calendars in `kept` do not follow a new anchor.
 */
export function alignAnchor(
  subscription: Subscription,
  renewal: Time,
  interval: Interval,
  kept: ResumedPeriod[] = [],
): void {
  if (periodOf(subscription, interval, renewal).start !== renewal) setAnchor(subscription, renewal, kept);
}

/** The interval's calendar as it is from `time` on, for keeping through a change of anchor. */
export function calendarOf(subscription: Subscription, interval: Interval, time: Time): ResumedPeriod {
  return { interval, ...periodOf(subscription, interval, time), anchor: anchorOf(subscription, interval) };
}

/** Makes a period of this interval start at `renewal`, and leaves every other interval's as they are. */
export function alignInterval(
  subscription: Subscription,
  renewal: Time,
  interval: Interval,
  now: Time,
): void {
  if (periodOf(subscription, interval, renewal).start === renewal) return;
  const own = { interval, ...periodAt(renewal, interval, Math.min(now, renewal - 1000)), anchor: renewal };
  setAnchor(subscription, subscription.anchor, [own, ...subscription.resumed]);
}
