// Adds a meter's usage up, window by window, to find what each pool has left and what is overage.

import type Fraction from "fraction.js";
import type { Decimal } from "../core/money";
import { atLeastZero, exact, lesser, sumExact } from "../core/money";
import type { Carry, Tally, UsageTotal, UsageWindow } from "../model/usage";
import { leftOf } from "./rating";

export const NO_USAGE: Tally = { spent: {}, used: "0", overage: "0" };

/** A window, with what usage had come to as it opened and as it closed. */
export type Tallied<Window extends UsageWindow = UsageWindow> = {
  window: Window;
  opening: Tally;
  closing: Tally;
};

/** Whether two windows are the same one. */
export function sameWindow(
  a: Pick<UsageWindow, "meter" | "start">,
  b: Pick<UsageWindow, "meter" | "start">,
): boolean {
  return a.meter === b.meter && a.start === b.start;
}

/** How much has been used in a window. */
export function usedIn(window: UsageWindow, totals: UsageTotal[]): Decimal {
  return totals.find((total) => sameWindow(total, window))?.quantity ?? "0";
}

/** Whether it has never been added up, or has had events since it was. */
export function isUnbilledTotal({ events, billedEvents }: UsageTotal): boolean {
  return events !== billedEvents;
}

/** Spends units from the pools in order, and returns those that did not fit. */
function draw(spent: Tally["spent"], pools: Carry["to"], units: Fraction): Fraction {
  let left = units;
  for (const { id, units: granted } of pools) {
    const taken = lesser(left, exact(leftOf(granted, spent[id] ?? "0")));
    if (taken.gt(0)) spent[id] = taken.add(exact(spent[id] ?? 0)).toString();
    left = left.sub(taken);
  }
  return left;
}

function applyCarry(spent: Tally["spent"], { from, to }: Carry): void {
  const units = sumExact(from, ({ poolId, upTo, free, roundUp }) => {
    const all = exact(spent[poolId] ?? 0);
    const beyond = atLeastZero((upTo === null ? all : lesser(all, exact(upTo))).sub(exact(free)));
    return roundUp ? beyond.ceil() : beyond;
  });
  const extra = draw(spent, to, units);
  const last = to.at(-1);
  if (last && extra.gt(0)) spent[last.id] = extra.add(exact(spent[last.id] ?? 0)).toString();
}

/** What usage has come to once the window has had `quantity`. */
export function closingOf({ pools, carries }: UsageWindow, opening: Tally, quantity: Decimal): Tally {
  const spent = { ...opening.spent };
  for (const carry of carries) applyCarry(spent, carry);
  const overage = draw(spent, pools, exact(quantity));
  return {
    spent: Object.fromEntries(pools.map(({ id }) => [id, spent[id] ?? "0"])),
    used: exact(opening.used).add(exact(quantity)).toString(),
    overage: overage.add(exact(opening.overage)).toString(),
  };
}

/** How a window opens after the one before it. A new invoice line starts from nothing, and the pools carry on. */
export function openingAfter(previous: Pick<Tallied, "window" | "closing">, window: UsageWindow): Tally {
  const { used, overage } = previous.window.line === window.line ? previous.closing : window.opening;
  const matters = (id: number): boolean =>
    window.pools.some((pool) => pool.id === id) ||
    window.carries.some(({ from }) => from.some(({ poolId }) => poolId === id));
  const spent = Object.entries({ ...window.opening.spent, ...previous.closing.spent });
  return {
    spent: Object.fromEntries(spent.filter(([id, units]) => units !== "0" && matters(Number(id)))),
    used,
    overage,
  };
}

/**
 * Adds up a meter's windows in order, from the first whose total has changed, and last the `open` one. Earlier
 * windows are summed up in the opening of the next, so they need not be loaded.
 */
export function tallyMeter(meter: string, totals: UsageTotal[], open: UsageWindow | undefined): Tallied[] {
  const closed = totals
    .filter((total) => total.meter === meter && total.start < (open?.start ?? Infinity))
    .sort((a, b) => a.start - b.start);
  const first = closed.findIndex(isUnbilledTotal);
  const tallied: Tallied[] = [];
  for (const window of [...(first < 0 ? [] : closed.slice(first)), ...(open ? [open] : [])]) {
    const previous = tallied.at(-1);
    const opening = previous ? openingAfter(previous, window) : window.opening;
    tallied.push({ window, opening, closing: closingOf(window, opening, usedIn(window, totals)) });
  }
  return tallied;
}

/** What the window's pools have left. */
export function remainingOf({ window, closing }: Pick<Tallied, "window" | "closing">): Fraction {
  return sumExact(window.pools, ({ id, units }) => exact(leftOf(units, closing.spent[id] ?? "0")));
}

/** The open window, added up to now. */
export function tallyOpen(open: UsageWindow, totals: UsageTotal[]): Tallied {
  return (
    tallyMeter(open.meter, totals, open).at(-1) ?? {
      window: open,
      opening: open.opening,
      closing: open.opening,
    }
  );
}
