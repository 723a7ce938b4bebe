// Every change to `anchor`, the time that periods count from, is made here. The field is read-only everywhere else.

import type { Interval, Time } from "../core/calendar";
import { periodAt } from "../core/calendar";
import type { Subscription } from "../model/subscription";

/** Counts periods from this time on: a start, the end of a trial, or the renewal after a pause. */
export function setAnchor(subscription: Subscription, anchor: Time): void {
  Object.assign(subscription, { anchor });
}

/**
 * Makes a period start at `renewal`. An anchor that already does so is kept: one of 31 January renews
 * on 28 February, and must still renew on 31 March.
 */
export function alignAnchor(subscription: Subscription, renewal: Time, interval: Interval): void {
  if (periodAt(subscription.anchor, interval, renewal).start !== renewal) setAnchor(subscription, renewal);
}
