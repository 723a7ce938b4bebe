import { checkTerms, fixedComponentsOf, intervalOf, mainComponentOf } from "../../catalogue/items";
import { type Interval, sameInterval } from "../../core/calendar";
import type { Recurrence } from "../../core/recurrence";
import { refuse, wrongState } from "../../core/refusal";
import type { FixedComponent } from "../../model/catalogue";
import type { Item, RecurringCharge, Subscription } from "../../model/subscription";
import { alignAnchor } from "../anchor";
import { currentPeriod } from "../periods";
import { recurringChargesOf } from "../recurring-charges";
/** A subscription's price as one amount on one interval, or the parts of that which are to change. */
export type CustomPrice = {
  /** For the base item as a whole, whatever its quantity. */
  amountCents?: number;
  interval?: Interval;
  /** The number of instalments; null makes it go on for ever. */
  instalments?: number | null;
  currency?: string;
  taxInclusive?: boolean;
};

/** The recurring charge of the base item's main component. A price that is all usage has none. */
export function mainChargeOf({ terms: { base }, fees }: Subscription): RecurringCharge | undefined {
  const main = mainComponentOf(base);
  return fees.filter(({ itemId }) => itemId === base.id)[main ? fixedComponentsOf(base).indexOf(main) : 0];
}

/** The subscription's price as it stands. A one-time fee has no interval. */
export function currentPriceOf(
  subscription: Subscription,
): CustomPrice & Required<Omit<CustomPrice, "interval">> {
  const { terms } = subscription;
  const charge = mainChargeOf(subscription);
  return {
    amountCents: charge?.amountCents ?? 0,
    interval: charge ? (charge.recurrence ?? undefined) : intervalOf(terms),
    instalments: charge?.recurrence?.count ?? null,
    currency: terms.currency,
    taxInclusive: terms.base.taxInclusive,
  };
}

/** Whether an interval was asked for that differs from the present one. */
export function isNewInterval(present: Interval | undefined, wanted: Interval | undefined): boolean {
  return wanted !== undefined && !(present && sameInterval(present, wanted));
}

/** The item with another main component. An amount that does not divide by the seats makes it a single flat item. */
function withMainComponent(item: Item, totalCents: number, recurrence: Recurrence | null): Item {
  const quantity = totalCents % item.quantity === 0 ? item.quantity : 1;
  const previous = mainComponentOf(item);
  const main: FixedComponent = { type: "fixed", amountCents: totalCents / quantity, recurrence };
  const components = item.components.map((component) => {
    if (component === previous) return main;
    if (component.type !== "fixed") return component;
    return { ...component, amountCents: component.amountCents * (item.quantity / quantity) };
  });
  return { ...item, priceId: null, quantity, components: previous ? components : [...components, main] };
}

function changeCurrency(subscription: Subscription, currency: string): void {
  const { base, addOns, coupon } = subscription.terms;
  if (addOns.length > 0 || base.components.length > 1 || (coupon && "currency" in coupon.discount)) {
    refuse(
      "currency_mismatch",
      "Other parts of the subscription are priced in its present currency",
      "currency",
    );
  }
  for (const period of subscription.billed) period.currency ??= subscription.terms.currency;
  subscription.terms.currency = currency;
}

/**
 * Gives the base item a custom price from the next renewal. The current period stays as it was billed. Returns
 * false if it has that price already.
 */
export function setCustomPrice(subscription: Subscription, wanted: CustomPrice): boolean {
  const { terms } = subscription;
  const present = currentPriceOf(subscription);
  const {
    amountCents = present.amountCents,
    instalments = present.instalments,
    currency = present.currency,
    taxInclusive = present.taxInclusive,
  } = wanted;
  const newInterval = isNewInterval(present.interval, wanted.interval);
  const sameAmount =
    amountCents === present.amountCents &&
    currency === present.currency &&
    taxInclusive === present.taxInclusive;
  const interval = wanted.interval ?? present.interval;
  const sameRule = interval?.unit === present.interval?.unit && instalments === present.instalments;
  if (sameAmount && sameRule && !newInterval) return false;
  if (subscription.pendingOn === "purchase")
    wrongState("purchase_unpaid", "The purchase has not been paid yet");

  const recurrence = interval ? { unit: interval.unit, every: interval.every, count: instalments } : null;
  const period = currentPeriod(subscription);
  const charge = mainChargeOf(subscription);
  terms.base = { ...withMainComponent(terms.base, amountCents, recurrence), taxInclusive };
  if (currency !== present.currency) changeCurrency(subscription, currency);
  checkTerms(terms);
  if (charge) Object.assign(charge, { amountCents, recurrence });
  else subscription.fees.push(...recurringChargesOf(terms.base, period));
  if (newInterval && interval) {
    const renewal = charge && !charge.finished ? charge.billedUntil : period.end;
    alignAnchor(subscription, renewal, interval);
    // The running period stays as it was billed, and new fees follow the new calendar.
    for (const billed of subscription.billed) billed.closed = true;
    // The plan's allowances renew with it, so they take the new interval too.
    for (const pool of subscription.meters.flatMap(({ pools }) => pools)) {
      if (pool.interval && present.interval && sameInterval(pool.interval, present.interval))
        pool.interval = interval;
    }
  }
  // A new price replaces a scheduled change, just as a change of plan does.
  subscription.scheduledChange = null;
  return true;
}
