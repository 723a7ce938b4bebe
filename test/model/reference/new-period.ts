// Changes: a change that starts a new period, and the way back from one that is never paid.

import type { Product } from "../history";
import { carriedInto, endPools } from "./allowances";
import { calendarFrom, longest, nameOf, periodAt } from "./calendar";
import { carryCouponOver, giveTo } from "./coupons";
import { bill } from "./documents";
import { subtract, ZERO } from "./fraction";
import { useUpFunds, withdrawFunds } from "./funds";
import {
  addOnsOf,
  feesOf,
  followPlanPeriod,
  moveWithPlanPeriod,
  planInterval,
  setPlanPeriod,
  startingAgain,
  startPlanPeriod,
} from "./items";
import { hasInstalments, isOnlyInstalmentsAndOneTimeFees } from "./prices";
import { giveBack, priceChange } from "./proration";
import { invoiceRenewal } from "./renewal-invoice";
import type { Fee, Interrupted, Invoice, Item, Subscription } from "./state";
import { beginTerms, endMeterPeriods, presentTerms, rateCarriedMeters } from "./usage";

/** The plan's interval changes, or it moves to another price that has instalments. */
export function startsNewPeriod(from: Product, to: Product): boolean {
  return from.id !== to.id && (intervalsDiffer(from, to) || hasInstalments(to));
}

/** A price with no rule, even a free one, has no interval here. */
export function intervalsDiffer(a: Product, b: Product): boolean {
  const interval = ({ components }: Product) => nameOf(longest(components.map((c) => c.interval)));
  return interval(a) !== interval(b);
}

/** Add-ons start again with the plan, except these. */
function keepsItsPeriod(addOn: Item): boolean {
  return addOn.endsAt !== null || isOnlyInstalmentsAndOneTimeFees(addOn.product);
}

/** Starts a full new period with this plan. `before` are the fees that held until then. */
export function startNewPeriod(
  s: Subscription,
  plan: Item,
  before: Fee[],
  at: number,
  cause: Invoice["cause"],
  onlyIfOver = false,
): { invoice: Invoice | null; interrupted: Interrupted } {
  const { items, calendar, planPeriod } = s;
  const coupon = s.coupon && {
    applied: s.coupon,
    was: { periodsUsed: s.coupon.periodsUsed, usedUp: s.coupon.usedUp },
  };
  const pools = s.pools.map((pool) => ({ pool, keptBy: pool.keptBy }));
  const periods = s.periods.map((period) => {
    useUpFunds(period, at);
    const { shared, givenCents, elsewhereCents } = period;
    const taken = {
      ...period,
      shared: false,
      elsewhereCents: null,
      funds: period.funds.map((f) => ({ ...f })),
    };
    return { period, was: { shared, givenCents, elsewhereCents }, taken };
  });

  const keeping = addOnsOf(s)
    .filter(keepsItsPeriod)
    .map((addOn) => addOn.id);
  s.items = [startingAgain(plan), ...addOnsOf(s).map((a) => (keeping.includes(a.id) ? a : startingAgain(a)))];
  s.version++;
  const staying = feesOf(s);
  const leaving = before.filter((fee) => !staying.includes(fee));
  const changeLines = giveBack(s, leaving, at, items[0]);
  for (const period of s.periods) period.shared = false;

  s.calendar = calendarFrom(at);
  endMeterPeriods(s, at, keeping);
  startPlanPeriod(s, at);
  moveWithPlanPeriod(s, at);
  const carries = endPools(s, presentTerms(s).grants, keeping, at);
  const terms = beginTerms(s, at);
  terms.carries = carries.map((one) => ({ ...one, into: carriedInto(s, terms.grants, one.from.meter, at) }));
  rateCarriedMeters(s, terms.carries);

  const invoice = invoiceRenewal(s, at, { changeLines, earlier: planPeriod, cause, onlyIfOver });

  // What was taken from each period stays among the periods, where a refund can still lower it.
  for (const { period, taken } of periods) {
    for (const [index, fund] of taken.funds.entries()) {
      fund.cents = subtract(fund.cents, period.funds[index]?.cents ?? 0);
    }
    if (invoice?.collection) s.periods.push(Object.assign(taken, { setAside: true as const }));
  }
  return {
    invoice,
    interrupted: { version: s.version, items, calendar, planPeriod, coupon, periods, pools, terms },
  };
}

