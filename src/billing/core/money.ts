import currencyCodes from "currency-codes";
import Fraction from "fraction.js";
import { refuse } from "./refusal";

/** An exact number written out, such as "0.015" or "1/3". Never a float. */
export type Decimal = string;

/** The largest amount anywhere. Nine such amounts still add up exactly in a double. */
export const MAX_CENTS = 999_999_999_999_999;

/** ISO 4217 also lists metals, accounting units and test codes, which nobody is billed in. */
const NOT_MONEY = /^X(A[GU]|B[A-D]|DR|P[DT]|SU|TS|UA|XX)$/;

const DECIMALS = new Map<string, number>([
  ...currencyCodes.data.filter(({ code }) => !NOT_MONEY.test(code)).map((c) => [c.code, c.digits] as const),
  ["XCG", 2], // Introduced in 2025, after the library's list.
]);

/** Whether this is an upper-case ISO 4217 code. */
export function isCurrency(code: string): boolean {
  return DECIMALS.has(code);
}

/** How many decimals the currency's minor unit has: 2 for USD, 0 for JPY, 3 for KWD. */
export function decimalsOf(currency: string): number {
  return DECIMALS.get(currency) ?? 2;
}

/** The currencies whose minor unit has that many decimals. */
export function currenciesWith(decimals: number): string[] {
  return [...DECIMALS.keys()].filter((code) => DECIMALS.get(code) === decimals);
}

/** An integer or a written-out number, ready for exact arithmetic. */
export function exact(value: number | Decimal): Fraction {
  return new Fraction(typeof value === "number" ? BigInt(value) : value);
}

/** One integer over another. */
export function ratio(part: number, whole: number): Fraction {
  return new Fraction(BigInt(part), BigInt(whole));
}

/** The digits that the sender of a JSON number wrote, without an exponent. */
export function decimalOf(value: number | string): Decimal {
  const text = String(value);
  if (typeof value === "string" || !text.includes("e")) return text;
  return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 17 });
}

/** Rounds to the minor unit, half away from zero. */
export function roundCents(amount: Fraction): number {
  return checkedCents(Number(amount.s * ((2n * amount.n + amount.d) / (2n * amount.d))));
}

/** The amount, or a refusal if it is too large to stay exact. */
export function checkedCents(cents: number): number {
  if (Math.abs(cents) > MAX_CENTS) {
    refuse("amount_too_large", `The amount would pass the limit of ${MAX_CENTS} minor units`);
  }
  return cents;
}

/** Adds up an integer taken from each entry. */
export function sum<T>(entries: readonly T[], centsOf: (entry: T) => number): number {
  return entries.reduce((total, entry) => total + centsOf(entry), 0);
}

/** Adds up an exact number taken from each entry. */
export function sumExact<T>(entries: readonly T[], amountOf: (entry: T) => Fraction): Fraction {
  return entries.reduce((total, entry) => total.add(amountOf(entry)), exact(0));
}

/** The smaller of two exact numbers. */
export function lesser(a: Fraction, b: Fraction): Fraction {
  return a.lt(b) ? a : b;
}

/** The number, or zero if it is negative. */
export function atLeastZero(amount: Fraction): Fraction {
  return amount.s < 0 ? exact(0) : amount;
}

/** Minor units in major ones, with the currency's own decimals: 1050 USD is "10.50". */
export function toMajor(cents: number, currency: string): Decimal {
  const decimals = decimalsOf(currency);
  const digits = String(Math.abs(cents)).padStart(decimals + 1, "0");
  const major = decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
  return cents < 0 ? `-${major}` : major;
}

/** Major units in minor ones, or null if the currency cannot express the amount. */
export function fromMajor(amount: Decimal, currency: string): number | null {
  const cents = exact(amount).mul(10 ** decimalsOf(currency));
  return cents.d === 1n && cents.n <= MAX_CENTS ? Number(cents.s * cents.n) : null;
}

/** An amount for people to read: "USD 1,200.50". */
export function formatMoney(cents: number, currency: string): string {
  return `${currency} ${toMajor(cents, currency).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","))}`;
}
