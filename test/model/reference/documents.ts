// Invoices, and Credit for unused time: lines become an invoice, credit notes or nothing, and the funds follow.

import { type Span, shareOf } from "./calendar";
import { collect } from "./collection";
import { issueNetCredit, leftOf } from "./credit-notes";
import { divide, excess, isLess, isPositive, max, min, negate, round, sum } from "./fraction";
import {
  addFunds,
  inCreditOrder,
  invoiced,
  paidElsewhere,
  passFundsOn,
  takeFunds,
  useUpFunds,
  withMoney,
  worthOf,
} from "./funds";
import { isFree } from "./prices";
import type { DraftLine, Fund, Invoice, MeterLine, Period, Subscription } from "./state";
import { discounted, exactCost, totalsOf, withoutTaxOnTop } from "./tax";

/** Bills lines that take effect at `at`. Returns the invoice, if they make one. */
export function bill(
  s: Subscription,
  drafts: DraftLine[],
  at: number,
  cause: Invoice["cause"],
): Invoice | null {
  const lines = drafts.toSorted(lineOrder);
  const totals = totalsOf(lines);
  const invoice = needsInvoice(s, lines, totals.totalCents, cause) ? writeInvoice(s, lines, cause) : null;

  const periodsOf = (some: DraftLine[]) =>
    [...new Set(some.flatMap((line) => line.period ?? []))].map((period) => ({
      period,
      lines: lines.filter((line) => line.period === period),
    }));
  const periods = periodsOf(lines);
  for (const { period, lines } of periods) useUpFunds(period, Math.min(at, spanOf(lines).start));

  const funders = [
    ...periods.flatMap(({ period }) => period.funds),
    ...lines.flatMap((line) => line.frees ?? []),
  ];
  noteWhatBilledUsage(lines, totals.totalCents, invoice, withMoney(funders));

  // Time that was paid for elsewhere can offset a charge, but never becomes a balance.
  const exceedsFunds = periods.some(
    ({ period, lines }) =>
      period.elsewhereCents !== null && isLess(worthOf(invoiced(period.funds)), negate(exactCost(lines))),
  );
  const freed = inCreditOrder([
    ...periods.flatMap(({ period, lines }) => freeFunds(period, lines)),
    ...lines.flatMap((line) => line.frees ?? []),
  ]);
  const mostCredit = exceedsFunds ? round(worthOf(invoiced(freed))) : Infinity;
  if (totals.totalCents < 0) {
    const credited = periods.filter(({ lines }) => isLess(exactCost(lines), 0));
    const usedUp = withMoney(credited.flatMap(({ period }) => period.usedUp));
    issueNetCredit(s, Math.min(-totals.totalCents, mostCredit), freed, usedUp, totals);
  }

  // Freed funds go to the periods that are charged for, in the order of their fee lines.
  const charged = periodsOf(lines.filter((line) => line.kind !== "unused_time"));
  // What was paid elsewhere, and is more than the new periods cost, offsets the lines that are in no period.
  const spare = excess(
    worthOf(paidElsewhere(freed)),
    sum(charged.map(({ lines }) => max(0, exactCost(lines)))),
  );
  takeFunds(paidElsewhere(freed), min(spare, max(0, exactCost(lines.filter((line) => !line.period)))));
  for (const { period, lines } of charged) {
    fund(period, lines, freed, invoice, period === charged.at(-1)?.period);
  }

  if (totals.totalCents < 0) replaceEmptiedInvoices(s, freed, at);
  if (invoice) collect(s, invoice);
  return invoice;
}

/** Unused time; fees; usage and corrections, by their start, then by meter, then as they began. */
function lineOrder(a: DraftLine, b: DraftLine): number {
  const group = (line: DraftLine) => (line.kind === "unused_time" ? 0 : line.meterLine ? 2 : 1);
  if (group(a) !== group(b)) return group(a) - group(b);
  if (a.meterLine && b.meterLine) return meterLineOrder(a.meterLine, b.meterLine);
  return a.itemId - b.itemId || (a.position ?? 0) - (b.position ?? 0);
}

export function meterLineOrder(a: MeterLine, b: MeterLine): number {
  const [first, second] = [a.price.meter, b.price.meter];
  return a.start - b.start || Number(first > second) - Number(first < second) || a.order - b.order;
}

