import { abandonTask } from "./checkout/purchase";
import type { Time } from "./core/calendar";
import type { Draft } from "./model/draft";
import type { Task } from "./model/task";
import { dropOutdatedCharges } from "./payments/deadlines";
import { dunningTask, endsIfDeclined } from "./payments/dunning";
import { adoptLostCharges, lastPaidStart } from "./payments/recovery";
import { unbilledFrom } from "./proration/cut-short";
import { bill } from "./subscriptions/bill";
import { billRest } from "./subscriptions/cancellation";
import { end } from "./subscriptions/ending";
import { expiryNoticeTask, noticeTask } from "./subscriptions/notices";
import { nextPlanPeriodEnd } from "./subscriptions/outlook";
import { unpause } from "./subscriptions/pause";
import { hasRunOut, nextBoundary, planEnd } from "./subscriptions/periods";
import { isOverAlready, renew } from "./subscriptions/renewal";
import { begin } from "./subscriptions/start";
import { refreshStatus } from "./subscriptions/status";
import { chargeUsage } from "./usage/charges";
import { isUnbilledTotal } from "./usage/tally";

/** The most tasks that one decision runs after long downtime. The rest stay due for the next decision. */
const MAX_TASKS = 60;

function scheduledEnd(draft: Draft): Task | null {
  const { subscription } = draft;
  const at = subscription.cancellation?.at;
  if (at === undefined) return null;
  // A pause does not turn the plan's own time into a credit.
  const run = (): void =>
    end(draft, {
      at,
      reason: "canceled",
      creditFrom: subscription.pause ? planEnd(subscription) : at,
      keepDunning: true,
    });
  return { at, run };
}

/** Instalments and one-time fees are complete when the last has been billed, served and paid. */
function completion(draft: Draft): Task | null {
  const { fees, updatedAt, scheduledChange, addOnCancellations } = draft.subscription;
  if (!hasRunOut(draft.subscription) || draft.invoices.some(({ dunning }) => dunning)) return null;
  // If this decision has cleared the way, by settling an invoice, then it is complete now.
  const cleared = draft.effects.events.some(({ data }) => (data.invoiceId ?? Infinity) < draft.firstId);
  const served = Math.max(...fees.map(({ billedUntil }) => billedUntil), draft.changedAt ?? 0, updatedAt);
  const at = cleared ? draft.now : Math.min(draft.now, served);
  if ([scheduledChange, ...addOnCancellations].some((scheduled) => scheduled && scheduled.at <= at))
    return null;
  return { at, run: () => end(draft, { at, reason: "completed" }) };
}

/** The subscription's next tasks. When several are due at the same time, the first in the list runs first. */
export function calendarTasks(draft: Draft, mayComplete = true): (Task | null)[] {
  const { status, pendingOn, pause, startedAt, skipUntil } = draft.subscription;
  if (status === "ended") {
    const late = draft.usage.some(isUnbilledTotal);
    return [
      late ? { at: draft.now, run: () => bill(draft, { reason: "usage", usage: chargeUsage(draft) }) } : null,
    ];
  }
  if (pause) {
    const { until } = pause;
    return [scheduledEnd(draft), until === null ? null : { at: until, run: () => unpause(draft, until) }];
  }
  if (pendingOn === "purchase") return [abandonTask(draft)];
  if (pendingOn === "payment") return [scheduledEnd(draft)];
  if (pendingOn === "start") {
    const at = skipUntil ?? startedAt;
    return [scheduledEnd(draft), { at, run: () => begin(draft, at) }];
  }
  const boundary = nextBoundary(draft.subscription);
  const unbilled = unbilledFrom(draft.subscription);
  return [
    scheduledEnd(draft),
    unbilled === null ? null : { at: unbilled, run: () => billRest(draft) },
    mayComplete ? completion(draft) : null,
    boundary === null ? null : { at: boundary, run: () => renew(draft, boundary) },
  ];
}

/** The first of the tasks to fall due. */
export function earliest(tasks: (Task | null)[]): Task | null {
  return tasks.reduce((first, task) => (task && (!first || task.at < first.at) ? task : first), null);
}

function collectionTasks(draft: Draft): (Task | null)[] {
  return draft.invoices.map((invoice) => dunningTask(draft, invoice));
}

