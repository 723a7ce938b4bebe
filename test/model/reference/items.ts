// Words and Periods: items, their fees, and the periods that those are in.

import type { Interval, Product } from "../history";
import { longest, nameOf, periodAt, type Span } from "./calendar";
import { componentsOf, meteredOf } from "./prices";
import type { Fee, Item, Period, PlanPeriod, Subscription } from "./state";

export const PLAN = 0;

export function newItem(id: number, product: Product, quantity: number): Item {
  const fees = componentsOf(product).flatMap((component, position): Fee[] => {
    if (component.type !== "fee") return [];
    const { interval, count } = component;
    return [
      {
        itemId: id,
        position,
        cents: component.cents * quantity,
        interval,
        inInstalments: interval !== null && count !== null,
        timesLeft: interval === null ? 1 : (count ?? Infinity),
        everBilled: false,
        tax: { rates: [], inclusive: product.taxInclusive },
        period: null,
        billedUntil: -Infinity,
        forgone: false,
      },
    ];
  });
  return { id, product, quantity, fees, endsAt: null };
}

/** A change of seats alone. Each fee stays in its period, and instalments keep their count. */
export function withQuantity(item: Item, quantity: number): Item {
  const fees = item.fees.map((fee) => ({ ...fee, cents: (fee.cents / item.quantity) * quantity }));
  return { ...item, quantity, fees };
}

/** The item with new fees that are in no period yet. Instalments keep their count. */
export function startingAgain(item: Item): Item {
  return { ...item, fees: item.fees.map((fee) => ({ ...fee, period: null })) };
}

export function withoutOneTimeFees(item: Item): Item {
  return { ...item, fees: item.fees.map((fee) => (fee.interval === null ? { ...fee, timesLeft: 0 } : fee)) };
}

export function addOnsOf(s: Subscription): Item[] {
  return s.items.slice(1);
}

export function feesOf(s: Subscription): Fee[] {
  return s.items.flatMap((item) => item.fees);
}

export function isRunning(period: Period | null, at: number): period is Period {
  return period !== null && period.end > at;
}

/** Cancelling: nothing is billed for time after the end of the subscription or of the add-on. */
export function billableUntil(s: Subscription, fee: Fee, period: Span): number {
  const item = s.items.find(({ id }) => id === fee.itemId);
  return Math.min(period.end, s.cancelAt ?? Infinity, item?.endsAt ?? Infinity);
}

/** Whether a fee was billed only up to an end that no longer holds. */
export function isCutShort(s: Subscription, fee: Fee): boolean {
  return fee.period !== null && fee.billedUntil < billableUntil(s, fee, fee.period);
}

/** Notes that a fee is billed with today's tax: for a period, or with none as a one-time fee. */
export function markBilled(s: Subscription, fee: Fee, period: Period | null): void {
  fee.period = period;
  if (period) fee.billedUntil = billableUntil(s, fee, period);
  fee.tax = { ...fee.tax, rates: s.taxRates };
  fee.everBilled = true;
}

export function openPeriod(
  s: Subscription,
  { start, end }: Span,
  traits: Pick<Period, "interval" | "shared" | "own" | "discount">,
): Period {
  const period: Period = {
    start,
    end,
    ...traits,
    givenCents: 0,
    limitCents: 0,
    funds: [],
    usedUp: [],
    lowered: false,
    elsewhereCents: null,
  };
  s.periods.push(period);
  return period;
}

/** Components with the same interval have the same periods. */
export function sharedPeriod(s: Subscription, interval: Interval, at: number): Period | undefined {
  return s.periods.find((p) => p.shared && p.end > at && nameOf(p.interval) === nameOf(interval));
}

/** Instalments recur until the last one's period is over. */
export function isLive(fee: Fee, at: number): boolean {
  return fee.timesLeft > 0 || isRunning(fee.period, at);
}

