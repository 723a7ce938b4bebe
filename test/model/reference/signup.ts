// Periods: how a subscription starts, whether now, in the future, in the past or as an import.

import type { Signup } from "../history";
import { grantsAt } from "./allowances";
import { calendarFrom, DAY, longest, nameOf, periodAt, periodFrom, shareOf } from "./calendar";
import { doWhatIsDue } from "./clock";
import { applied, discountIn, giveTo, periodsOf, sharing } from "./coupons";
import { OLDEST_EVENT } from "./events";
import { add, multiply } from "./fraction";
import { addFunds } from "./funds";
import { feesOf, markBilled, newItem, openPeriod, PLAN, sharedPeriod, startPlanPeriod } from "./items";
import { intervalOf } from "./prices";
import { invoiceRenewal } from "./renewal-invoice";
import type { Discount, Subscription } from "./state";
import { ratesOf, withTax } from "./tax";
import { beginTerms, followMeters, presentTerms } from "./usage";

export function subscribe(signup: Signup): Subscription {
  const s = blank(signup);
  if (signup.imported) {
    beginImported(s, signup.imported);
  } else if (s.calendar.anchor < s.now) {
    // A start in the past bills the current period, in full.
    beginMidway(s);
    invoiceRenewal(s, s.now, { changeLines: [], earlier: s.planPeriod, cause: "renewal" });
  }
  doWhatIsDue(s, s.now);
  return s;
}

function blank(signup: Signup): Subscription {
  const startAt = signup.startAt ?? signup.at;
  const anchor = startAt + signup.trialDays * DAY;
  return {
    now: signup.at,
    reached: signup.at,
    startAt,
    stage: "before_start",
    pause: null,
    cancelAt: null,
    endedAt: null,
    items: [
      newItem(PLAN, signup.plan, signup.quantity),
      ...signup.addOns.map((product, index) => newItem(index + 1, product, 1)),
    ],
    addOnsEverAdded: signup.addOns.length,
    scheduled: null,
    lastScheduledAt: null,
    version: 0,
    calendar: calendarFrom(anchor),
    planPeriod: { interval: null, since: -Infinity, end: anchor, invoiced: false },
    periods: [],
    renewalOwed: null,
    coupon: applied(signup.coupon),
    taxRates: ratesOf(signup.taxRates),
    card: signup.hasCard ? "works" : "none",
    invoices: [],
    uncharged: null,
    heldBack: null,
    creditNotes: [],
    charges: [],
    balanceCents: 0,
    terms: [],
    inbox: [],
    usageFrom: new Map(),
    openLines: new Map(),
    closedLines: [],
    pools: [],
  };
}

/** Begins billing inside the current periods. A past start takes usage from the beginning of each meter's. */
function beginMidway(s: Subscription): void {
  s.stage = "billing";
  startPlanPeriod(s, s.now);
  followMeters(s, s.now);

  // A meter's period is that of its price, or with no price that of its longest allowance.
  for (const { pool } of grantsAt(s, s.now)) {
    const start = Math.max(s.startAt, pool.interval ? pool.start : s.startAt);
    s.usageFrom.set(pool.meter, Math.min(start, s.usageFrom.get(pool.meter) ?? Infinity));
  }
  for (const [meter, line] of s.openLines) {
    line.start = Math.max(s.startAt, periodAt(s.calendar, line.price.interval, s.now).start);
    s.usageFrom.set(meter, line.start);
  }

  // Such usage draws on the pools of its own time, so the terms are laid out from the earliest time that it can have.
  s.pools = [];
  let at = Math.max(s.startAt, s.now - OLDEST_EVENT);
  while (at <= s.now) {
    beginTerms(s, at);
    at = Math.min(...presentTerms(s).grants.map((grant) => grant.pool.end));
  }
  beginTerms(s, s.now);
}

function beginImported(
  s: Subscription,
  { paidUntil, couponPeriodsUsed }: NonNullable<Signup["imported"]>,
): void {
  // It keeps its start as its anchor if a period ends on `paidUntil`.
  const longestInterval = longest(s.items.map((item) => intervalOf(item.product)));
  const keepsAnchor =
    longestInterval && periodFrom(s.startAt, longestInterval, paidUntil).start === paidUntil;
  s.calendar = calendarFrom(keepsAnchor ? s.startAt : paidUntil);
  beginMidway(s);
  if (longestInterval && nameOf(s.planPeriod.interval) === nameOf(longestInterval))
    s.planPeriod.end = paidUntil;

  const discount = importedDiscount(s, couponPeriodsUsed);
  if (feesOf(s).some((fee) => fee.interval !== null)) s.planPeriod.invoiced = true;
  const discountOf = sharing(discount);
  for (const fee of feesOf(s)) {
    const { interval } = fee;
    if (interval === null) {
      // One-time fees count as paid.
      fee.timesLeft--;
      markBilled(s, fee, null);
      continue;
    }
    // The longest components are paid until `paidUntil`, and shorter ones to the end of their current period.
    const lastPaid = nameOf(interval) === nameOf(longestInterval) ? paidUntil - 1 : s.now;
    const period =
      sharedPeriod(s, interval, s.now) ??
      openPeriod(s, periodAt(s.calendar, interval, lastPaid), { interval, shared: true, discount });
    markBilled(s, fee, period);

    const offCents = discountOf(fee.cents);
    period.limitCents += offCents;
    giveTo(period, offCents);

    const cents = fee.cents - offCents;
    period.elsewhereCents = add(period.elsewhereCents ?? 0, cents);
    const ahead = multiply(withTax(cents, fee.tax), shareOf(period, s.now, period.end));
    addFunds(period, [{ invoice: null, cents: ahead }], { start: s.now, end: period.end });
  }
}

/** Coupons: the imported period has the discount if the coupon has discounted at least one, and no more than it has. */
function importedDiscount(s: Subscription, periodsUsed: number): Discount | null {
  if (s.coupon === null || periodsUsed === 0) return null;
  const { coupon } = s.coupon;
  s.coupon.periodsUsed = periodsUsed;
  if (periodsUsed <= periodsOf(coupon)) s.coupon.counted.add(s.planPeriod);
  const discount = discountIn(s, s.planPeriod);
  s.planPeriod.invoiced = true;
  if (discount === null || coupon.periods === "once") s.coupon.usedUp = true;
  return discount;
}
