// Allowance pools: which items grant to which, and what a new period does to them.

import type Fraction from "fraction.js";
import { isFreeForEver, itemsOf, longestInterval, usageComponentsOf } from "../catalogue/items";
import type { Interval, Time } from "../core/calendar";
import {
  distinctIntervals,
  FOR_EVER,
  MONTHLY,
  roughYears,
  sameInterval,
  unusedShare,
} from "../core/calendar";
import type { Decimal } from "../core/money";
import { exact, sumExact } from "../core/money";
import { deepCopy } from "../core/plain";
import { takeSerial } from "../model/draft";
import type { Subscription, Terms } from "../model/subscription";
import type { Carry, Pool, UsageWindow } from "../model/usage";
import { periodOf } from "../subscriptions/anchor";

/** What one item grants on one meter. A null interval grants once. */
type Grant = { itemId: number; units: Fraction; interval: Interval | null };

/** The grants that these terms make on a meter, in the items' order. */
export function grantsOf(terms: Terms, meter: string): Grant[] {
  return itemsOf(terms).flatMap((item) => {
    const allowances = item.credits.filter((allowance) => allowance.meter === meter);
    if (allowances.length === 0) return [];
    // Seats share the plan's allowance, but two of an add-on give twice its allowance.
    const packs = item === terms.base ? 1 : item.quantity;
    const priced = usageComponentsOf(item).find((component) => component.meter === meter);
    const [interval = null] = distinctIntervals([
      priced?.recurrence ?? (isFreeForEver(item) ? MONTHLY : longestInterval([item])),
    ]);
    return {
      itemId: item.id,
      units: sumExact(allowances, ({ amount }) => exact(amount)).mul(packs),
      interval,
    };
  });
}

/** The pools that usage can draw on, or that an item could grant to again. */
export function livePools(pools: Pool[]): Pool[] {
  return pools.filter(({ retired }) => !retired);
}

function takesGrant(pool: Pool, { itemId, interval }: Grant, inTrial: boolean): boolean {
  if (pool.retired || !pool.period !== !interval) return false;
  if (pool.itemIds) return pool.itemIds.includes(itemId);
  return inTrial || (pool.interval !== null && interval !== null && sameInterval(pool.interval, interval));
}

/** The pool that a grant goes to: one that is its item's own, or else the one that its interval shares. */
function poolFor(pools: Pool[], grant: Grant, inTrial: boolean): Pool | undefined {
  const fitting = pools.filter((pool) => takesGrant(pool, grant, inTrial));
  return fitting.find(({ itemIds }) => itemIds) ?? fitting[0];
}

/** Soonest to end first, then the shorter interval, and last those that were granted once. */
function inDrawOrder(pools: Pool[]): Pool[] {
  const end = ({ period }: Pool): Time => period?.end ?? FOR_EVER;
  const years = ({ interval }: Pool): number => (interval ? roughYears(interval) : 0);
  return pools.toSorted(
    (a, b) => end(a) - end(b) || years(a) - years(b) || (a.itemIds?.[0] ?? 0) - (b.itemIds?.[0] ?? 0),
  );
}

function newPool(subscription: Subscription, { itemId, interval }: Grant, at: Time): Pool {
  const id = takeSerial(subscription);
  if (!interval) return { id, units: "0", interval, period: null, itemIds: [itemId] };
  if (subscription.status === "trialing")
    return { id, units: "0", interval: null, period: { start: at, end: subscription.anchor } };
  return { id, units: "0", interval, period: periodOf(subscription, interval, at) };
}

/** The pools that follow from `previous` under these grants at `at`. A pool whose period goes on keeps its id. */
export function poolsAt(subscription: Subscription, previous: Pool[], grants: Grant[], at: Time): Pool[] {
  const itemIds = itemsOf(subscription.terms).map(({ id }) => id);
  const inTrial = subscription.status === "trialing";
  const pools = previous
    .filter((pool) => (pool.period ? pool.period.end > at : pool.itemIds?.some((id) => itemIds.includes(id))))
    .map((pool): Pool => ({ ...deepCopy(pool), units: "0", planUnits: undefined, idle: true }));
  for (const grant of grants) {
    const pool = poolFor(pools, grant, inTrial) ?? newPool(subscription, grant, at);
    if (!pools.includes(pool)) pools.push(pool);
    pool.units = exact(pool.units).add(grant.units).toString();
    if (grant.itemId === subscription.terms.base.id) pool.planUnits = grant.units.toString();
    delete pool.idle;
  }
  return inDrawOrder(pools);
}

/** What a pool gives up as a change cuts its period short: the units spent beyond the elapsed share of `granted`. */
export function carriedFrom(
  { id, period }: Pool,
  granted: Fraction,
  at: Time,
  limited: boolean,
): Carry["from"][number] {
  const elapsed = exact(1).sub(period ? unusedShare(period, at) : 0);
  return {
    poolId: id,
    upTo: limited ? granted.toString() : null,
    free: granted.mul(elapsed).toFraction(),
    roundUp: true,
  };
}

/**
 * Ends a window's recurring pools because a new period starts. Returns what they carry into it. Add-ons that keep
 * their period get a pool of their own, with what was spent beyond the other items' share.
 */
export function retirePools(
  subscription: Subscription,
  window: UsageWindow,
  at: Time,
  keptIds: number[],
): { pools: Pool[]; carries: Carry[]; carried: Carry["from"] } {
  const grants = grantsOf(subscription.terms, window.meter);
  const running = livePools(window.pools).filter(({ period }) => !period || period.end > at);
  const pools = running.filter(({ period }) => !period);
  const carries: Carry[] = [];
  const carried: Carry["from"] = [];
  for (const pool of running.filter(({ period }) => period)) {
    // The terms say what is granted: after a step back at this second, the window may still wait for the renewal.
    const granted = pool.idle ? [] : grants.filter((grant) => poolFor(running, grant, false) === pool);
    const kept = granted.filter(({ itemId }) => keptIds.includes(itemId));
    const keptUnits = sumExact(kept, ({ units }) => units);
    const others = sumExact(granted, ({ units }) => units).sub(keptUnits);
    carried.push(carriedFrom(pool, others, at, kept.length > 0));
    if (kept.length === 0) {
      pools.push({ ...pool, units: "0", retired: true });
      continue;
    }
    const theirs: Pool = { ...pool, id: takeSerial(subscription), units: "0", retired: true };
    const own = {
      ...pool,
      id: takeSerial(subscription),
      units: keptUnits.toString(),
      itemIds: kept.map(({ itemId }) => itemId),
    };
    const move = (to: Pool, upTo: Decimal | null, free: Decimal): Carry => ({
      from: [{ poolId: pool.id, upTo, free, roundUp: false }],
      to: [{ id: to.id, units: to.units }],
    });
    pools.push(own, theirs);
    carries.push(move(theirs, others.toString(), "0"), move(own, null, others.toString()));
  }
  return { pools, carries, carried };
}
