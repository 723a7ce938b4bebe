// The money that stands behind billed time. A credit can return only what it takes out of these funds.

import type Fraction from "fraction.js";
import type { Period, Time } from "../core/calendar";
import { unusedShare } from "../core/calendar";
import type { Decimal } from "../core/money";
import { exact, lesser, ratio, sumExact } from "../core/money";
import { creditableCents, creditInvoice } from "../invoicing/credit-notes";
import { invoiceById } from "../invoicing/invoices";
import type { BilledPeriod, Fund } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Amounts, CreditNote, Invoice } from "../model/invoice";
import { isUnsettled } from "../model/payment";
import type { Subscription } from "../model/subscription";
import { fundingInvoiceIds } from "./billed-periods";

/** Money that a credit has freed, with the invoice that it came from. */
export type Freed = { invoiceId: number; cents: Fraction };

/** Beyond this a fund is rounded, so that a long run of changes cannot make its fraction grow without limit. */
const MAX_DENOMINATOR = 10n ** 24n;

function written(cents: Fraction): Decimal {
  return (cents.d > MAX_DENOMINATOR ? cents.round(12) : cents).toFraction();
}

/** What is left of the fund's invoice now. A forecast may have loaded no invoices. */
function standingOf({ invoices }: Draft, fund: Fund): number {
  const invoice = invoices.find(({ id }) => id === fund.invoiceId);
  return invoice ? creditableCents(invoice) : fund.standingCents;
}

/** What a fund holds for the time from `at` on. */
function remainingIn(draft: Draft, fund: Fund, at: Time): Fraction {
  return exact(fund.cents)
    .mul(unusedShare(fund, at))
    .mul(ratio(standingOf(draft, fund), fund.standingCents));
}

/** What stands behind the period's time from `at` on. */
export function fundsFrom(draft: Draft, { funds }: BilledPeriod, at: Time): Fraction {
  return sumExact(funds, (fund) => remainingIn(draft, fund, at));
}

/** What one invoice stands behind, in all periods, from `at` on. */
export function fundsOf(draft: Draft, { id }: Invoice, at: Time): Fraction {
  const own = draft.subscription.billed.flatMap(({ funds }) =>
    funds.filter(({ invoiceId }) => invoiceId === id),
  );
  return sumExact(own, (fund) => remainingIn(draft, fund, at));
}

/** The invoices that stand behind any of that time. */
export function fundersFrom(draft: Draft, { funds }: BilledPeriod, at: Time): number[] {
  return funds.filter((fund) => remainingIn(draft, fund, at).gt(0)).map(({ invoiceId }) => invoiceId);
}

/** Whether a refund, a credit note, a void or a write-off has lowered any of the period's funds. */
export function isLowered(draft: Draft, { lowered, funds }: BilledPeriod): boolean {
  return lowered === true || funds.some((fund) => standingOf(draft, fund) < fund.standingCents);
}

/** A credit for the period has been cut short, so the refunds under way that lowered its funds are now due to the customer. */
export function promiseRefunds({ refunds }: Draft, { funds }: BilledPeriod): void {
  for (const refund of refunds.filter(isUnsettled))
    if (funds.some(({ invoiceId }) => invoiceId === refund.invoiceId)) refund.promised = true;
}

/** Adds money from an invoice to a period, for the time given. */
export function addFund(
  period: BilledPeriod,
  invoice: Invoice,
  { start, end }: Period,
  cents: Fraction,
): void {
  const standingCents = creditableCents(invoice);
  if (cents.gt(0) && standingCents > 0)
    period.funds.push({ invoiceId: invoice.id, start, end, cents: written(cents), standingCents });
}

/** Funds a period's time with up to `cents` of freed money, which stays with its invoices. Returns what is still missing. */
export function fundFrom(
  draft: Draft,
  freed: Freed[],
  period: BilledPeriod,
  time: Period,
  cents: Fraction,
): Fraction {
  let missing = cents;
  for (const source of freed) {
    const moved = lesser(source.cents, missing);
    addFund(period, invoiceById(draft, source.invoiceId), time, moved);
    source.cents = source.cents.sub(moved);
    missing = missing.sub(moved);
  }
  return missing;
}

/** An invoice that is about to be credited in full can fund nothing, so other invoices' freed money takes its place. */
export function replaceFunds(draft: Draft, { id }: Invoice, freed: Freed[]): void {
  const others = freed.filter(({ invoiceId }) => invoiceId !== id);
  for (const period of draft.subscription.billed) {
    for (const fund of period.funds.filter(({ invoiceId }) => invoiceId === id)) {
      const start = Math.min(Math.max(fund.start, draft.subscription.pause?.since ?? draft.now), fund.end);
      fundFrom(draft, others, period, { start, end: fund.end }, remainingIn(draft, fund, start));
    }
  }
}

/** The order in which a credit reaches invoices: those that are still owed, and then the paid, the newest first. */
export function inCreditOrder({ invoices }: Draft, invoiceIds: number[]): Invoice[] {
  const isOwed = ({ amountDueCents }: Invoice): number => Number(amountDueCents > 0);
  return invoices
    .filter(({ id }) => invoiceIds.includes(id))
    .sort((a, b) => isOwed(b) - isOwed(a) || b.id - a.id);
}

/** Takes up to `cents` out of the period's funds for the time from `at` on. */
export function takeFunds(draft: Draft, period: BilledPeriod, at: Time, cents: Fraction): Freed[] {
  if (isLowered(draft, period)) period.lowered = true;
  const freed: Freed[] = [];
  let wanted = cents;
  for (const { id } of inCreditOrder(draft, fundingInvoiceIds([period]))) {
    for (const fund of period.funds.filter(({ invoiceId }) => invoiceId === id)) {
      const held = remainingIn(draft, fund, at);
      const taken = lesser(wanted, held);
      if (!taken.gt(0)) continue;
      wanted = wanted.sub(taken);
      freed.push({ invoiceId: id, cents: taken });
      Object.assign(fund, {
        start: Math.max(at, fund.start),
        cents: written(held.sub(taken)),
        standingCents: standingOf(draft, fund),
      });
    }
  }
  period.funds = period.funds.filter((fund) => fund.cents !== "0");
  return freed;
}

/** Lowers to nothing the funds that came from these invoices. */
export function dropFunds({ billed }: Subscription, isDropped: (invoiceId: number) => boolean): void {
  for (const period of billed.filter(({ funds }) => funds.some(({ invoiceId }) => isDropped(invoiceId)))) {
    period.funds = period.funds.filter(({ invoiceId }) => !isDropped(invoiceId));
    period.lowered = true;
  }
}

/**
 * Issues a credit note for money that has already been taken out of the invoice's funds. Its other funds must not
 * fall as well, so they are restated against what is then left of it.
 */
export function creditFreedFunds(
  draft: Draft,
  invoice: Invoice,
  amounts: Amounts,
  reason: CreditNote["reason"],
): void {
  const before = creditableCents(invoice);
  const after = before - amounts.totalCents;
  for (const period of draft.subscription.billed) {
    period.funds = period.funds.flatMap((fund) => {
      if (fund.invoiceId !== invoice.id) return fund;
      if (before < fund.standingCents) period.lowered = true;
      const cents = written(exact(fund.cents).mul(ratio(before, fund.standingCents)));
      return after === 0 ? [] : { ...fund, cents, standingCents: after };
    });
  }
  creditInvoice(draft, invoice, amounts, reason);
}
