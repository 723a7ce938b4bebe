// States: what falls due by itself, and in which order.

import { beingCollected, chargeAfterwards, collectAgain, nextCollectionAt } from "./collection";
import { close, completesAt, endWithPlanPeriod } from "./ending";
import { unpause } from "./pausing";
import { nextRenewalAt, renew } from "./renewal";
import { billUnbilledTime, unbilledTimeBeginsAt } from "./revoking";
import type { Subscription } from "./state";
import { beginTerms, fileEvents } from "./usage";
import { writeOff } from "./write-off";

type Task = { at: number; run(at: number): void };

/** All that is ahead, in the order in which it happens if it is due at one time. */
function tasks(s: Subscription, onlyIfOver: boolean): Task[] {
  const retries = beingCollected(s).map((invoice) => ({
    at: nextCollectionAt(invoice),
    run(at: number) {
      if (collectAgain(s, invoice) === "exhausted") writeOff(s, invoice, at);
    },
  }));
  if (s.endedAt !== null) return retries;

  const scheduledEnd = { at: s.cancelAt ?? Infinity, run: (at: number) => endWithPlanPeriod(s, at) };
  if (s.pause) return [scheduledEnd, { at: s.pause.until ?? Infinity, run: (at) => unpause(s, at) }];
  if (s.stage === "before_start") return [scheduledEnd, { at: s.startAt, run: (at) => start(s, at) }];
  return [
    ...retries,
    scheduledEnd,
    { at: completesAt(s), run: (at) => close(s, at) },
    { at: unbilledTimeBeginsAt(s), run: (at) => billUnbilledTime(s, at) },
    { at: nextRenewalAt(s), run: (at) => renew(s, at, onlyIfOver) },
  ];
}

/** Without a trial, billing begins in the same second. */
function start(s: Subscription, at: number): void {
  s.stage = "trial";
  beginTerms(s, at);
}

function nextTask(s: Subscription, onlyIfOver = false): Task {
  const never: Task = { at: Infinity, run() {} };
  return tasks(s, onlyIfOver).reduce((first, task) => (task.at < first.at ? task : first), never);
}

export function isAnythingDue(s: Subscription, by: number): boolean {
  return nextTask(s).at <= by;
}

/** Does all that is due up to a time. What downtime has delayed keeps its own time, but is issued at the clock's. */
export function doWhatIsDue(s: Subscription, upTo: number, onlyIfOver = false): void {
  for (let task = nextTask(s, onlyIfOver); task.at <= upTo; task = nextTask(s, onlyIfOver)) {
    fileEvents(s, task.at);
    s.now = Math.max(s.now, task.at);
    s.reached = task.at;
    task.run(task.at);
  }
  fileEvents(s, upTo + 1);
  s.now = Math.max(s.now, upTo);
  s.reached = upTo;
}

/** After downtime, all missed renewals and a scheduled end come before any of their invoices is charged. */
export function catchUp(s: Subscription): void {
  chargeAfterwards(s, () => doWhatIsDue(s, s.now));
  doWhatIsDue(s, s.now);
}

/** How the subscription would stand if all that is due had been done. It leaves the subscription itself as it is. */
export function caughtUp(s: Subscription): Subscription {
  if (!isAnythingDue(s, s.now)) return s;
  const copy = structuredClone(s);
  catchUp(copy);
  return copy;
}
