// Invoices: tax and totals.

import type { Decimal } from "../history";
import {
  add,
  divide,
  type Exact,
  type Fraction,
  multiply,
  percent,
  round,
  spell,
  sum,
  total,
} from "./fraction";
import type { DraftLine, Tax, Taxes } from "./state";

/** Equal percentages are the same rate. */
export function ratesOf(percentages: Decimal[]): Fraction[] {
  return [...new Map(percentages.map(percent).map((rate) => [spell(rate), rate])).values()];
}

/** What is paid for an amount: itself, and any tax that is added on top. */
export function withTax(cents: Exact, tax: Tax): Fraction {
  return multiply(cents, tax.inclusive ? 1 : add(1, sum(tax.rates)));
}

/** The amount for which this much is paid. */
export function withoutTaxOnTop(cents: Exact, tax: Tax): Fraction {
  return divide(cents, withTax(1, tax));
}

/** An amount without the tax that it holds. */
export function withoutIncludedTax(cents: Exact, tax: Tax): Fraction {
  return divide(cents, tax.inclusive ? add(1, sum(tax.rates)) : 1);
}

export function discounted(line: DraftLine): number {
  return line.amountCents - line.discountCents;
}

/** What lines cost with their tax, before that is rounded. */
export function exactCost(lines: DraftLine[]): Fraction {
  return sum(lines.map((line) => withTax(discounted(line), line.tax)));
}

/** For each rate, the discounted lines are added up and the tax is rounded once. Rates come as they first appear. */
function taxesOf(lines: DraftLine[]): Taxes {
  const exact = new Map<string, Fraction>();
  for (const line of lines) {
    for (const rate of line.tax.rates) {
      const name = `${spell(rate)} ${line.tax.inclusive ? "included" : "on top"}`;
      const tax = multiply(withoutIncludedTax(discounted(line), line.tax), rate);
      exact.set(name, add(exact.get(name) ?? 0, tax));
    }
  }
  return new Map([...exact].map(([name, tax]) => [name, round(tax)]));
}

export function totalsOf(lines: DraftLine[]): { taxes: Taxes; totalCents: number } {
  const onTop = taxesOf(lines.filter((line) => !line.tax.inclusive));
  return { taxes: taxesOf(lines), totalCents: total([...lines.map(discounted), ...onTop.values()]) };
}