/** When an invoice is written off: the earlier anchor and periods return, with their funds, allowances and coupon count. */
export function resumeEarlierPeriods(
  s: Subscription,
  unpaid: Invoice,
  earlier: Interrupted,
  at: number,
): void {
  // An item that kept its period is the very same one as before the change.
  const kept = s.items.filter((item) => earlier.items.includes(item));
  const restarted = s.items.filter((item) => !kept.includes(item));

  // The funds that the change moved go back, so only time that later invoices fund is credited.
  for (const { period, kind } of unpaid.lines) {
    if (!period || kind === "unused_time") continue;
    withdrawFunds(period, ({ invoice }) => invoice === null || invoice.number <= unpaid.number);
    period.elsewhereCents = null;
  }
  const leaving = restarted.flatMap((item) => item.fees);
  const credits = giveBack(s, leaving, at).map((line) => ({ ...line, reachesElsewhere: false }));

  for (const period of s.periods) period.shared = false;
  for (const { period, was, taken } of earlier.periods) {
    useUpFunds(period, at);
    useUpFunds(taken, at);
    period.funds.push(...taken.funds.splice(0));
    giveTo(period, was.givenCents - period.givenCents);
    period.lowered ||= taken.lowered;
    period.shared = was.shared;
    period.elsewhereCents = was.elsewhereCents;
  }

  for (const item of restarted) {
    const { product, quantity, fees } = earlier.items.find(({ id }) => id === item.id) ?? item;
    s.items[s.items.indexOf(item)] = { ...item, product, quantity, fees };
  }
  s.version++;
  s.calendar = earlier.calendar;
  if (s.coupon && s.coupon === earlier.coupon?.applied) Object.assign(s.coupon, earlier.coupon.was);
  else if (s.coupon) carryCouponOver(s.coupon, s.planPeriod, earlier.planPeriod);

  // If a plan period starts at this second, the renewal follows with any scheduled change. If the subscription is
  // cancelled, it ends instead.
  const interval = planInterval(s, at);
  const planRenews =
    interval && earlier.planPeriod.end <= at && periodAt(s.calendar, interval, at).start === at;
  if (planRenews && s.cancelAt !== null) earlier.planPeriod.end = at;
  setPlanPeriod(s, earlier.planPeriod, at);
  if (s.planPeriod.end !== at) followPlanPeriod(s, at);
  moveWithPlanPeriod(s, at);
  if (planRenews) s.renewalOwed = at;
  if (planRenews && s.scheduled) s.scheduled.at = at;

  // A fee whose earlier period is over is prorated from now, as if it were added. If a period of its own starts at
  // this second, the renewal follows instead.
  const goingOn = feesOf(s).filter((fee) => fee.billedUntil > at || kept.some(({ id }) => id === fee.itemId));
  const prorations = priceChange(s, goingOn, at, true);
  if (feesOf(s).some((fee) => fee.timesLeft > 0 && fee.period === null)) s.renewalOwed = at;

  const keeping = kept.map((item) => item.id);
  endMeterPeriods(s, at, keeping);
  // An add-on that kept a pool still has it, so what the others had spent from it returns to a pool of their own.
  const returning = new Map(
    earlier.pools.map(({ pool, keptBy }) => {
      const wasSplit = keptBy.length === 0 && pool.keptBy.length > 0;
      return [pool, wasSplit ? { ...pool, keptBy, spent: ZERO } : Object.assign(pool, { keptBy })];
    }),
  );
  // What was spent from a pool that is granted once stays spent.
  const grantedOnce = s.pools.filter((pool) => pool.interval === null);
  s.pools = [...new Set([...returning.keys(), ...returning.values(), ...grantedOnce])];
  beginTerms(s, at).undone = earlier.terms.carries.map((carry) => ({
    carry,
    backTo: returning.get(carry.from) ?? carry.from,
  }));
  rateCarriedMeters(s, earlier.terms.carries);

  bill(s, [...credits, ...prorations], at, "change");
}
