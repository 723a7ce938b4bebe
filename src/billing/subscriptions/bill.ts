import { isFree, itemsOf } from "../catalogue/items";
import type { Period, Time } from "../core/calendar";
import { sameInterval } from "../core/calendar";
import { deepEqual } from "../core/plain";
import { shareDiscount } from "../invoicing/discount";
import type { BillingReason } from "../invoicing/invoices";
import type { BilledPeriod, PeriodDiscount } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Invoice, Line } from "../model/invoice";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { addPeriod, fundingInvoiceIds, giveDiscount, openPeriods } from "../proration/billed-periods";
import type { FeeLine } from "../proration/fee-lines";
import { billedFeeOf, prorationLine, wholeLine } from "../proration/fee-lines";
import { settle } from "../proration/settle";
import type { UsageCharge } from "../usage/charges";
import { periodOf } from "./anchor";
import { countInvoice, reductionOf, useDiscount } from "./discounts";
import { countFreePeriod, setPaidUntil } from "./paid-until";
import { billingCycle } from "./periods";
import { isOnInterval } from "./recurring-charges";

/** A fee that falls due whole, and the time that it is for. */
export type DueFee = { charge: RecurringCharge; time: Period };

/** What goes on one invoice. */
export type Bill = Omit<BillingReason, "coversUntil"> & {
  /** The coupon applies to these and to the usage. */
  due?: DueFee[];
  /** The lines of a change of terms, which already carry their discount. */
  changed?: FeeLine[];
  usage?: UsageCharge[];
};

/** The period that a due fee is billed in. An instalment that starts off its calendar has one of its own. */
function periodFor(
  subscription: Subscription,
  { charge, time }: DueFee,
  discount: PeriodDiscount | null,
): BilledPeriod | null {
  const { recurrence } = charge;
  if (!recurrence) return null;
  const shared = openPeriods(subscription, recurrence, time.start).find(
    ({ start, end }) => start === time.start && end === time.end,
  );
  if (shared) return shared;
  const period = addPeriod(subscription, recurrence, time, discount);
  if (periodOf(subscription, recurrence, time.start).start < time.start) period.closed = true;
  return period;
}

/** Records the fees as billed, shares the discount out over them and the usage, and returns the fees' lines. */
export function chargeWhole(
  draft: Draft,
  due: DueFee[],
  usage: Line[],
  discount: PeriodDiscount | null,
): FeeLine[] {
  const { subscription } = draft;
  const items = itemsOf(subscription.terms);
  const billed = due.map((each) => ({ ...each, fee: billedFeeOf(draft, each.charge, each.time) }));
  const shares = shareDiscount<{ amountCents: number }>(
    [...billed.map(({ fee }) => fee), ...usage],
    reductionOf(subscription, discount),
  );
  for (const line of usage) {
    line.discountCents = shares.get(line) ?? 0;
    useDiscount(subscription, discount, line.discountCents);
  }
  return billed.map(({ charge, time, fee }) => {
    const period = periodFor(subscription, { charge, time }, discount);
    const offCents = shares.get(fee) ?? 0;
    const cutShort = period && fee.until < period.end;
    const feeLine = cutShort
      ? prorationLine(items, period, fee, offCents, time.start)
      : wholeLine(items, charge, fee, time, period);
    if (!cutShort) feeLine.line.discountCents = offCents;
    period?.fees.push(fee);
    if (period && deepEqual(period.discount, discount))
      giveDiscount(
        subscription,
        period,
        feeLine.line.discountCents,
        (period.amountOff?.limitCents ?? 0) + offCents,
      );
    else useDiscount(subscription, discount, feeLine.line.discountCents);
    return feeLine;
  });
}

/** The end of the time that paying for these lines pays the subscription up to, or null if they start no new cycle. */
function coveredUntil(subscription: Subscription, charged: FeeLine[], isRenewal: boolean): Time | null {
  const { terms, fees, cancellation } = subscription;
  const { interval, end } = billingCycle(subscription);
  const main = charged.filter(({ period }) => period && sameInterval(period.interval, interval));
  const base = fees.find(
    (charge) => charge.itemId === terms.base.id && !charge.finished && isOnInterval(charge, interval),
  );
  // An add-on may renew for time that the plan was billed ahead for.
  const onlyAddOns =
    base &&
    isRenewal &&
    main.every(({ line }) => line.itemId !== base.itemId && line.periodEnd <= base.billedUntil);
  if (main.length === 0 || onlyAddOns) return null;
  return Math.min(end, cancellation?.at ?? Infinity);
}

/** Issues lines as one invoice, or as credit notes if they come to less than zero. */
export function issue(
  draft: Draft,
  feeLines: FeeLine[],
  usage: UsageCharge[],
  billingReason: Omit<BillingReason, "coversUntil">,
): Invoice | null {
  const { subscription } = draft;
  const charged = feeLines.filter(({ line }) => line.kind !== "unused_time");
  const coversUntil = coveredUntil(subscription, charged, billingReason.reason !== "change");
  const freed = usage.flatMap((charge) => charge.freed);
  const usageLines = usage.map(({ line }) => line);
  const funding = [
    ...fundingInvoiceIds(feeLines.flatMap(({ period }) => period ?? [])),
    ...freed.map(({ invoiceId }) => invoiceId),
  ];
  const invoice = settle(draft, { feeLines, usageLines, freed }, { ...billingReason, coversUntil });
  for (const { line, billing } of usage.filter(({ line }) => line.amountCents > line.discountCents)) {
    // A line that credits have paid for stands on the invoices that those credits came from.
    const paidBy = invoice && invoice.totalCents >= line.amountCents - line.discountCents ? [] : funding;
    billing.invoiceIds = [...new Set([...billing.invoiceIds, ...paidBy, ...(invoice ? [invoice.id] : [])])];
  }
  if (coversUntil !== null) {
    subscription.invoicedUntil = coversUntil;
    const paidByCredit = !invoice && !draft.invoices.some(({ status }) => status === "open");
    if (paidByCredit) setPaidUntil(subscription, coversUntil);
  }
  return invoice;
}

/** Bills fees, changes and usage together, with the discount of the current plan period. */
export function bill(
  draft: Draft,
  { due = [], changed = [], usage = [], ...billingReason }: Bill,
): Invoice | null {
  const { subscription } = draft;
  const { periodDiscount: discount, terms } = subscription;
  const used = usage.filter(({ line }) => line.kind === "usage");
  const feeLines = [
    ...changed,
    ...chargeWhole(
      draft,
      due,
      used.map(({ line }) => line),
      discount,
    ),
  ];
  for (const { line, billing } of used)
    Object.assign(billing, { discount, discountCents: line.discountCents });

  const allZero = [...feeLines, ...usage].every(({ line }) => line.amountCents === 0);
  if (
    allZero &&
    (billingReason.reason === "usage" || billingReason.reason === "change" || isFree(itemsOf(terms)))
  ) {
    if (due.some(({ charge }) => isOnInterval(charge, billingCycle(subscription).interval)))
      countFreePeriod(subscription);
    return null;
  }
  const invoice = issue(draft, feeLines, usage, billingReason);
  const charges = [...due.map(({ charge }) => charge), ...used.map(({ line }) => line)];
  if (charges.some(({ amountCents }) => amountCents > 0 || (invoice && billingReason.reason !== "change")))
    countInvoice(subscription);
  return invoice;
}
