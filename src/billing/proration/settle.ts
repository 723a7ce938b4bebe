// Turns lines into an invoice or credit notes, and moves the funds behind the periods that they touch.

import type Fraction from "fraction.js";
import type { Period } from "../core/calendar";
import { atLeastZero, exact, lesser, roundCents, sum, sumExact } from "../core/money";
import { definedFields } from "../core/plain";
import { amountsOf, portionOf, reversed } from "../invoicing/amounts";
import { creditableCents } from "../invoicing/credit-notes";
import type { BillingReason } from "../invoicing/invoices";
import { issueInvoice } from "../invoicing/invoices";
import { grossOf } from "../invoicing/lines";
import type { BilledPeriod } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Amounts, Credited, CreditNote, Invoice, Line } from "../model/invoice";
import { withTax } from "../tax/taxation";
import { fundingInvoiceIds, shareOf } from "./billed-periods";
import type { FeeLine } from "./fee-lines";
import { inLineOrder } from "./fee-lines";
import type { Freed } from "./funds";
import {
  addFund,
  creditFreedFunds,
  fundersFrom,
  fundFrom,
  inCreditOrder,
  replaceFunds,
  takeFunds,
} from "./funds";

/** All that goes on one document. */
export type Settlement = {
  feeLines: FeeLine[];
  usageLines: Line[];
  /** The money that corrections of usage give back. */
  freed: Freed[];
};

/** What a document adds to one period's cost, or below zero takes off it, and for which time. */
type Difference = Period & { period: BilledPeriod; lines: Line[]; cents: Fraction };

function differencesOf(feeLines: FeeLine[]): Difference[] {
  const isUnused = ({ line }: FeeLine): number => Number(line.kind === "unused_time");
  const byPeriod = Map.groupBy(
    feeLines.toSorted((a, b) => isUnused(a) - isUnused(b) || a.rank - b.rank),
    ({ period }) => period,
  );
  return [...byPeriod].flatMap(([period, own]) => {
    const lines = own.map(({ line }) => line);
    const start = Math.min(...lines.map(({ periodStart }) => periodStart));
    const end = Math.max(...lines.map(({ periodEnd }) => periodEnd));
    return period ? { period, lines, start, end, cents: sumExact(lines, grossOf) } : [];
  });
}

/**
 * Counts money that was paid elsewhere toward the periods that are charged for, in order. The last keeps whatever
 * the document's `otherCharges` do not use.
 */
function passOnPaidElsewhere(charges: Difference[], paid: Fraction, otherCharges: Fraction): void {
  let left = paid;
  for (const charge of charges) {
    const { period, lines, start, end, cents } = charge;
    const extra = charge === charges.at(-1) ? atLeastZero(left.sub(cents).sub(otherCharges)) : 0;
    const given = lesser(left, cents).add(extra);
    if (!given.gt(0) || !lines[0]) continue;
    const net = given.div(withTax(exact(1), lines[0].taxation));
    period.floorCents = net
      .div(shareOf(period, start, end))
      .add(exact(period.floorCents ?? 0))
      .toFraction();
    charge.cents = atLeastZero(cents.sub(given));
    left = left.sub(given);
  }
}

function freedFrom(freed: Freed[], id: number): Fraction {
  return sumExact(freed, ({ invoiceId, cents }) => (invoiceId === id ? cents : exact(0)));
}

/** Splits a credit over invoices: first what they owe, then what was freed from each, then the odd cents. */
function splitCredit(invoices: Invoice[], freed: Freed[], totalCents: number): Map<Invoice, number> {
  const wasFreed = ({ id }: Invoice): number => roundCents(freedFrom(freed, id));
  const parts = new Map(invoices.map((invoice) => [invoice, 0]));
  let leftCents = totalCents;
  for (const limitOf of [({ amountDueCents }: Invoice) => amountDueCents, wasFreed, creditableCents]) {
    for (const [invoice, part] of parts) {
      const cents = Math.max(
        0,
        Math.min(leftCents, Math.min(limitOf(invoice), creditableCents(invoice)) - part),
      );
      parts.set(invoice, part + cents);
      leftCents -= cents;
    }
  }
  return parts;
}

