// Usage: the invoice lines for usage that is waiting, and the corrections that late usage makes.

import { discountOn, drawOn } from "./coupons";
import { leftOf } from "./credit-notes";
import { meterLineOrder } from "./documents";
import { exact, isLess, round } from "./fraction";
import { inCreditOrder, takeFunds, worthOf } from "./funds";
import type { Discount, DraftLine, Fund, Invoice, MeterLine, Subscription } from "./state";
import { withoutTaxOnTop, withTax } from "./tax";

type Billed = NonNullable<MeterLine["billed"]>;

/** The closed lines that are still to be billed. One that lasted no time and had no usage is left out. */
export function waitingUsage(s: Subscription): MeterLine[] {
  return s.closedLines
    .filter((line) => line.billed === null && (line.end > line.start || line.hasUsage))
    .sort(meterLineOrder);
}

/** A line gets the discount and the tax of the invoice that it goes on. */
export function usageLine(
  s: Subscription,
  meterLine: MeterLine,
  discount: Discount | null,
  discountCents: number,
): DraftLine {
  const { itemId, start, end, cents } = meterLine;
  const tax = { rates: s.taxRates, inclusive: meterLine.taxInclusive };
  meterLine.billed = { cents, discountCents, discount, tax, invoices: new Set() };
  drawOn(discount, discountCents);
  return { kind: "usage", amountCents: cents, discountCents, start, end, itemId, tax, meterLine };
}

/** One correction for each line that no longer costs what it was billed for. */
export function corrections(s: Subscription): DraftLine[] {
  // What is left of each invoice, which all the corrections below zero on one document share.
  const left = new Map<Invoice, Fund>();
  const leftOn = (invoice: Invoice): Fund => {
    const fund = left.get(invoice) ?? { invoice, cents: exact(leftOf(invoice)) };
    left.set(invoice, fund);
    return fund;
  };
  return s.closedLines
    .filter((line) => line.billed !== null && line.billed.cents !== line.cents)
    .sort(meterLineOrder)
    .flatMap((line) => (line.billed ? correct(line, line.billed, [...line.billed.invoices].map(leftOn)) : []))
    .filter((line) => line.amountCents !== 0);
}

function correct(meterLine: MeterLine, billed: Billed, available: Fund[]): DraftLine {
  const amountCents = meterLine.cents - billed.cents;
  const discountCents = correctionDiscount(billed, meterLine.cents);
  billed.cents += amountCents;
  billed.discountCents += discountCents;
  drawOn(billed.discount, discountCents);

  const { itemId, start, end } = meterLine;
  const line = { kind: "usage_correction", start, end, itemId, tax: billed.tax, meterLine } as const;
  if (amountCents > 0) return { ...line, amountCents, discountCents };

  // Below zero, it is shown after its discount. With its tax, it is at most what is left of the line's invoices.
  const wanted = discountCents - amountCents;
  const limit = worthOf(available);
  const cents = isLess(limit, withTax(wanted, billed.tax))
    ? round(withoutTaxOnTop(limit, billed.tax))
    : wanted;
  const frees = takeFunds(inCreditOrder(available), withTax(cents, billed.tax));
  return { ...line, amountCents: -cents, discountCents: 0, frees };
}

/** A correction has the discount that its line was billed with. */
function correctionDiscount({ cents, discount, discountCents }: Billed, newCents: number): number {
  if (discount === null || "share" in discount)
    return discountOn(discount, newCents) - discountOn(discount, cents);
  // The line may use what it was given plus what is left of the amount. What it no longer needs goes back.
  if (newCents > cents) return discountOn(discount, newCents - cents);
  return Math.min(discountCents, newCents) - discountCents;
}
