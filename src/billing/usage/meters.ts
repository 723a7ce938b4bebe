import { itemsOf, longestInterval, usageComponentsOf } from "../catalogue/items";
import { type Interval, MONTHLY, nextPeriod, periodAt, sameInterval, type Time } from "../core/calendar";
import { type Decimal, exact } from "../core/money";
import { deepEqual } from "../core/plain";
import type { Draft } from "../model/draft";
import type { Line } from "../model/invoice";
import type {
  Meter,
  Subscription,
  Terms,
  UsagePricing,
  UsageTotal,
  UsageWindow,
} from "../model/subscription";
import { taxationOf } from "../tax/taxation";
import { leftOf, rate } from "./rating";

/** What the terms say about one meter. */
type MeterTerms = { meter: string; interval: Interval; pricing: UsagePricing | null; grant: Decimal };

/** Every meter that the terms price or give an allowance on. */
export function meterTermsOf(terms: Terms): MeterTerms[] {
  const meters = new Map<string, MeterTerms>();
  for (const item of itemsOf(terms)) {
    for (const { type: _type, meter, recurrence, ...model } of usageComponentsOf(item)) {
      meters.set(meter, {
        meter,
        interval: recurrence,
        pricing: { ...model, taxInclusive: item.taxInclusive },
        grant: "0",
      });
    }
  }
  for (const item of itemsOf(terms)) {
    // Seats share the plan's allowance, but two of an add-on give twice its allowance.
    const packs = item === terms.base ? 1 : item.quantity;
    for (const { meter, amount } of item.credits) {
      const interval = longestInterval([item]) ?? longestInterval([terms.base]) ?? MONTHLY;
      const known = meters.get(meter) ?? { meter, interval, pricing: null, grant: "0" };
      meters.set(meter, { ...known, grant: exact(amount).mul(packs).add(exact(known.grant)).toString() });
    }
  }
  return [...meters.values()];
}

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

/** Stops a window at `at`, leaving its total to be billed. */
export function closeWindow(draft: Draft, { meter, start, end, pricing, allowance }: Meter, at: Time): void {
  const total = draft.usage.find((candidate) => sameWindow(candidate, { meter, start }));
  const window = { meter, start, end: Math.max(start, Math.min(end, at)), pricing, allowance };
  if (total) Object.assign(total, window, { billedEvents: -1 });
  // A window that lasted no time and saw no usage owes no flat fee.
  else if (window.end > start) {
    draft.usage.push({
      ...window,
      quantity: "0",
      events: 0,
      billedEvents: -1,
      billedCents: 0,
      invoiceId: null,
    });
  }
}

function openWindow({ status, anchor }: Subscription, terms: MeterTerms, start: Time, at: Time): Meter {
  const { grant: allowance, ...meter } = terms;
  // A trial is one window, in which usage counts against the allowance and costs nothing.
  if (status === "trialing") return { ...meter, start, end: anchor, pricing: null, allowance, spent: "0" };
  return { ...meter, ...nextPeriod(anchor, terms.interval, start, at), allowance, spent: "0" };
}

function samePrice(a: UsageWindow, b: UsageWindow): boolean {
  return deepEqual(a.pricing, b.pricing);
}

/** How much of the allowance the usage in these windows took, on top of `spent`. */
function spentIn(windows: UsageWindow[], totals: UsageTotal[], spent: Decimal = "0"): Decimal {
  return windows
    .map((window) => leftOf(window.allowance, leftOf(window.allowance, usedIn(window, totals))))
    .reduce((all, credits) => all.add(exact(credits)), exact(spent))
    .toString();
}

/** The meter's windows that changes of terms have cut short in the period that holds `at`. */
function cutShort({ subscription, usage }: Draft, { meter, interval }: MeterTerms, at: Time): UsageTotal[] {
  const since = subscription.status === "trialing" ? 0 : periodAt(subscription.anchor, interval, at).start;
  return usage.filter(
    ({ start, end, ...total }) =>
      total.meter === meter && total.billedEvents < 0 && since <= start && start < end && end <= at,
  );
}

