// Keeps each meter's open window in line with the calendar and the terms.

import { intervalOf, itemsOf, longestInterval, usageComponentsOf } from "../catalogue/items";
import type { Interval, Period, Time } from "../core/calendar";
import { FOR_EVER, sameInterval, shifted, wholeSeconds } from "../core/calendar";
import { exact } from "../core/money";
import { deepEqual } from "../core/plain";
import type { Draft } from "../model/draft";
import { takeSerial } from "../model/draft";
import type { Subscription, Terms } from "../model/subscription";
import type { Carry, MeterCycle, Pool, UsageTotal, UsageWindow } from "../model/usage";
import { MAX_EVENT_AGE } from "../model/usage";
import { periodOf } from "../subscriptions/anchor";
import { carriedFrom, grantsOf, livePools, poolsAt, retirePools } from "./allowances";
import { NO_USAGE, openingAfter, sameWindow, tallyOpen } from "./tally";

/** More pauses than this in 35 days are forgotten, oldest first, so that the state stays small. */
const PAUSES_KEPT = 200;

/** What a window is before it has a place in time. */
type WindowTerms = Pick<UsageWindow, "pricing" | "cycle" | "pools" | "carries" | "dormant">;

/** Every meter that the terms price or give an allowance on. */
function metersOf(terms: Terms): string[] {
  const items = itemsOf(terms);
  return [
    ...new Set(
      [...items.flatMap(usageComponentsOf), ...items.flatMap(({ credits }) => credits)].map(
        ({ meter }) => meter,
      ),
    ),
  ];
}

/** The meter's price at `at`. A period that is running goes on, if the interval is the same. */
function priceAt(
  subscription: Subscription,
  meter: string,
  running: MeterCycle | null,
  at: Time,
): Pick<UsageWindow, "pricing" | "cycle"> {
  for (const item of itemsOf(subscription.terms)) {
    const component = usageComponentsOf(item).find((priced) => priced.meter === meter);
    if (!component) continue;
    const {
      type: _type,
      meter: _meter,
      recurrence: { unit, every },
      ...model
    } = component;
    const owner = { interval: { unit, every }, itemId: item.id, priceId: item.priceId };
    // A trial is one period, in which usage draws on allowances and costs nothing.
    if (subscription.status === "trialing")
      return { pricing: null, cycle: { ...owner, start: subscription.startedAt, end: subscription.anchor } };
    const goesOn = running && running.end > at && sameInterval(running.interval, owner.interval);
    const { start, end } = goesOn ? running : periodOf(subscription, owner.interval, at);
    return { pricing: { ...model, taxInclusive: item.taxInclusive }, cycle: { ...owner, start, end } };
  }
  return { pricing: null, cycle: null };
}

/** Gives the units that a restart is carrying their destination: the new recurring pools, or else an empty one. */
function landCarries(subscription: Subscription, pools: Pool[], carries: Carry[], at: Time): Carry[] {
  return carries.map((carry) => {
    if (carry.to.length > 0) return carry;
    const recurring = livePools(pools).filter(({ interval, itemIds }) => interval && !itemIds);
    if (recurring.length === 0) {
      const interval = longestInterval([subscription.terms.base]) ?? intervalOf(subscription.terms);
      const empty: Pool = {
        id: takeSerial(subscription),
        units: "0",
        interval,
        period: periodOf(subscription, interval, at),
        idle: true,
      };
      pools.push(empty);
      recurring.push(empty);
    }
    return { ...carry, to: recurring.map(({ id, units }) => ({ id, units })) };
  });
}

/** If a change has moved the plan's allowance to an interval that had no pool, what it spent goes along. */
function carryToNewInterval(open: UsageWindow, pools: Pool[], at: Time): Carry[] {
  const old = livePools(open.pools).find(({ planUnits, period }) => planUnits && period && period.end > at);
  const next = pools.find(({ planUnits, period }) => planUnits && period);
  if (!old?.planUnits || !next || open.pools.some(({ id }) => id === next.id)) return [];
  return [
    { from: [carriedFrom(old, exact(old.planUnits), at, true)], to: [{ id: next.id, units: next.units }] },
  ];
}

function termsAt(
  subscription: Subscription,
  meter: string,
  open: UsageWindow | undefined,
  at: Time,
): WindowTerms {
  const running = subscription.status !== "ended";
  const {
    pools: previous = open?.pools ?? [],
    carries = [],
    cycle: lastCycle = open?.cycle ?? null,
  } = open?.handover ?? {};
  const pools = poolsAt(subscription, previous, running ? grantsOf(subscription.terms, meter) : [], at);
  // An ended subscription keeps its last period, which the APIs still show.
  const price = running ? priceAt(subscription, meter, lastCycle, at) : { pricing: null, cycle: lastCycle };
  const moved = open && !open.handover ? carryToNewInterval(open, pools, at) : [];
  const terms: WindowTerms = {
    ...price,
    pools,
    carries: [...landCarries(subscription, pools, carries, at), ...moved],
  };
  return running && (price.cycle || pools.some(({ idle }) => !idle)) ? terms : { ...terms, dormant: true };
}