/** The intervals on which an item still recurs. */
export function liveIntervals(item: Item, at: number): Interval[] {
  const fees = item.fees.filter((fee) => isLive(fee, at));
  return [...fees, ...meteredOf(item.product)].map(({ interval }) => interval).filter((i) => i !== null);
}

/** The plan's interval, or if nothing in the plan recurs any more, that of the longest component that does. */
export function planInterval(s: Subscription, at: number): Interval | null {
  return (
    longest(liveIntervals(s.items[0], at)) ?? longest(s.items.flatMap((item) => liveIntervals(item, at)))
  );
}

/** When the period ends that an item's components on an interval are in, if they are in one. */
export function runningPeriodEnd(
  s: Subscription,
  item: Item,
  interval: Interval | null,
  at: number,
): number | undefined {
  const ends = [
    ...item.fees.map((fee) => ({ interval: fee.interval, end: fee.period?.end ?? -Infinity })),
    ...[...s.openLines.values()]
      .filter((line) => line.itemId === item.id)
      .map((line) => ({ interval: line.price.interval, end: line.periodEnd })),
  ];
  return ends.find((one) => one.end > at && nameOf(one.interval) === nameOf(interval))?.end;
}

/** An add-on may have kept a period that the anchor does not give. Of equal intervals, the one that ends last counts. */
function planPeriodEnd(s: Subscription, interval: Interval, at: number): number {
  const { end } = periodAt(s.calendar, interval, at);
  const recursOnIt = (item: Item) => liveIntervals(item, at).some((i) => nameOf(i) === nameOf(interval));
  if (recursOnIt(s.items[0])) return end;
  return Math.max(
    ...addOnsOf(s)
      .filter(recursOnIt)
      .map((addOn) => runningPeriodEnd(s, addOn, interval, at) ?? end),
  );
}

/** Coupons: if nothing recurs any more and no fee is due, no plan period begins, and the last one goes on. */
export function startPlanPeriod(s: Subscription, at: number): void {
  const interval = planInterval(s, at);
  const end = interval ? planPeriodEnd(s, interval, at) : Infinity;
  if (interval === null && feesOf(s).every((fee) => fee.timesLeft === 0)) {
    Object.assign(s.planPeriod, { interval, end });
  } else {
    setPlanPeriod(s, { interval, since: at, end, invoiced: false }, at);
  }
}

/** A cancelled add-on in which nothing recurs ends with the plan period, wherever that moves to. */
export function setPlanPeriod(s: Subscription, planPeriod: PlanPeriod, at: number): void {
  s.planPeriod = planPeriod;
  if (planPeriod.interval === null) return;
  for (const addOn of addOnsOf(s)) {
    if (addOn.endsAt !== null && liveIntervals(addOn, at).length === 0) addOn.endsAt = planPeriod.end;
  }
}

/**
 * A cancellation and a scheduled change move when a change of plan moves the plan period, and take effect at once if it
 * leaves nothing that recurs, as an add-on's cancellation then does. An add-on never moves them.
 */
export function moveWithPlanPeriod(s: Subscription, at: number): void {
  const end = s.planPeriod.interval === null ? at : s.planPeriod.end;
  if (s.cancelAt !== null) s.cancelAt = end;
  if (s.scheduled) s.scheduled.at = end;
  if (s.planPeriod.interval !== null) return;
  for (const addOn of addOnsOf(s)) if (addOn.endsAt !== null) addOn.endsAt = at;
}

/** Starts another plan period if the present one is over. Otherwise it may move, but for a coupon it is the same one. */
export function followPlanPeriod(s: Subscription, at: number): void {
  if (s.planPeriod.end <= at) {
    startPlanPeriod(s, at);
    return;
  }
  const interval = planInterval(s, at);
  const isThePlans = liveIntervals(s.items[0], at).length > 0;
  if (isThePlans && nameOf(interval) === nameOf(s.planPeriod.interval)) return;
  const end = interval ? planPeriodEnd(s, interval, at) : Infinity;
  setPlanPeriod(s, Object.assign(s.planPeriod, { interval, end }), at);
}
