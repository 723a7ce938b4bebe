import { customPriceOffer } from "../catalogue/items";
import { type Interval, isoDate, startOfDay, type Time } from "../core/calendar";
import { decimalsOf, fromMajor, ratio, roundCents } from "../core/money";
import { refuse } from "../core/refusal";
import type { Offer } from "../model/signup";

/** A checkout counts in hundredths whatever the currency. These are its limits. */
export const [MIN_AMOUNT, MAX_AMOUNT] = [500, 99_999_999_999];

/** What a buyer asks for. Without a schedule it is paid once. */
export type Basket = {
  /** In hundredths. */
  amount: number;
  currency: string;
  schedule: { interval: Interval; startAt: Time } | null;
};

/** The fields of a checkout request that could be read. A missing field is not validated. */
export type CheckoutRequest = Partial<Pick<Basket, "amount" | "currency">> & {
  recurring: boolean;
  startAt?: Time;
};

/** The limits that a payment option puts on a basket. */
export type OptionRules = {
  enabled: boolean;
  supportsRecurring: boolean;
  minAmount: number | null;
  maxAmount: number | null;
};

/** One thing that is wrong with a checkout request. */
export type BasketError = { about: "amount" | "option" | "start"; message: string };

/** Hundredths in minor units, or null if the currency has no such amount. */
function fromHundredths(amount: number, currency: string): number | null {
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

function amountIssue({ amount, currency }: CheckoutRequest, option: OptionRules | undefined): string | null {
  if (amount === undefined) return null;
  if (currency !== undefined && fromHundredths(amount, currency) === null)
    return `must be a multiple of 100, since ${currency} has no decimals`;
  if (amount < (option?.minAmount ?? 0)) return `must be at least ${option?.minAmount} with this method`;
  return amount > (option?.maxAmount ?? Infinity)
    ? `must be at most ${option?.maxAmount} with this method`
    : null;
}

function optionIssue({ recurring }: CheckoutRequest, option: OptionRules | undefined): string | null {
  if (!option) return "is not the code of a payment method";
  if (!option.enabled) return "is not enabled";
  return recurring && !option.supportsRecurring ? "does not support recurring payments" : null;
}

function startDateIssue({ recurring, startAt }: CheckoutRequest, now: Time): string | null {
  const dates = startDates(now);
  return recurring && startAt !== undefined && !dates.includes(startAt)
    ? `must be one of ${dates.map(isoDate).join(", ")}`
    : null;
}

/** Everything that is wrong with the request, given the payment option that it names. */
export function validateCheckout(
  request: CheckoutRequest,
  option: OptionRules | undefined,
  now: Time,
): BasketError[] {
  const messages = [
    ["amount", amountIssue(request, option)],
    ["option", optionIssue(request, option)],
    ["start", startDateIssue(request, now)],
  ] as const;
  return messages.flatMap(([about, message]) => (message === null ? [] : { about, message }));
}

/** The basket as an item. Any tax is inside the amount, so the buyer pays just what they were shown. */
export function offerOfBasket({ amount, currency, schedule }: Basket): Offer {
  const amountCents =
    fromHundredths(amount, currency) ?? refuse("invalid_request", `${currency} has no such amount`, "amount");
  const recurrence = schedule && { ...schedule.interval, count: null };
  const name = schedule ? "Subscription" : "Purchase";
  return customPriceOffer({ amountCents, recurrence }, { name, currency, taxInclusive: true });
}
