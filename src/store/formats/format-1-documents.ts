// Works out, from invoices stored in format 1, what that format did not record.

import type Fraction from "fraction.js";
import type { Period } from "../../billing/core/calendar";
import { DAY, unusedShare } from "../../billing/core/calendar";
import { atLeastZero, exact, sum, sumExact } from "../../billing/core/money";
import type { BilledPeriod } from "../../billing/model/billed-period";
import type { Dunning, Invoice } from "../../billing/model/invoice";
import { DEFAULT_SETTINGS } from "../../billing/model/settings";
import type { SubscriptionState } from "../../billing/model/state";
import type { Terms } from "../../billing/model/subscription";
import type { Taxation } from "../../billing/model/tax";
import type { UsageBilling, UsageTotal } from "../../billing/model/usage";
import { shareOf } from "../../billing/proration/billed-periods";
import { withTax } from "../../billing/tax/taxation";
import { NO_USAGE } from "../../billing/usage/tally";
import type { usageTotals } from "../schema/usage";
import type { Row } from "../sql/statements";
/** Billed time, with the invoices that paid for it, newest first. */
export type OldSpan = Period & {
  netCents: number;
  taxation: Taxation;
  invoiceIds: number[];
  external?: true;
};

/** Lines and taxes were each rounded, so a span may be this much more than its invoices account for. */
export const ROUNDING_CENTS = 3;

/** The share of an invoice that can be for the span's time. It errs on the high side. */
function shareFor({ issuedAt, lines }: Invoice, period: Period, span: Period): Fraction {
  // A pause moved the span and not the invoice, but left the length of the time that its lines billed.
  const lengths = lines
    .filter(({ amountCents }) => amountCents > 0)
    .map(({ periodStart, periodEnd }) => periodEnd - periodStart)
    .filter((length) => length >= span.end - span.start);
  const billedFrom = Math.max(issuedAt, period.start, span.end - Math.min(...lengths));
  return lengths.length === 0 ? exact(1) : unusedShare({ start: billedFrom, end: span.end }, span.start);
}

/**
 * Makes a function that turns a span into funds of its period. Format 1 did not say how much came from which invoice,
 * so each gives what it holds for that time, the newest first. What none holds was never paid, or has gone back.
 */
export function spanFunder({
  invoices,
  credited,
}: Pick<SubscriptionState, "invoices" | "credited">): (period: BilledPeriod, span: OldSpan) => void {
  return (period, span) => {
    const gross = withTax(exact(span.netCents), span.taxation);
    const time = { start: Math.min(span.start, period.end - 1000), end: period.end };
    const payers = span.invoiceIds
      .flatMap((id) => invoices.find((invoice) => invoice.id === id) ?? [])
      .sort((a, b) => b.id - a.id);
    let left = gross;
    for (const invoice of payers) {
      const returned = credited.filter(
        ({ invoiceId, reason }) => invoiceId === invoice.id && (reason === "proration" || reason === "usage"),
      );
      const standingCents = invoice.totalCents - sum(returned, ({ totalCents }) => totalCents);
      const given = sumExact(
        period.funds.filter(({ invoiceId }) => invoiceId === invoice.id),
        (fund) => unusedShare(fund, span.start).mul(exact(fund.cents)),
      );
      const room = atLeastZero(shareFor(invoice, period, span).mul(standingCents).sub(given));
      const slack = invoice === payers.at(-1) && !span.external ? ROUNDING_CENTS : 0;
      const cents = left.lte(room.add(slack)) ? left : room;
      if (standingCents === 0 || !cents.gt(0)) continue;
      period.funds.push({ invoiceId: invoice.id, ...time, cents: cents.toFraction(), standingCents });
      left = left.sub(cents);
    }
    if (!left.gt(0)) return;
    if (!span.external) period.lowered = true;
    else
      period.floorCents = left
        .div(gross)
        .mul(span.netCents)
        .div(shareOf(period, time.start, time.end))
        .add(exact(period.floorCents ?? 0))
        .toFraction();
  };
}

