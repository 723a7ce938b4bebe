// Reads a subscription that was stored in format 1, which kept billed time on each fee and one allowance on each meter.

import { intervalOf, isFree, itemsOf, usageComponentsOf } from "../../billing/catalogue/items";
import type { Interval, Period } from "../../billing/core/calendar";
import {
  distinctIntervals,
  FOR_EVER,
  indexAt,
  MONTHLY,
  periodAt,
  sameInterval,
  unusedShare,
} from "../../billing/core/calendar";
import type { Decimal } from "../../billing/core/money";
import { exact, roundCents, sumExact } from "../../billing/core/money";
import { discountOn } from "../../billing/invoicing/discount";
import type { BilledPeriod } from "../../billing/model/billed-period";
import type { Discount } from "../../billing/model/catalogue";
import type { SubscriptionState } from "../../billing/model/state";
import type { RecurringCharge, Subscription } from "../../billing/model/subscription";
import type { Pool, UsagePricing, UsageTotal, UsageWindow } from "../../billing/model/usage";
import { addPeriod, giveDiscount, openPeriods } from "../../billing/proration/billed-periods";
import { costOf } from "../../billing/proration/period-cost";
import { couponInForce } from "../../billing/subscriptions/coupons";
import { isOnce, newDiscount, wholeDiscount } from "../../billing/subscriptions/discounts";
import { capPaidUntil } from "../../billing/subscriptions/paid-until";
import { billingCycle, currentPeriod, planEnd, planPeriod } from "../../billing/subscriptions/periods";
import { grantsOf, poolsAt } from "../../billing/usage/allowances";
import { closingOf, NO_USAGE, usedIn } from "../../billing/usage/tally";
import type { OldSpan } from "./format-1-documents";
import { ROUNDING_CENTS, spanFunder } from "./format-1-documents";

type OldCharge = Omit<RecurringCharge, "component"> & {
  intervalChanged?: true;
  discount: Discount | null;
  spans: OldSpan[];
};
type OldMeter = Period & { meter: string; pricing: UsagePricing | null; interval: Interval; spent: Decimal };

/** Adds a span to the period that it was part of, or to one of its own if the fee's amount does not explain it. */
function placeSpan(
  subscription: Subscription,
  charge: RecurringCharge,
  old: OldCharge,
  span: OldSpan,
  interval: Interval,
): BilledPeriod {
  const isCurrent = span === old.spans[0] && span.start < charge.period.end;
  const time = isCurrent ? charge.period : { start: span.start, end: span.end };
  const count = isCurrent
    ? 1
    : Math.max(
        1,
        indexAt(subscription.anchor, interval, span.end) - indexAt(subscription.anchor, interval, span.start),
      );
  const share = isCurrent && span.start > time.start ? unusedShare(time, span.start) : exact(count);
  const later =
    span.netCents < charge.amountCents * count ? (subscription.terms.coupon?.discount ?? old.discount) : null;
  const used = isCurrent ? old.discount : later;
  const most = share.mul(charge.amountCents);
  const least = most.sub(share.mul(discountOn(exact(charge.amountCents), used)));
  const explained =
    least.sub(2).lte(span.netCents) && (used && "percent" in used ? least : most).add(2).gte(span.netCents);

  const shared = subscription.billed.find(
    (period) =>
      !period.closed &&
      sameInterval(period.interval, interval) &&
      period.start === time.start &&
      period.end === time.end,
  );
  const own = !explained || old.intervalChanged === true;
  const period =
    (!own && shared) ||
    addPeriod(
      subscription,
      interval,
      explained ? time : span,
      explained && used && "percent" in used ? used : null,
    );
  Object.assign(period, own && { closed: true }, explained && { count });
  const { itemId, component } = charge;
  period.fees.push({
    itemId,
    component,
    amountCents: explained ? charge.amountCents : span.netCents,
    taxation: span.taxation,
    until: period.end,
  });
  if (explained && used && "cents" in used) {
    period.discount ??= wholeDiscount(subscription, used);
    // A span for part of the period shows only its share of what the period was given.
    const givenCents = share.gt(0) ? Math.max(0, roundCents(most.sub(span.netCents).div(share))) : 0;
    const leftCents = used.cents - (period.amountOff?.givenCents ?? 0);
    giveDiscount(subscription, period, Math.min(givenCents, leftCents), used.cents);
  }
  if (!isCurrent && !span.external && itemId === subscription.terms.base.id && subscription.terms.coupon)
    period.counted = true;
  return period;
}

function upgradeFees(
  subscription: Subscription,
  charges: OldCharge[],
  documents: Pick<SubscriptionState, "invoices" | "credited">,
): void {
  const fund = spanFunder(documents);
  for (const old of charges) {
    const { intervalChanged: _changed, discount, spans, ...rest } = old;
    const charge = { ...rest, component: charges.filter(({ itemId }) => itemId === old.itemId).indexOf(old) };
    const { recurrence: interval, finished, period, timesBilled, amountCents, itemId, component } = charge;
    subscription.fees.push(charge);
    if (!interval) continue;
    for (const span of spans) fund(placeSpan(subscription, charge, old, span, interval), span);
    // A free period had no span, but an upgrade in it needs its bounds and its discount.
    if (spans.length > 0 || finished || timesBilled === 0 || amountCents > 0 || period.end <= period.start)
      continue;
    const free =
      openPeriods(subscription, interval, period.start)[0] ??
      addPeriod(subscription, interval, period, discount && wholeDiscount(subscription, discount));
    free.fees.push({
      itemId,
      component,
      amountCents,
      taxation: { rates: [], included: false },
      until: free.end,
    });
  }
}