/** A window that starts in mid-period. A change that is undone at once takes up the window that it closed. */
function joinPeriod(draft: Draft, terms: MeterTerms, window: Meter): Meter {
  const undone = draft.usage.some((total) => sameWindow(total, window))
    ? undefined
    : cutShort(draft, terms, window.start).find(
        (total) => total.end === window.start && samePrice(total, window),
      );
  const spent = undone ? leftOf(window.spent, spentIn([undone], draft.usage)) : window.spent;
  if (undone) undone.end = window.end;
  return { ...window, start: (undone ?? window).start, spent, allowance: leftOf(terms.grant, spent) };
}

/** The window that follows or continues `open` under `terms` at `at`. */
function nextWindow(draft: Draft, open: Meter | undefined, terms: MeterTerms, at: Time): Meter {
  const { subscription, usage } = draft;
  if (open && open.end <= at) {
    closeWindow(draft, open, at);
    return openWindow(subscription, terms, open.end, at);
  }
  const next = openWindow(subscription, terms, at, at);
  if (!open) return joinPeriod(draft, terms, { ...next, spent: spentIn(cutShort(draft, terms, at), usage) });
  const { start, spent } = open;
  const end = sameInterval(open.interval, terms.interval) ? open.end : next.end;
  if (samePrice(open, next)) return { ...next, start, end, spent, allowance: leftOf(terms.grant, spent) };
  if (start === at) return joinPeriod(draft, terms, { ...next, end, spent });
  // Usage so far keeps the price that it was used at, and what it spent of the allowance stays spent.
  closeWindow(draft, open, at);
  return joinPeriod(draft, terms, { ...next, end, spent: spentIn([open], usage, spent) });
}

/** Brings the open windows in line with the calendar and the terms as they are at `at`. */
export function syncMeters(draft: Draft, at: Time): void {
  const { subscription } = draft;
  const wanted = meterTermsOf(subscription.terms);
  const previous = subscription.meters;
  for (const open of previous) {
    if (!wanted.some(({ meter }) => meter === open.meter)) closeWindow(draft, open, at);
  }
  subscription.meters = wanted.map((terms) => {
    const open = previous.find(({ meter }) => meter === terms.meter);
    return nextWindow(draft, open, terms, at);
  });
}

/** Opens the first windows. They reach back to the period's start, so that a backdated start can take usage. */
export function startMeters(draft: Draft, at: Time): void {
  const { subscription } = draft;
  subscription.meters = meterTermsOf(subscription.terms).map((terms) => {
    const periodStart = periodAt(subscription.anchor, terms.interval, at).start;
    const start = Math.max(subscription.startedAt, subscription.status === "trialing" ? 0 : periodStart);
    return openWindow(subscription, terms, start, at);
  });
}

/** Closed windows that have never been billed, or have had events since they were. */
export function unbilledTotals({ usage, subscription }: Draft): UsageTotal[] {
  const isOpen = (total: UsageTotal): boolean =>
    subscription.status !== "ended" &&
    subscription.meters.some(({ meter, start }) => meter === total.meter && total.start >= start);
  return usage.filter((total) => total.events !== total.billedEvents && !isOpen(total));
}

/** A line, and the total that it bills. */
export type UsageCharge = { line: Line; total: UsageTotal };

/** Rates each total afresh and bills the difference from what it was billed before. */
export function billUsage(draft: Draft): UsageCharge[] {
  return unbilledTotals(draft).flatMap((total) => {
    const { meter, pricing, quantity, allowance } = total;
    const late = total.billedEvents >= 0;
    const amountCents = rate(total, quantity) - total.billedCents;
    total.billedCents += amountCents;
    total.billedEvents = total.events;
    if (!pricing || (late && amountCents === 0)) return [];
    const included = allowance === "0" ? "" : `, ${allowance} included`;
    const line = {
      description: late
        ? `${meter}: late usage, ${quantity} in all`
        : `${meter}: ${quantity} used${included}`,
      amountCents,
      discountCents: 0,
      periodStart: total.start,
      periodEnd: total.end,
      taxation: taxationOf(draft, pricing.taxInclusive),
    };
    return [{ line, total }];
  });
}