/** The invoice with the item of each line that names an add-on, so that a write-off can tell what it was for. */
export function invoiceFromFormat1(stored: Invoice, { base, addOns }: Terms): Invoice {
  if (!stored.dunning) return stored;
  const invoice = { ...stored, dunning: dunningFromFormat1(stored.dunning) };
  if (invoice.lines.some(({ kind }) => kind)) return invoice;
  const lines = invoice.lines.map((line) => {
    const name = line.description
      .replace(/^(Remaining time on )?(\d+ × )?/, "")
      .replace(/ \((one-time|instalment \d+ of \d+)\)$/, "");
    return { ...line, itemId: [base, ...addOns].find((item) => item.name === name)?.id };
  });
  return { ...invoice, lines };
}

/** The invoices that billed usage in format 1, and by their ids the coupon that the terms had then. */
export type OldBills = { invoices: Invoice[]; coupons: Map<number, Terms["coupon"]> };

/** The tax and discount that a total was billed with, as its invoice and the coupon of that time show them. */
function billingOf(
  { meter, start, billedCents, invoiceId }: Row<typeof usageTotals>,
  { invoices, coupons }: OldBills,
): UsageBilling | null {
  const invoice = invoices.find(({ id }) => id === invoiceId);
  const line = invoice?.lines.find(
    ({ periodStart, description }) => periodStart === start && description.startsWith(`${meter}: `),
  );
  const coupon = invoice && coupons.get(invoice.id);
  // An invoice of nothing does not show whether a coupon had run out, so late usage is billed as if for the first time.
  if (!invoice || !line || (invoice.subtotalCents === 0 && coupon && coupon.periods !== null)) {
    return billedCents === 0
      ? null
      : { taxation: { rates: [], included: false }, discount: null, discountCents: 0, invoiceIds: [] };
  }
  const { taxation, discountCents } = line;
  const billing = { taxation, discount: null, discountCents, invoiceIds: [invoice.id] };
  if (!coupon || (invoice.discountCents === 0 && invoice.subtotalCents !== 0)) return billing;
  if ("percent" in coupon.discount) return { ...billing, discount: { percent: coupon.discount.percent } };
  // What the invoice left of the amount goes to its last line alone, so that it is given only once.
  const hasSpare = line === invoice.lines.at(-1) && invoice.discountCents >= invoice.subtotalCents;
  const spareCents = hasSpare ? Math.max(0, coupon.discount.cents - invoice.discountCents) : 0;
  return { ...billing, mostOffCents: discountCents + spareCents };
}

/** What a usage total of format 1 lacks. It was a line of its own, with one allowance that no other window shared. */
export function totalFromFormat1(
  row: Row<typeof usageTotals>,
  bills: OldBills,
): Pick<UsageTotal, "cycle" | "line" | "pools" | "carries" | "opening" | "billing"> {
  const { start, allowance, billedEvents } = row;
  return {
    cycle: null,
    line: start,
    pools: [{ id: -start, units: allowance, interval: null, period: null }],
    carries: [],
    opening: NO_USAGE,
    billing: billedEvents < 0 ? null : billingOf(row, bills),
  };
}

/** Format 1 did not count tries, so they are worked out from the default schedule. Only a decline was ever emailed. */
function dunningFromFormat1(dunning: Dunning): Dunning {
  if (dunning.tries !== undefined) return dunning;
  const { overdue, overdueAt, triedAt, triedMethodId, disputed } = dunning;
  if (triedMethodId === null) return { ...dunning, tries: 0 };
  const retries = DEFAULT_SETTINGS.retryDays.filter(
    (days) => overdue && overdueAt + days * DAY <= (triedAt ?? 0),
  );
  return { ...dunning, tries: 1 + retries.length, asked: overdue && !disputed };
}