/** A window lasts until its price's period or one of its allowances' ends. */
function endOf({ cycle, pools, dormant }: WindowTerms): Time {
  if (dormant) return FOR_EVER;
  return Math.min(
    cycle?.end ?? FOR_EVER,
    ...pools.map(({ period, idle }) => (period && !idle ? period.end : FOR_EVER)),
  );
}

/** Whether usage under `next` is priced in one total with that of `window`. */
function sameLine(window: UsageWindow, next: WindowTerms, at: Time): boolean {
  const [a, b] = [window.cycle, next.cycle];
  if (!a || !b || !window.pricing || a.end <= at || a.end !== b.end) return false;
  return sameInterval(a.interval, b.interval) && deepEqual(window.pricing, next.pricing);
}

/** Stores a window as closed at `at`. The last of a line is left to be billed. */
function close(
  draft: Draft,
  { handover: _handover, ...window }: UsageWindow,
  at: Time,
  endsLine: boolean,
): void {
  const total = draft.usage.find((candidate) => sameWindow(candidate, window));
  const closed = {
    ...window,
    end: Math.max(wholeSeconds(window.start), at),
    billedEvents: endsLine ? -1 : (total?.events ?? 0),
  };
  if (total) Object.assign(total, { dormant: undefined }, closed);
  else draft.usage.push({ ...closed, quantity: "0", events: 0, billedCents: 0, billing: null });
}

/** The line that a change at this same instant closed, if the window that is opening takes it up again. */
function lineUndone(draft: Draft, empty: UsageWindow, next: WindowTerms, at: Time): UsageTotal | undefined {
  const [previous] = draft.usage
    .filter(({ meter, start }) => meter === empty.meter && start < empty.start)
    .sort((a, b) => b.start - a.start);
  return previous?.end === at &&
    !previous.billing &&
    previous.billedEvents < 0 &&
    sameLine(previous, next, at)
    ? previous
    : undefined;
}

/** Closes the open window at `at`, and returns the one that follows it. */
function succeed(draft: Draft, open: UsageWindow, next: WindowTerms, at: Time): UsageWindow {
  const { meter } = open;
  const { opening, closing } = tallyOpen(open, draft.usage);
  const continues = !open.handover?.endsLine && sameLine(open, next, at);
  // While the run is behind, usage may already have been stored for the window that is about to replace this one.
  const isOwn = (total: UsageTotal): boolean =>
    sameWindow(total, open) &&
    deepEqual(total.pricing, open.pricing) &&
    deepEqual(
      total.pools.map(({ units }) => units),
      open.pools.map(({ units }) => units),
    );
  const isEmpty = at <= open.start && !draft.usage.some(isOwn);
  // A window that lasted no time and saw no usage is replaced, unless it has a line to close.
  if (isEmpty && (continues || open.line === open.start)) {
    const undone = open.handover?.restarts ? undefined : lineUndone(draft, open, next, at);
    const line = continues ? open.line : (undone?.line ?? open.start);
    return {
      ...next,
      meter,
      start: open.start,
      end: endOf(next),
      line,
      carries: [...open.carries, ...next.carries],
      opening,
    };
  }
  close(draft, { ...open, opening }, at, !continues);
  // Usage may have been taken for later windows while the billing run was behind. After an end they stay apart.
  const taken =
    draft.subscription.status === "ended" ? draft.usage.filter((total) => total.meter === meter) : [];
  for (const total of taken) total.end = Math.min(total.end, Math.max(draft.now, wholeSeconds(total.start)));
  const start = Math.max(at, open.start + 1, ...taken.map((total) => total.start + 1));
  const window = {
    ...next,
    meter,
    start,
    end: endOf(next),
    line: continues ? open.line : start,
    opening: NO_USAGE,
  };
  return { ...window, opening: openingAfter({ window: open, closing }, window) };
}

function syncMeter(draft: Draft, meter: string, open: UsageWindow | undefined, at: Time): UsageWindow[] {
  const next = termsAt(draft.subscription, meter, open, at);
  if (!open) return next.dormant ? [] : [firstWindow(draft, meter, next, at)];
  const { pricing, cycle, pools, dormant } = open;
  // A dormant meter is kept while something could take it up again: a pool, or a change undone at the same instant.
  if (dormant && next.dormant && next.pools.length === 0 && !cycle && open.start < at) return [];
  if (open.end > at && !open.handover && deepEqual({ pricing, cycle, pools, dormant, carries: [] }, next))
    return [open];
  return [succeed(draft, open, next, Math.min(at, open.end))];
}

