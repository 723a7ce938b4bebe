import { customPriceOffer, mainComponentOf } from "../catalogue/items";
import { type Interval, MONTHLY, sameInterval, YEARLY } from "../core/calendar";
import type { Offer } from "../model/signup";
import type { Subscription, Terms } from "../model/subscription";

/** Pledges are made, and campaigns counted, in this one currency. */
export const PLEDGE_CURRENCY = "USD";

/** Far below the engine's own limit, so that a few supporters cannot push a merchant's totals past it. */
export const MAX_PLEDGE_CENTS = 99_999_999_999;

export const PLEDGE_PERIODS = ["monthly", "yearly"] as const;
export type PledgePeriod = (typeof PLEDGE_PERIODS)[number];

export const PLEDGE_INTERVALS: Record<PledgePeriod, Interval> = {
  monthly: MONTHLY,
  yearly: YEARLY,
};

/** An amount and its billing interval. */
export type Pledge = { amountCents: number; period: PledgePeriod };

/** What a supporter chooses. */
export const PLEDGE_FIELDS = ["amount", "period", "renews"] as const;
type PledgeField = (typeof PLEDGE_FIELDS)[number];

/** A pledge as an item. Any tax is inside the amount, so the supporter pays just what they chose. */
export function offerOfPledge({ amountCents, period }: Pledge): Offer {
  const recurrence = { ...PLEDGE_INTERVALS[period], count: null };
  return customPriceOffer(
    { amountCents, recurrence },
    { name: "Pledge", currency: PLEDGE_CURRENCY, taxInclusive: true },
  );
}

/** The terms as a pledge, or null unless they are in US dollars and renew monthly or yearly. */
export function asPledge({ base, currency }: Terms): Pledge | null {
  const main = currency === PLEDGE_CURRENCY ? mainComponentOf(base) : null;
  const recurrence = main?.recurrence;
  const period =
    recurrence && PLEDGE_PERIODS.find((name) => sameInterval(PLEDGE_INTERVALS[name], recurrence));
  return period ? { amountCents: main.amountCents * base.quantity, period } : null;
}

/** Whether the pledges API lists the subscription: it has not ended, and its terms can be shown as a pledge. */
export function isPledgeLike({ status, terms }: Subscription): boolean {
  return status !== "ended" && asPledge(terms) !== null;
}

/**
 * The fields that the customer may change. They may set an amount that they chose, and also its period and renewal
 * date unless an add-on or the merchant's cancellation depends on those.
 */
export function customerMaySet({
  terms,
  scheduledChange,
  cancellation,
}: Subscription): readonly PledgeField[] {
  // A new amount would replace the change that the merchant has scheduled, and a new date would put it off.
  if (!terms.ownAmount || scheduledChange) return [];
  const merchantsDate = terms.addOns.length > 0 || cancellation?.byCustomer === false;
  return merchantsDate ? ["amount"] : PLEDGE_FIELDS;
}