/** The next thing that the subscription has to do. A write-off goes before a renewal that it would prevent. */
function nextTask(draft: Draft): Task | null {
  const { status, pendingOn } = draft.subscription;
  const expectsRenewal = status !== "paused" && (pendingOn === null || pendingOn === "start");
  return earliest([
    ...collectionTasks(draft),
    ...calendarTasks(draft),
    ...(expectsRenewal ? [noticeTask(draft), expiryNoticeTask(draft)] : []),
  ]);
}

function runDue(draft: Draft, next: () => Task | null): boolean {
  for (let done = 0; done < MAX_TASKS; done++) {
    adoptLostCharges(draft);
    dropOutdatedCharges(draft);
    refreshStatus(draft);
    const task = next();
    if (!task || task.at > draft.now) return true;
    task.run();
  }
  refreshStatus(draft);
  return false;
}

/** Runs every task that is due, oldest first. Returns false if there were more than one decision may run. */
export function catchUp(draft: Draft): boolean {
  return runDue(draft, () => nextTask(draft));
}

/**
 * Catches up for the billing run. It waits for the result of a last retry before billing a period that may not
 * come.
 */
export function runSchedule(draft: Draft): void {
  runDue(draft, () => {
    const task = nextTask(draft);
    return task && task.at < endsIfDeclined(draft) ? task : null;
  });
}

/** Renews as far as lost charges have paid, so that a cancellation which is made again leaves those periods standing. */
export function renewPaidPeriods(draft: Draft): boolean {
  if (!draft.subscription.lostCharges?.length) return true;
  return runDue(draft, () => {
    const task = nextCalendarTask(draft);
    return task && task.at <= lastPaidStart(draft.subscription) ? task : null;
  });
}

function nextCalendarTask(draft: Draft): Task | null {
  return earliest(calendarTasks(draft, false));
}

/** Before an end: bills every period that is over, and leaves out each fee's current one. */
export function billPeriodsOver(draft: Draft): boolean {
  const { subscription } = draft;
  return runDue(draft, () => {
    if (subscription.status === "ended") return null;
    if (subscription.pause || subscription.pendingOn) return nextCalendarTask(draft);
    const fees = subscription.fees.filter((charge) => isOverAlready(draft, charge));
    const at = nextBoundary({ ...subscription, fees });
    return at === null ? null : { at, run: () => renew(draft, at, { ending: true }) };
  });
}

/** Before a cancellation: renews up to the last plan period that is over. */
export function billPlanPeriodsOver(draft: Draft): boolean {
  const { subscription, now } = draft;
  return runDue(draft, () => {
    if (subscription.status === "ended" || subscription.skipUntil !== null) return null;
    if (subscription.pause) return nextCalendarTask(draft);
    return (nextPlanPeriodEnd(subscription) ?? Infinity) <= now ? nextCalendarTask(draft) : null;
  });
}

/** If the scheduled end has come, does what was due before it, and ends the subscription. */
export function runToScheduledEnd(draft: Draft): boolean {
  const { subscription, now } = draft;
  return runDue(draft, () =>
    subscription.status !== "ended" && (subscription.cancellation?.at ?? Infinity) <= now
      ? nextCalendarTask(draft)
      : null,
  );
}

/** Starts to collect what a command has just invoiced, but does no renewal: those wait for the billing run. */
export function collectDue(draft: Draft): void {
  runDue(draft, () => {
    // What follows from a last retry comes before any other retry, and before the end.
    const unless = (task: Task | null): Task | null =>
      task && task.at < endsIfDeclined(draft) ? task : null;
    const collecting = collectionTasks(draft).map((task, index) =>
      draft.invoices[index]?.dunning?.overdue ? unless(task) : task,
    );
    return earliest([...collecting, unless(finalTask(draft))]);
  });
}

/**
 * The task that ends the subscription, if its end is due. It bills no period, so it need not wait for the billing
 * run.
 */
function finalTask(draft: Draft): Task | null {
  const { status, cancellation } = draft.subscription;
  if (status === "ended") return null;
  if (!cancellation) return status === "active" ? completion(draft) : null;
  const boundary = status === "paused" ? null : nextBoundary(draft.subscription);
  return boundary !== null && boundary < cancellation.at ? null : scheduledEnd(draft);
}

/** The next time that a task is due or a payment needs checking. */
export function dueAt(draft: Draft): Time | null {
  const checks = [...draft.payments, ...draft.refunds].map(({ checkAt }) => checkAt ?? Infinity);
  const at = Math.min(nextTask(draft)?.at ?? Infinity, ...checks);
  return at === Infinity ? null : at;
}
