import type Fraction from "fraction.js";
import type { Time } from "../core/calendar";
import { type Decimal, exact, roundCents, sum } from "../core/money";

export const MOVEMENTS = ["new", "expansion", "contraction", "churn", "reactivation"] as const;
export type Movement = (typeof MOVEMENTS)[number];

/** One change to a customer's MRR. */
export type MrrEntry = { customerId: number; currency: string; day: Time; amount: Decimal };

/** How one customer's MRR in one currency moved over one day. */
export type CustomerMovement = { customerId: number; currency: string; movement: Movement; amount: Fraction };

/** A day's exact movements so far, by currency. */
export type MovementTotals = Record<string, Partial<Record<Movement, Decimal>>>;

/** One currency's day. Opening plus the movements, of which contraction and churn are negative, is closing. */
export type CurrencyDay = {
  currency: string;
  openingCents: number;
  closingCents: number;
  movements: Record<Movement, number>;
  /** The closing figure before rounding, which the next day starts from. */
  exactClosing: Decimal;
};

function total(entries: MrrEntry[]): Fraction {
  return entries.reduce((amount, entry) => amount.add(exact(entry.amount)), exact(0));
}

function classify(opening: Fraction, closing: Fraction, paidBefore: boolean): Movement {
  if (opening.equals(0)) return paidBefore ? "reactivation" : "new";
  if (closing.equals(0)) return "churn";
  return closing.gt(opening) ? "expansion" : "contraction";
}

/** Each customer's net movement on `day`, from their entries up to and including it. */
export function movementsOn(day: Time, entries: MrrEntry[]): CustomerMovement[] {
  const histories = Map.groupBy(entries, ({ customerId, currency }) => `${customerId} ${currency}`);
  return [...histories.values()].flatMap((history) => {
    const earlier = history.filter((entry) => entry.day < day);
    const amount = total(history.filter((entry) => entry.day === day));
    if (!history[0] || amount.equals(0)) return [];
    const opening = total(earlier);
    // Revenue that came and went within one day never showed in a snapshot.
    const paidBefore = [...Map.groupBy(earlier, (entry) => entry.day).values()].some(
      (entries) => !total(entries).equals(0),
    );
    const { customerId, currency } = history[0];
    return [{ customerId, currency, amount, movement: classify(opening, opening.add(amount), paidBefore) }];
  });
}

/** Adds more customers' movements to a day's totals. */
export function addMovements(totals: MovementTotals, movements: CustomerMovement[]): MovementTotals {
  const next = structuredClone(totals);
  for (const { currency, movement, amount } of movements) {
    next[currency] = {
      ...next[currency],
      [movement]: amount.add(exact(next[currency]?.[movement] ?? 0)).toFraction(),
    };
  }
  return next;
}

/** The day that follows `previous`, given its movements. */
export function closeDay(previous: CurrencyDay[], totals: MovementTotals): CurrencyDay[] {
  const currencies = [
    ...new Set([...previous.map(({ currency }) => currency), ...Object.keys(totals)]),
  ].sort();
  return currencies.map((currency) => {
    const { closingCents: openingCents = 0, exactClosing = "0" } =
      previous.find((day) => day.currency === currency) ?? {};
    const moved = (movement: Movement): Fraction => exact(totals[currency]?.[movement] ?? 0);
    const closing = MOVEMENTS.reduce((amount, movement) => amount.add(moved(movement)), exact(exactClosing));
    const closingCents = roundCents(closing);
    const movements = { new: 0, expansion: 0, contraction: 0, churn: 0, reactivation: 0 };
    for (const movement of MOVEMENTS) movements[movement] = roundCents(moved(movement));
    // The closing figure is rounded once, so the largest movement takes up what rounding the parts left over.
    const largest = MOVEMENTS.reduce((a, b) => (moved(b).abs().gt(moved(a).abs()) ? b : a));
    movements[largest] += closingCents - openingCents - sum(MOVEMENTS, (movement) => movements[movement]);
    return { currency, openingCents, closingCents, movements, exactClosing: closing.toFraction() };
  });
}
