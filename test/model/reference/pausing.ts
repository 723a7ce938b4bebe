// Pausing.

import { nameOf, periodAt } from "./calendar";
import { postponeCollection } from "./collection";
import { feesOf } from "./items";
import type { Subscription } from "./state";
import { beginTerms } from "./usage";

/** A subscription that is trialing, active or past due can be paused. */
export function pause(s: Subscription, until: number | null): boolean {
  if (s.stage === "before_start" || s.pause !== null || s.endedAt !== null) return false;
  if (until !== null && until <= s.now) return false;
  s.pause = { since: s.now, until };
  beginTerms(s, s.now);
  return true;
}

/** A pause of no length changes nothing. */
export function unpause(s: Subscription, at: number): boolean {
  if (s.pause === null) return false;
  const { since } = s.pause;
  s.pause = null;
  if (at > since) moveEverythingOn(s, since, at - since);
  beginTerms(s, at);
  return true;
}

function moveEverythingOn(s: Subscription, pausedAt: number, by: number): void {
  s.version++;
  for (const span of [...s.periods, ...s.periods.flatMap((period) => period.funds), ...s.pools]) {
    span.start += by;
    span.end += by;
  }
  for (const fee of feesOf(s)) fee.billedUntil += by;
  for (const line of s.openLines.values()) {
    line.periodStart += by;
    line.periodEnd += by;
  }
  for (const item of s.items) if (item.endsAt !== null) item.endsAt += by;
  if (s.cancelAt !== null) s.cancelAt += by;
  if (s.scheduled) s.scheduled.at += by;
  postponeCollection(s, by);

  // This is also the trial's end.
  s.planPeriod.end += by;

  // Each interval with a period running counts from its own next renewal, and any other from the plan's.
  const { calendar } = s;
  const ofFeesAndAllowances = [...calendar.running.values()].filter(({ until }) => until > pausedAt);
  const ofMeters = [...s.openLines.values()].map(({ price }) => price);
  calendar.moved = new Map(
    [...ofFeesAndAllowances, ...ofMeters].map(({ interval }) => {
      const { start, end } = periodAt(calendar, interval, pausedAt);
      return [nameOf(interval), { start: start + by, end: end + by }];
    }),
  );
  for (const running of ofFeesAndAllowances) running.until += by;
  calendar.anchor = s.planPeriod.end === Infinity ? calendar.anchor + by : s.planPeriod.end;
}
