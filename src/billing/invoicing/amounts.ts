import { checkedCents, ratio, roundCents, sum } from "../core/money";
import type { Amounts, Credited, Line, TaxLine } from "../model/invoice";
import type { Taxation } from "../model/tax";
import { taxesOn } from "../tax/taxation";
import { lineOf } from "./lines";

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

function sameRate(a: TaxLine, b: TaxLine): boolean {
  return a.name === b.name && a.percent === b.percent && a.included === b.included;
}

/** Each of the document's taxes on the running total of its credit notes, less what the earlier ones returned. */
function taxesReturned(
  whole: Amounts,
  earlier: Omit<Credited, "balanceCents">[],
  totalCents: number,
): TaxLine[] {
  const share = ratio(sum(earlier, (note) => note.totalCents) + totalCents, whole.totalCents);
  let roomCents = totalCents;
  return whole.taxes.map((tax) => {
    const returned = earlier.flatMap(({ taxes }) => taxes.filter((other) => sameRate(other, tax)));
    // Two rates may be alike in name and size, and then each has returned its half.
    const alike = whole.taxes.filter((other) => sameRate(other, tax)).length;
    const rest = (field: "baseCents" | "taxCents"): number => {
      const cents =
        roundCents(share.mul(tax[field])) -
        roundCents(
          ratio(
            sum(returned, (each) => each[field]),
            alike,
          ),
        );
      // It never has the opposite sign to the tax, which a change can leave below zero at one rate.
      return cents * tax[field] < 0 ? 0 : cents;
    };
    const taxCents = Math.min(rest("taxCents"), roomCents);
    roomCents -= Math.max(0, taxCents);
    return { ...tax, baseCents: rest("baseCents"), taxCents };
  });
}

/** The ways in which a document's lines are taxed, and what the lines of each come to. Only those above zero count. */
function taxTreatments({ lines }: Amounts): { taxation: Taxation; cents: number }[] {
  return [...Map.groupBy(lines, ({ taxation }) => JSON.stringify(taxation)).values()].flatMap((alike) => {
    const cents = sum(alike, (line) => line.amountCents - line.discountCents);
    return alike[0] && cents > 0 ? { taxation: alike[0].taxation, cents } : [];
  });
}

/** A part of a document that comes to `totalCents`, after the `earlier` parts, with a line for each way it was taxed. */
export function portionOf(
  whole: Amounts,
  earlier: Omit<Credited, "balanceCents">[],
  totalCents: number,
  description: string,
): Amounts {
  const taxes = taxesReturned(whole, earlier, totalCents);
  const netCents = totalCents - addedTaxCents(taxes);
  const period = { start: whole.lines[0]?.periodStart ?? 0, end: whole.lines[0]?.periodEnd ?? 0 };
  const taxed = taxTreatments(whole);
  // A change of tax rate can leave a document that is all tax.
  const treatments =
    taxed.length > 0
      ? taxed
      : [{ taxation: whole.lines.at(-1)?.taxation ?? { rates: [], included: false }, cents: 1 }];
  const upTo = (count: number): number =>
    roundCents(
      ratio(
        sum(treatments.slice(0, count), ({ cents }) => cents),
        sum(treatments, ({ cents }) => cents),
      ).mul(netCents),
    );
  const lines = treatments.map(({ taxation }, index) => ({
    ...lineOf({ kind: "credit" }, period, upTo(index + 1) - upTo(index), taxation),
    description,
  }));
  return amountsOf(lines, taxes);
}
