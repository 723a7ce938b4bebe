import type { Time } from "../core/calendar";
import { checkedCents, ratio, roundCents, sum } from "../core/money";
import type { Amounts, Line, TaxLine } from "../model/invoice";
import { taxesOn } from "../tax/taxation";

/** The tax that comes on top of the lines, as opposed to the tax that they include. */
export function addedTaxCents(taxes: TaxLine[]): number {
  return sum(taxes, (tax) => (tax.included ? 0 : tax.taxCents));
}

/** Totals discounted lines. */
export function amountsOf(lines: Line[], taxes: TaxLine[] = taxesOn(lines)): Amounts {
  const subtotalCents = checkedCents(sum(lines, (line) => line.amountCents));
  const discountCents = sum(lines, (line) => line.discountCents);
  return {
    lines,
    taxes,
    subtotalCents,
    discountCents,
    taxCents: sum(taxes, (tax) => tax.taxCents),
    totalCents: checkedCents(subtotalCents - discountCents + addedTaxCents(taxes)),
  };
}

/** The same lines with their signs reversed and their discounts taken off, as a credit note prints them. */
export function reversed({ lines }: Amounts): Amounts {
  return amountsOf(
    lines.map((line) => ({ ...line, amountCents: line.discountCents - line.amountCents, discountCents: 0 })),
  );
}

/** One line that comes to `totalCents` and carries its share of each of the document's taxes. */
export function portionOf(whole: Amounts, totalCents: number, description: string, now: Time): Amounts {
  const share = ratio(totalCents, whole.totalCents);
  const taxes = whole.taxes.map((tax) => ({
    ...tax,
    baseCents: roundCents(share.mul(tax.baseCents)),
    taxCents: roundCents(share.mul(tax.taxCents)),
  }));
  const line = {
    description,
    amountCents: totalCents - addedTaxCents(taxes),
    discountCents: 0,
    periodStart: whole.lines[0]?.periodStart ?? now,
    periodEnd: whole.lines[0]?.periodEnd ?? now,
    taxation: { rates: [], included: false },
  };
  return amountsOf([line], taxes);
}
