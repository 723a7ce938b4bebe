import { type Interval, isoDate, startOfDay, type Time } from "./calendar";
import { decimalsOf, fromMajor, ratio, roundCents } from "./money";
import { refuse } from "./refusal";
import type { Offer } from "./terms";

/** A checkout counts in hundredths whatever the currency. These are its limits. */
export const [MIN_AMOUNT, MAX_AMOUNT] = [500, 99_999_999_999];

/** What a buyer asks for. Without a schedule it is paid once. */
export type Basket = {
  /** In hundredths. */
  amount: number;
  currency: string;
  schedule: { interval: Interval; startAt: Time } | null;
};

/** What a payment option asks of a basket. */
export type OptionRules = {
  enabled: boolean;
  supportsRecurring: boolean;
  minAmount: number | null;
  maxAmount: number | null;
};

/** One thing that is wrong with a basket. */
export type Objection = { about: "amount" | "option" | "start"; message: string };

/** Hundredths in minor units, or null if the currency has no such amount. */
export function fromHundredths(amount: number, currency: string): number | null {
  return fromMajor(ratio(amount, 100).toFraction(), currency);
}

/** Minor units in hundredths. Only an amount from another API can be finer than that, and is rounded. */
export function toHundredths(cents: number, currency: string): number {
  const scale = 10 ** Math.abs(decimalsOf(currency) - 2);
  return decimalsOf(currency) > 2 ? roundCents(ratio(cents, scale)) : cents * scale;
}

/** The days on which a subscription bought now may start: the 1st or 15th of this month or the next, from today on. */
export function startDates(now: Time): Time[] {
  const today = new Date(now);
  return [0, 1]
    .flatMap((ahead) =>
      [1, 15].map((day) => Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + ahead, day)),
    )
    .filter((date) => date >= startOfDay(now));
}

function amountObjection({ amount, currency }: Basket, option: OptionRules | undefined): string | null {
  if (fromHundredths(amount, currency) === null)
    return `must be a multiple of 100, since ${currency} has no decimals`;
  if (amount < (option?.minAmount ?? 0)) return `must be at least ${option?.minAmount} with this method`;
  return amount > (option?.maxAmount ?? Infinity)
    ? `must be at most ${option?.maxAmount} with this method`
    : null;
}

function optionObjection({ schedule }: Basket, option: OptionRules | undefined): string | null {
  if (!option) return "is not the code of a payment method";
  if (!option.enabled) return "is not enabled";
  return schedule && !option.supportsRecurring ? "does not support recurring payments" : null;
}

function startObjection({ schedule }: Basket, now: Time): string | null {
  const dates = startDates(now);
  return schedule && !dates.includes(schedule.startAt)
    ? `must be one of ${dates.map(isoDate).join(", ")}`
    : null;
}

/** All that stands in the way of buying this basket with this option. */
export function objectionsTo(basket: Basket, option: OptionRules | undefined, now: Time): Objection[] {
  const messages = [
    ["amount", amountObjection(basket, option)],
    ["option", optionObjection(basket, option)],
    ["start", startObjection(basket, now)],
  ] as const;
  return messages.flatMap(([about, message]) => (message === null ? [] : { about, message }));
}

/** The basket as an item. Any tax is inside the amount, so the buyer pays just what they were shown. */
export function offerOfBasket({ amount, currency, schedule }: Basket): Offer {
  const amountCents =
    fromHundredths(amount, currency) ?? refuse("invalid_request", `${currency} has no such amount`, "amount");
  return {
    name: schedule ? "Subscription" : "Purchase",
    planId: null,
    priceId: null,
    quantity: 1,
    currency,
    taxInclusive: true,
    components: [
      { type: "fixed", amountCents, recurrence: schedule && { ...schedule.interval, count: null } },
    ],
    credits: [],
  };
}
