// Credit for unused time: which invoices stand behind each period.

import { type Span, shareOf } from "./calendar";
import { type Exact, type Fraction, isPositive, min, multiply, round, subtract, sum, ZERO } from "./fraction";
import type { Fund, Invoice, Period, Subscription } from "./state";

export function isOwed(invoice: Invoice): boolean {
  return invoice.status === "open" || invoice.status === "uncollectible";
}

/** Invoices that are still owed, then those that are paid, the newest first in each group. Then time paid for elsewhere. */
export function creditOrder(a: Invoice | null, b: Invoice | null): number {
  const group = (invoice: Invoice | null) => (invoice === null ? 2 : isOwed(invoice) ? 0 : 1);
  return group(a) - group(b) || (b?.number ?? 0) - (a?.number ?? 0);
}

export function inCreditOrder(funds: Fund[]): Fund[] {
  return funds.toSorted((a, b) => creditOrder(a.invoice, b.invoice));
}

export function worthOf(funds: Fund[]): Fraction {
  return sum(funds.map((fund) => fund.cents));
}

export function paidElsewhere(funds: Fund[]): Fund[] {
  return funds.filter((fund) => fund.invoice === null);
}

export function invoiced(funds: Fund[]): Fund[] {
  return funds.filter((fund) => fund.invoice !== null);
}

/** Funds are used up evenly. This leaves those for the time from `at`. */
export function useUpFunds(period: Period, at: number): void {
  period.usedUp = [...period.usedUp, ...period.funds.filter((fund) => fund.end <= at)];
  period.funds = period.funds.filter((fund) => fund.end > at);
  for (const fund of period.funds.filter(({ start }) => start < at)) {
    fund.cents = multiply(fund.cents, shareOf(fund, at, fund.end));
    fund.start = at;
  }
}

/** An invoice's unused time: what its funds hold from `at` on, rounded. */
export function unusedTimeOf(s: Subscription, invoice: Invoice, at: number): number {
  const funds = s.periods
    .filter(({ setAside }) => !setAside)
    .flatMap((period) => period.funds)
    .filter((fund) => fund.invoice === invoice && fund.end > at);
  return round(
    sum(funds.map((fund) => multiply(fund.cents, shareOf(fund, Math.max(at, fund.start), fund.end)))),
  );
}

/** What an invoice still funds from `at` on passes to the invoices of `spare` funds, in their order and as far as they go. */
export function passFundsOn(s: Subscription, from: Invoice, spare: Fund[], at: number): void {
  for (const period of s.periods.filter(({ setAside }) => !setAside)) {
    useUpFunds(period, at);
    for (const fund of period.funds.filter(({ invoice }) => invoice === from)) {
      addFunds(period, takeFunds(spare, fund.cents), fund);
      // Any remainder is gone, which does not count as lowering.
      fund.cents = ZERO;
    }
  }
}

export function addFunds(period: Period, funds: Fund[], { start, end }: Span): void {
  period.funds.push(...withMoney(funds).map(({ invoice, cents }) => ({ invoice, cents, start, end })));
}

export function withMoney(funds: Fund[]): Fund[] {
  return funds.filter((fund) => isPositive(fund.cents));
}

/** Takes up to an amount out of funds, in the order given, and returns what it took. */
export function takeFunds(funds: Fund[], cents: Exact): Fund[] {
  let wanted = cents;
  return funds.map((fund) => {
    const taken = min(fund.cents, wanted);
    fund.cents = subtract(fund.cents, taken);
    wanted = subtract(wanted, taken);
    return { invoice: fund.invoice, cents: taken };
  });
}

/** Lowers all of an invoice's funds to a share of what they were. */
export function lowerFunds(s: Subscription, invoice: Invoice, share: Exact): void {
  for (const period of s.periods) {
    for (const fund of period.funds) {
      if (fund.invoice !== invoice || !isPositive(fund.cents)) continue;
      fund.cents = multiply(fund.cents, share);
      period.lowered = true;
    }
    for (const fund of period.usedUp) if (fund.invoice === invoice) fund.cents = multiply(fund.cents, share);
  }
}

/** Takes funds away altogether, so that their invoices have no part in a later credit. */
export function withdrawFunds(period: Period, which: (fund: Fund) => boolean): void {
  if (isPositive(worthOf(period.funds.filter(which)))) period.lowered = true;
  period.funds = period.funds.filter((fund) => !which(fund));
  period.usedUp = period.usedUp.filter((fund) => !which(fund));
}