/** An invoice's part of a credit that is split, named after the `lines` that give back what the invoice funded. */
function partFor(invoice: Invoice, part: Amounts, lines: Line[]): Amounts {
  const [first] = lines;
  const { periodStart, periodEnd } = invoice.lines[0] ?? {};
  const isOneItem = lines.every(({ itemId }) => itemId === first?.itemId);
  const details = definedFields({
    periodStart,
    periodEnd,
    description: first?.description,
    ...(isOneItem && { itemId: first?.itemId, priceId: first?.priceId }),
  });
  return { ...part, lines: part.lines.map((line) => ({ ...line, ...details })) };
}

function issueCreditNotes(
  draft: Draft,
  whole: Amounts,
  parts: Map<Invoice, number>,
  reason: CreditNote["reason"],
  givenBack: { invoiceIds: number[]; line: Line }[],
): void {
  const description = whole.lines[0]?.description ?? "Credit";
  const earlier: Credited[] = [];
  for (const [invoice, cents] of parts) {
    if (cents === 0) continue;
    const own = givenBack.flatMap(({ invoiceIds, line }) => (invoiceIds.includes(invoice.id) ? line : []));
    const amounts =
      cents === whole.totalCents
        ? whole
        : partFor(invoice, portionOf(whole, earlier, cents, description), own);
    earlier.push({ ...amounts, invoiceId: invoice.id, reason });
    creditFreedFunds(draft, invoice, amounts, reason);
  }
}

/** Invoices a net charge, or issues a net credit on the invoices that funded it. */
export function settle(draft: Draft, settlement: Settlement, billingReason: BillingReason): Invoice | null {
  const { feeLines, usageLines, freed } = settlement;
  const amounts = amountsOf([...inLineOrder(feeLines), ...usageLines]);
  const differences = differencesOf(feeLines);
  const charges = differences.filter(({ cents }) => cents.gte(0));
  const credits = differences.filter(({ cents }) => cents.lt(0));
  const funding = [
    ...credits.flatMap(({ period, start }) => fundersFrom(draft, period, start)),
    ...freed.map(({ invoiceId }) => invoiceId),
  ];
  const givenBack = feeLines.flatMap(({ line, period }) =>
    period && line.kind === "unused_time" ? { invoiceIds: fundingInvoiceIds([period]), line } : [],
  );

  let paidElsewhere = exact(0);
  for (const { period, start, cents } of credits) {
    const taken = takeFunds(draft, period, start, cents.neg());
    if (period.floorCents)
      paidElsewhere = paidElsewhere.sub(cents).sub(sumExact(taken, (each) => each.cents));
    freed.push(...taken);
  }
  const otherLines = [...feeLines.flatMap(({ line, period }) => (period ? [] : line)), ...usageLines];
  passOnPaidElsewhere(charges, paidElsewhere, atLeastZero(sumExact(otherLines, grossOf)));

  // What was paid elsewhere can offset a charge, but never becomes a balance.
  const mostCents = paidElsewhere.gt(0) ? roundCents(sumExact(freed, ({ cents }) => cents)) : Infinity;
  const creditCents = Math.min(Math.max(0, -amounts.totalCents), mostCents);
  const parts = splitCredit(inCreditOrder(draft, funding), freed, creditCents);
  // An earlier credit may have taken later time's funds in place of those that time has since used up.
  const usedUp = fundingInvoiceIds(credits.map(({ period }) => period)).filter((id) => !funding.includes(id));
  const restCents = creditCents - sum([...parts.values()], (cents) => cents);
  for (const [invoice, cents] of splitCredit(inCreditOrder(draft, usedUp), [], restCents))
    parts.set(invoice, cents);
  const spare = [...parts].map(([{ id }, cents]) => ({
    invoiceId: id,
    cents: atLeastZero(freedFrom(freed, id).sub(cents)),
  }));
  for (const charge of charges) charge.cents = fundFrom(draft, spare, charge.period, charge, charge.cents);
  for (const [invoice, cents] of parts)
    if (cents > 0 && cents === creditableCents(invoice)) replaceFunds(draft, invoice, spare);

  const { reason } = billingReason;
  if (amounts.totalCents < 0) {
    issueCreditNotes(
      draft,
      reversed(amounts),
      parts,
      credits.length > 0 || reason === "change" ? "proration" : "usage",
      givenBack,
    );
    return null;
  }
  if (amounts.lines.length === 0 || (amounts.totalCents === 0 && reason === "change")) return null;
  const invoice = issueInvoice(draft, amounts, billingReason);
  for (const charge of charges) addFund(charge.period, invoice, charge, charge.cents);
  return invoice;
}
