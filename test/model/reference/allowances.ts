// Allowances: what items grant, the pools that they form, and what is carried from one pool to another.

import type { Interval } from "../history";
import { lengthOf, nameOf, noteRunning, periodAt, shareOf } from "./calendar";
import { add, decimal, excess, type Fraction, min, multiply, roundUp, subtract, sum, ZERO } from "./fraction";
import { PLAN } from "./items";
import { intervalOf, meteredOf } from "./prices";
import type { Carry, Grant, Item, Pool, Subscription } from "./state";

/** The meter's period if the item prices the meter, and otherwise the item's. Null if it grants once. */
function allowanceInterval({ product }: Item, meter: string): Interval | null {
  return meteredOf(product).find((price) => price.meter === meter)?.interval ?? intervalOf(product);
}

/** Finds the pool that is like this one, or else starts it. */
function findOrStart(s: Subscription, like: Omit<Pool, "keptBy" | "spent">): Pool {
  const found = s.pools.find((p) => p.meter === like.meter && p.name === like.name && p.keptBy.length === 0);
  if (found) return found;
  const pool = { ...like, keptBy: [], spent: ZERO };
  s.pools.push(pool);
  return pool;
}

function recurringPool(s: Subscription, meter: string, interval: Interval, at: number): Pool {
  return findOrStart(s, { meter, name: nameOf(interval), interval, ...periodAt(s.calendar, interval, at) });
}

function poolFor(s: Subscription, item: Item, meter: string, at: number): Pool {
  const interval = allowanceInterval(item, meter);
  if (interval === null) {
    return findOrStart(s, { meter, name: `item ${item.id}`, interval, start: at, end: Infinity });
  }
  if (s.stage === "trial") {
    return findOrStart(s, { meter, name: "trial", interval: null, start: at, end: s.planPeriod.end });
  }
  const kept = s.pools.find((pool) => pool.meter === meter && pool.keptBy.includes(item.id));
  return kept ?? recurringPool(s, meter, interval, at);
}

/** What the items grant now. Seats share the plan's allowance, and an add-on's is multiplied by its quantity. */
export function grantsAt(s: Subscription, at: number): Grant[] {
  s.pools = s.pools.filter((pool) => pool.end > at);
  const grants = s.items.flatMap((item) =>
    item.product.allowances.map(({ meter, units }) => ({
      itemId: item.id,
      pool: poolFor(s, item, meter, at),
      units: multiply(decimal(units), item.id === PLAN ? 1 : item.quantity),
    })),
  );
  return grants.sort((a, b) => drawOrder(a.pool, b.pool));
}

/**
 * The pool that ends soonest, then the shorter interval, then a shared one before one that an add-on has kept. Those
 * that were granted once stay last, in the items' order.
 */
function drawOrder(a: Pool, b: Pool): number {
  if (a.end !== b.end) return a.end - b.end;
  if (!a.interval || !b.interval) return 0;
  return (
    lengthOf(a.interval) - lengthOf(b.interval) || Math.sign(a.keptBy.length) - Math.sign(b.keptBy.length)
  );
}

/** A meter's pools, in the order in which usage draws on them. */
export function poolsOf(grants: Grant[], meter: string): Pool[] {
  return [...new Set(grants.map((grant) => grant.pool).filter((pool) => pool.meter === meter))];
}

function grantedTo(pool: Pool, grants: Grant[]): Fraction {
  return sum(grants.filter((grant) => grant.pool === pool).map((grant) => grant.units));
}

/** What its items grant, less what has been spent from it, and never below zero. */
export function remainsOf(pool: Pool, grants: Grant[]): Fraction {
  return excess(grantedTo(pool, grants), pool.spent);
}

/** Spends units from pools in order, and returns those that do not fit. */
export function spend(units: Fraction, pools: Pool[], grants: Grant[]): Fraction {
  let rest = units;
  for (const pool of pools) {
    const drawn = min(rest, remainsOf(pool, grants));
    pool.spent = add(pool.spent, drawn);
    rest = subtract(rest, drawn);
  }
  return rest;
}

// Carrying

/**
 * A change that starts a new period ends every recurring pool, except that add-ons which keep their period keep their
 * pools. `grants` are those before the change. The carries that it returns still need `carriedInto`.
 */
export function endPools(s: Subscription, grants: Grant[], keeping: number[], at: number): Carry[] {
  const recurring = s.pools.filter((pool) => pool.interval !== null && pool.end > at);
  const kept = grants.filter((grant) => keeping.includes(grant.itemId));
  const others = grants.filter((grant) => !keeping.includes(grant.itemId));
  for (const pool of recurring) pool.keptBy = kept.filter((g) => g.pool === pool).map((g) => g.itemId);
  s.pools = s.pools.filter((pool) => pool.interval === null || pool.keptBy.length > 0);
  return recurring.map((pool) => ({
    from: pool,
    granted: grantedTo(pool, others),
    elapsed: shareOf(pool, pool.start, at),
    takes: pool.keptBy.length > 0 ? "up_to_granted_and_removes" : "all",
    into: [],
  }));
}

/** The new recurring pools in order, or if there is none, an empty pool for the plan period or else a month. */
export function carriedInto(s: Subscription, grants: Grant[], meter: string, at: number): Pool[] {
  const pools = poolsOf(grants, meter).filter((pool) => pool.interval !== null && pool.keptBy.length === 0);
  const interval = s.planPeriod.interval ?? { unit: "month", every: 1 };
  if (pools.length > 0) return pools;
  noteRunning(s.calendar, interval, at);
  return [recurringPool(s, meter, interval, at)];
}

/** The carries when the plan's allowance moves from a pool that goes on to one that was not among `known`. */
export function planAllowanceMoves(known: Pool[], before: Grant[], after: Grant[], at: number): Carry[] {
  const ofPlan = (grants: Grant[]) => grants.filter((g) => g.itemId === PLAN && g.pool.interval !== null);
  return ofPlan(before).flatMap(({ pool: from, units }): Carry[] => {
    const into = ofPlan(after).find(({ pool }) => pool.meter === from.meter && !known.includes(pool))?.pool;
    const goesOn = known.includes(from) && from.end > at && from.keptBy.length === 0;
    if (!into || !goesOn) return [];
    return [
      { from, granted: units, elapsed: shareOf(from, from.start, at), takes: "up_to_granted", into: [into] },
    ];
  });
}

/**
 * Carries the units that were spent beyond the elapsed share of what was granted, rounded up. Any that do not fit stay
 * on the last pool. Returns the units that left the old pool.
 */
export function carry({ from, granted, elapsed, takes, into }: Carry, grants: Grant[]): Fraction {
  const spent = takes === "all" ? from.spent : min(from.spent, granted);
  const tooMany = spend(roundUp(excess(spent, multiply(granted, elapsed))), into, grants);
  const last = into.at(-1);
  if (last) last.spent = add(last.spent, tooMany);

  const removed = takes === "up_to_granted_and_removes" ? spent : ZERO;
  from.spent = subtract(from.spent, removed);
  return removed;
}