function needsInvoice(s: Subscription, lines: DraftLine[], totalCents: number, cause: Invoice["cause"]) {
  if (totalCents !== 0) return totalCents > 0;
  if (cause === "change" || lines.length === 0) return false;
  if (lines.some((line) => line.amountCents !== 0)) return true;
  return s.endedAt === null && !s.items.every((item) => item.product.components.every(isFree));
}

function writeInvoice(s: Subscription, lines: DraftLine[], cause: Invoice["cause"]): Invoice {
  const { taxes, totalCents } = totalsOf(lines);
  const invoice: Invoice = {
    number: s.invoices.length,
    cause,
    issuedAt: s.now,
    lines,
    taxes,
    totalCents,
    dueCents: totalCents,
    status: "open",
    fromBalanceCents: 0,
    onCardCents: 0,
    creditedCents: 0,
    taxesReturned: new Map(),
    collection: null,
    planChange: null,
  };
  s.invoices.push(invoice);
  return invoice;
}

/** Late usage: where credit has paid for a line, the invoices behind that credit count as having billed it too. */
function noteWhatBilledUsage(
  lines: DraftLine[],
  totalCents: number,
  invoice: Invoice | null,
  funders: Fund[],
): void {
  for (const line of lines) {
    const invoices = line.meterLine?.billed?.invoices;
    if (!invoices || line.amountCents <= 0) continue;
    if (invoice) invoices.add(invoice);
    if (discounted(line) === 0 || totalCents >= discounted(line)) continue;
    for (const fund of funders) if (fund.invoice) invoices.add(fund.invoice);
  }
}

/** If a credit leaves nothing of an invoice, the freed funds that were neither credited nor moved take its place. */
function replaceEmptiedInvoices(s: Subscription, freed: Fund[], at: number): void {
  const spare = freed.filter(({ invoice }) => invoice !== null && leftOf(invoice) > 0);
  for (const invoice of new Set(freed.map((fund) => fund.invoice))) {
    if (invoice && leftOf(invoice) === 0) passFundsOn(s, invoice, spare, at);
  }
}

/** The time that lines cover. */
function spanOf(lines: DraftLine[]): Span {
  return {
    start: Math.min(...lines.map((line) => line.start)),
    end: Math.max(...lines.map((line) => line.end)),
  };
}

/** Lines that come to less than zero take their amount out of the period's funds. */
function freeFunds(period: Period, lines: DraftLine[]): Fund[] {
  const cost = exactCost(lines);
  if (!isLess(cost, 0)) return [];
  const taken = takeFunds(inCreditOrder(withMoney(invoiced(period.funds))), negate(cost));
  if (period.elsewhereCents === null || !lines.some((line) => line.reachesElsewhere)) return taken;

  // What the lines give back beyond the funds that they take was paid elsewhere.
  const beyond = excess(negate(cost), worthOf(taken));
  takeFunds(paidElsewhere(period.funds), beyond);
  return [...taken, { invoice: null, cents: beyond }];
}

/**
 * Freed funds go to a new charge first, and stay with the invoices that they came from. What was paid elsewhere comes
 * before them, and the last new period keeps whatever is left of that. The new invoice funds the rest.
 */
function fund(
  period: Period,
  lines: DraftLine[],
  freed: Fund[],
  invoice: Invoice | null,
  isLast: boolean,
): void {
  const cost = max(0, exactCost(lines));
  const elsewhere = takeFunds(paidElsewhere(freed), isLast ? worthOf(paidElsewhere(freed)) : cost);
  const moved = takeFunds(invoiced(freed), excess(cost, worthOf(elsewhere)));
  const own = invoice ? [{ invoice, cents: excess(cost, worthOf([...elsewhere, ...moved])) }] : [];
  const span = spanOf(lines);
  addFunds(period, [...elsewhere, ...moved, ...own], span);

  // What was paid elsewhere then counts, without tax, as paid elsewhere for this period.
  if (lines[0] && isPositive(worthOf(elsewhere))) {
    const { tax } = lines[0];
    const whole = divide(withoutTaxOnTop(worthOf(elsewhere), tax), shareOf(period, span.start, span.end));
    period.elsewhereCents = whole;
  }
}
