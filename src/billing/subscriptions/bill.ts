import { isFree, itemsOf } from "../catalogue/items";
import { sum } from "../core/money";
import { invoiceOrCredit } from "../invoicing/credit-notes";
import { applyDiscount, discountLeft } from "../invoicing/discount";
import type { BillingReason } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice, Line } from "../model/invoice";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { billUsage, type UsageCharge } from "../usage/meters";
import { nextDiscount } from "./coupons";
import { countFreePeriod, setPaidUntil } from "./paid-until";
import { currentPeriod } from "./periods";
import { billedPeriodOf, NO_UNUSED_TIME, type UnusedTime } from "./proration";
import { isMainCharge, shareInterval } from "./recurring-charges";

/** An invoice line, and the recurring charge that it bills. */
export type ChargeLine = { charge: RecurringCharge; line: Line };

/** What goes on one invoice. */
export type Bill = Omit<BillingReason, "coversUntil"> & {
  /** Charges for whole periods, which the coupon applies to. */
  fees?: ChargeLine[];
  /** Prorated charges from a change of terms, which already carry their discount. */
  prorated?: ChargeLine[];
  unused?: UnusedTime;
  /** Whether closed usage is billed too. */
  usage?: boolean;
};

/** Applies the coupon. An invoice that opens or closes a billing period uses one period of it up. */
function useCoupon({ subscription }: Draft, { reason, fees = [] }: Bill, usage: UsageCharge[]): void {
  const lines = [...fees, ...usage].map(({ line }) => line);
  // Late usage after the end adds to a period whose earlier invoices have had their share.
  const billedBefore = sum(usage, ({ line, total }) => total.billedCents - line.amountCents);
  const discount = discountLeft(nextDiscount(subscription), reason === "usage" ? billedBefore : 0);
  applyDiscount(lines, discount);
  for (const { charge } of reason === "advance" ? [] : fees) {
    const others = [...fees.filter((other) => !shareInterval(other.charge, charge)), ...usage];
    charge.discount = discountLeft(
      discount,
      sum(others, ({ line }) => line.discountCents),
    );
  }
  if (subscription.terms.coupon && lines.length > 0 && reason !== "usage") subscription.couponPeriods += 1;
}

/** Whether it only renews add-ons for time that the base item was billed ahead for, and so is no new cycle. */
function onlyRenewsAddOns({ terms, fees: all }: Subscription, { fees = [], prorated = [] }: Bill): boolean {
  const base = all.find(
    (charge) => charge.itemId === terms.base.id && !charge.finished && isMainCharge(charge, terms),
  );
  if (!base || prorated.length > 0) return false;
  return fees.every(({ charge }) => charge.itemId !== base.itemId && charge.billedUntil <= base.billedUntil);
}

/** Turns charges and credits into one invoice, or into credit notes if the credits are greater. */
export function bill(draft: Draft, content: Bill): Invoice | null {
  const { subscription } = draft;
  const { reason, boundary, fees = [], prorated = [], unused = NO_UNUSED_TIME } = content;
  const usage = content.usage ? billUsage(draft) : [];
  const charged = [...prorated, ...fees];
  const lines = [...unused.lines, ...[...charged, ...usage].map(({ line }) => line)];
  const allZero = lines.every(({ amountCents }) => amountCents === 0);
  if (allZero && (reason === "usage" || isFree(itemsOf(subscription.terms)))) {
    if (fees.some(({ charge }) => isMainCharge(charge, subscription.terms))) countFreePeriod(subscription);
    return null;
  }

  useCoupon(draft, content, usage);
  const coversPeriod =
    charged.some(({ charge }) => isMainCharge(charge, subscription.terms)) &&
    !onlyRenewsAddOns(subscription, content);
  const coversUntil = coversPeriod ? currentPeriod(subscription).end : null;
  const corrected = usage.flatMap(({ line, total }) =>
    line.amountCents < 0 && total.invoiceId ? [total.invoiceId] : [],
  );
  const creditedIds = [...new Set([...unused.invoiceIds, ...corrected])];
  const invoice = invoiceOrCredit(draft, lines, { reason, boundary, coversUntil }, creditedIds);

  const invoiceIds = invoice ? [invoice.id, ...creditedIds] : creditedIds;
  for (const { charge, line } of charged) {
    if (line.periodEnd > line.periodStart)
      charge.spans.push(billedPeriodOf(line, invoiceIds, unused.external));
  }
  for (const { total } of usage) total.invoiceId ??= invoice?.id ?? null;
  if (coversUntil !== null) {
    subscription.invoicedUntil = coversUntil;
    const paidByCredit = !invoice && !draft.invoices.some(({ status }) => status === "open");
    if (paidByCredit) setPaidUntil(subscription, coversUntil);
  }
  return invoice;
}
