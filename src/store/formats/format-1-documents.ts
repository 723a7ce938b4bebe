// Works out, from invoices stored in format 1, what that format did not record.

import type Fraction from "fraction.js";
import type { Period } from "../../billing/core/calendar";
import { DAY, unusedShare } from "../../billing/core/calendar";
import { atLeastZero, exact, lesser, ratio, roundCents, sum } from "../../billing/core/money";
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

/**
 * Makes a function that turns a span into funds of its period. Format 1 did not say how much came from which invoice,
 * so each gives what it can for that time, and the oldest gives the rest.
 */
export function spanFunder({
  invoices,
  credited,
}: Pick<SubscriptionState, "invoices" | "credited">): (period: BilledPeriod, span: OldSpan) => void {
  const given = new Map<number, Fraction>();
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
      const billedFrom = Math.min(span.start, Math.max(invoice.issuedAt, period.start));
      const room = unusedShare({ start: billedFrom, end: span.end }, span.start)
        .mul(standingCents)
        .sub(given.get(invoice.id) ?? 0);
      const cents = invoice === payers.at(-1) && !span.external ? left : lesser(left, atLeastZero(room));
      if (standingCents === 0 || !cents.gt(0)) continue;
      period.funds.push({ invoiceId: invoice.id, ...time, cents: cents.toFraction(), standingCents });
      given.set(invoice.id, cents.add(given.get(invoice.id) ?? 0));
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

/** The tax and discount that a total was billed with, as its invoice shows them. */
function billingOf(
  { meter, start, billedCents }: Row<typeof usageTotals>,
  invoice: Invoice | undefined,
): UsageBilling | null {
  const line = invoice?.lines.find(
    ({ periodStart, description }) => periodStart === start && description.startsWith(`${meter}: `),
  );
  // An invoice of nothing does not show its discount, so late usage is billed as if for the first time.
  if (!invoice || !line || invoice.subtotalCents === 0) {
    return billedCents === 0
      ? null
      : { taxation: { rates: [], included: false }, discount: null, discountCents: 0, invoiceIds: [] };
  }
  // The coupon is not on the invoice. If every charge was discounted in one proportion, it was a percentage.
  const charges = invoice.lines.filter(({ amountCents }) => amountCents > 0);
  const off = ratio(
    invoice.discountCents,
    Math.max(
      1,
      sum(charges, ({ amountCents }) => amountCents),
    ),
  );
  const even = charges.every(({ amountCents, discountCents }) =>
    off.mul(amountCents).sub(discountCents).abs().lte(1),
  );
  const percent = [0, 1, 2]
    .map((decimals) => off.mul(100).round(decimals))
    .find(
      (candidate) =>
        roundCents(candidate.div(100).mul(sum(charges, ({ amountCents }) => amountCents))) ===
        invoice.discountCents,
    );
  const discount = invoice.discountCents > 0 && even && percent ? { percent: percent.toString() } : null;
  return { taxation: line.taxation, discount, discountCents: line.discountCents, invoiceIds: [invoice.id] };
}

/** What a usage total of format 1 lacks. It was a line of its own, with one allowance that no other window shared. */
export function totalFromFormat1(
  row: Row<typeof usageTotals>,
  invoices: Invoice[],
): Pick<UsageTotal, "cycle" | "line" | "pools" | "carries" | "opening" | "billing"> {
  const { start, allowance, billedEvents, invoiceId } = row;
  return {
    cycle: null,
    line: start,
    pools: [{ id: -start, units: allowance, interval: null, period: null }],
    carries: [],
    opening: NO_USAGE,
    billing:
      billedEvents < 0
        ? null
        : billingOf(
            row,
            invoices.find(({ id }) => id === invoiceId),
          ),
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