function firstWindow({ usage }: Draft, meter: string, terms: WindowTerms, at: Time): UsageWindow {
  const start = Math.max(
    at,
    ...usage
      .filter((total) => total.meter === meter && total.billedEvents >= 0)
      .map((total) => total.start + 1),
  );
  return { ...terms, meter, start, end: endOf(terms), line: start, opening: NO_USAGE };
}

/**
 * Brings the open windows in line with the calendar and the terms as they are at `at`. With `leaveDue`, those that end
 * then are left to the renewal that follows.
 */
export function syncMeters(draft: Draft, at: Time, { leaveDue = false } = {}): void {
  const { subscription } = draft;
  const { meters, terms } = subscription;
  subscription.meters = [...new Set([...metersOf(terms), ...meters.map(({ meter }) => meter)])].flatMap(
    (meter) => {
      const open = meters.find((window) => window.meter === meter);
      return open && leaveDue && open.end <= at ? open : syncMeter(draft, meter, open, at);
    },
  );
}

/** Opens the first windows. They reach back to the period's start, so that a backdated start can take usage. */
export function startMeters(draft: Draft, at: Time): void {
  const { subscription } = draft;
  subscription.meters = metersOf(subscription.terms).map((meter) => {
    const { cycle, pools } = termsAt(subscription, meter, undefined, at);
    const periodStart =
      cycle?.start ??
      Math.min(at, ...pools.map(({ period, interval }) => (interval && period ? period.start : 0)));
    const start = Math.max(subscription.startedAt, periodStart);
    // No event can be older than this, so shorter allowances need no earlier periods.
    let window = firstWindow(
      draft,
      meter,
      termsAt(subscription, meter, undefined, Math.max(start, at - MAX_EVENT_AGE)),
      start,
    );
    while (window.end <= at)
      window = succeed(draft, window, termsAt(subscription, meter, window, window.end), window.end);
    return window;
  });
}

/** Ends the meters' periods at `at`, because the plan starts a new one. The next sync carries what was spent into it. */
export function endCycles({ subscription }: Draft, at: Time, keptIds: number[]): void {
  for (const window of subscription.meters) {
    const { pools, carries, carried } = retirePools(subscription, window, at, keptIds);
    const kept = window.cycle !== null && keptIds.includes(window.cycle.itemId);
    const all = carried.length > 0 ? [...carries, { from: carried, to: [] }] : carries;
    window.handover = {
      pools,
      carries: all,
      cycle: kept ? window.cycle : null,
      endsLine: !kept,
      restarts: !kept,
    };
  }
}

/** Undoes `endCycles`: the pools that it retired return at the next sync, in place of those that came since. */
export function restorePools({ subscription }: Draft, keptIds: number[]): void {
  for (const window of subscription.meters) {
    const pools = window.pools
      .filter(({ retired, itemIds }) => retired || itemIds)
      .map(({ retired: _retired, ...pool }) => pool);
    const kept = window.cycle !== null && keptIds.includes(window.cycle.itemId);
    window.handover = { pools, carries: [], cycle: kept ? window.cycle : null, endsLine: !kept };
  }
}

/** Gives each running period of a price or an allowance the end that `endFor` names for its interval. */
export function moveMeterEnds({ meters }: Subscription, endFor: (interval: Interval | null) => Time): void {
  for (const window of meters.filter(({ dormant }) => !dormant)) {
    if (window.cycle) window.cycle.end = endFor(window.cycle.interval);
    for (const { period, interval, idle } of window.pools) if (period && !idle) period.end = endFor(interval);
    window.end = endOf(window);
  }
}

/** Moves every period that was running at `since` on by the length of a pause. */
export function shiftMeters({ meters }: Subscription, since: Time, delay: number): void {
  for (const window of meters) {
    for (const period of [window.cycle, ...window.pools.map((pool) => pool.period)])
      if (period && period.end > since) Object.assign(period, shifted(period, delay));
    window.end = endOf(window);
  }
}

/** Notes a pause that is over, so that usage which is dated inside it is refused when it arrives late. */
export function rememberPause(subscription: Subscription, pause: Period): void {
  if (subscription.meters.length === 0) return;
  const recent = subscription.pastPauses.filter(({ end }) => end > pause.end - MAX_EVENT_AGE);
  subscription.pastPauses = [...recent, pause].slice(-PAUSES_KEPT);
}