/** Whether the period's fees, as they are priced today, cost more than was charged for its remaining time. */
function isUnderpaid(subscription: Subscription, period: BilledPeriod): boolean {
  const at = Math.max(period.start, ...period.funds.map(({ start }) => start));
  const funds = sumExact(period.funds, (fund) => unusedShare(fund, at).mul(exact(fund.cents)));
  return !period.floorCents && costOf(subscription, period, at).remaining.gt(funds.add(ROUNDING_CENTS));
}

/** Format 1 counted the subscription as paid for as long as its longest add-on. */
function upgradePaidUntil(subscription: Subscription): void {
  const { interval, end } = billingCycle(subscription);
  if (sameInterval(interval, intervalOf(subscription.terms))) return;
  capPaidUntil(subscription, end);
  subscription.invoicedUntil &&= Math.min(subscription.invoicedUntil, end);
}

function upgradeMeter(
  subscription: Subscription,
  { meter, start, end, pricing, interval, spent }: OldMeter,
  usage: UsageTotal[],
): UsageWindow {
  const { terms, updatedAt, pause, trialEnd } = subscription;
  const at = Math.min(Math.max(start, pause?.since ?? updatedAt), end - 1000);
  const inTrial = (trialEnd ?? 0) > at;
  const item = itemsOf(terms).find((each) =>
    usageComponentsOf(each).some((priced) => priced.meter === meter),
  );
  const period = { start: Math.min(start, periodAt(subscription.anchor, interval, end - 1000).start), end };
  const [own = MONTHLY] = distinctIntervals([interval]);
  const view = { ...subscription, status: inTrial ? "trialing" : "active" } as const;
  const pools = poolsAt(view, [], grantsOf(terms, meter), at);
  subscription.serial = view.serial;
  for (const pool of pools)
    if (pool.interval && sameInterval(pool.interval, own)) pool.period = { ...period };
  const cycle = item ? { ...period, interval: own, itemId: item.id, priceId: item.priceId } : null;
  const window = { meter, start, end, pricing, cycle, line: start, pools, carries: [], opening: NO_USAGE };
  // An ended subscription's window gives way to a dormant one, which must open with what this one took.
  const taken = exact(spent).add(exact(subscription.status === "ended" ? usedIn(window, usage) : 0));
  const opening = { ...NO_USAGE, spent: closingOf(window, NO_USAGE, taken.toString()).spent };
  return { ...window, end: Math.min(end, ...pools.map((pool) => pool.period?.end ?? end)), opening };
}

/** Format 1 counted every invoice as a period of the coupon, so a shorter add-on used it up too soon. */
function upgradeCoupon(subscription: Subscription): void {
  const { terms, anchor, trialEnd, startedAt, importId, fees } = subscription;
  const plan = planPeriod(subscription);
  const planFees = subscription.billed.find((period) =>
    period.fees.some(({ itemId }) => itemId === terms.base.id),
  );
  subscription.periodInvoiced =
    fees.some(({ itemId, timesBilled }) => itemId === terms.base.id && timesBilled > 0) &&
    !isFree(itemsOf(terms));
  const { coupon } = terms;
  if (!coupon) return;
  if (plan.interval && !isOnce(coupon) && importId === null && anchor === (trialEnd ?? startedAt)) {
    const begun = indexAt(anchor, plan.interval, plan.billedUntil - 1000) + 1;
    subscription.couponPeriods = Math.min(subscription.couponPeriods, Math.max(0, begun));
  }
  if (subscription.couponPeriods === 0 || !subscription.periodInvoiced)
    subscription.periodDiscount = newDiscount(subscription);
  else if (!isOnce(coupon) && couponInForce(subscription))
    subscription.periodDiscount =
      "percent" in coupon.discount ? coupon.discount : (planFees?.discount ?? null);
}

/** The subscription in today's format. */
export function subscriptionFromFormat1(
  stored: Subscription,
  documents: Pick<SubscriptionState, "invoices" | "credited" | "usage">,
): Subscription {
  const old = stored as unknown as { fees: OldCharge[]; meters: OldMeter[] };
  // The migration has moved its block to the method.
  const { blockedMethodId: _blocked, ...kept } = stored as Subscription & { blockedMethodId?: number };
  const subscription: Subscription = {
    ...kept,
    resumed: [],
    fees: [],
    billed: [],
    meters: [],
    pastPauses: [],
    periodInvoiced: false,
    amountsOff: [],
    serial: 0,
    changes: 0,
    upgraded: true,
  };
  upgradeFees(subscription, old.fees, documents);
  const windows = old.meters.map((meter) => upgradeMeter(subscription, meter, documents.usage));
  subscription.meters = subscription.status === "ended" ? windows.map(endedWindow(subscription)) : windows;
  upgradeCoupon(subscription);
  upgradePaidUntil(subscription);
  for (const period of subscription.billed) if (isUnderpaid(subscription, period)) period.lowered = true;
  if (isFree(itemsOf(subscription.terms)))
    for (const period of subscription.billed) period.discount ??= subscription.periodDiscount ?? undefined;
  // Format 1 waited for the longest add-on, and went on billing the plan until then.
  const { cancellation, status } = subscription;
  if (cancellation && status !== "ended" && cancellation.at === currentPeriod(subscription).end)
    subscription.cancellation = { ...cancellation, at: planEnd(subscription) };
  return subscription;
}

/** An ended subscription kept its last window, though that had been closed. */
function endedWindow({ endedAt }: Subscription): (window: UsageWindow) => UsageWindow {
  return (window) => {
    const start = Math.max(endedAt ?? 0, window.start + 1);
    const pools = window.pools.map((pool): Pool => ({ ...pool, units: "0", idle: true }));
    return { ...window, start, line: start, end: FOR_EVER, pricing: null, pools, dormant: true };
  };
}
