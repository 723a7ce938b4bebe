import type { Decimal } from "../billing/core/money";
import { decimalsOf, exact } from "../billing/core/money";

/** Enough for a unit cost's decimals on top of the currency's own. */
const MAX_DECIMALS = 20;

const currencyFormats = new Map<string, Intl.NumberFormat>();

/** Minor units as "$1,200.50". The digits go in as text, so nothing passes through a float. */
export function formatAmount(cents: number | Decimal, currency: string): string {
  const decimals = decimalsOf(currency);
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: MAX_DECIMALS };
  const format =
    currencyFormats.get(currency) ??
    new Intl.NumberFormat("en-US", { style: "currency", currency, ...digits });
  currencyFormats.set(currency, format);
  const major = exact(cents)
    .div(10 ** decimals)
    .toString(MAX_DECIMALS);
  return format.format(major as `${number}`).replace("-", "−");
}

/** A number with its thousands marked. */
export function formatNumber(value: number | Decimal): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}
