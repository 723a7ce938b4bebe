import { itemsOf, usageComponentsOf } from "../catalogue/items";
import { periodAt } from "../core/calendar";
import { wrongState } from "../core/refusal";
import { hasNewPayment, requireNoPayment, voidInvoice } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { chargeNow } from "../payments/payments";
import { syncMeters } from "../usage/meters";
import { setAnchor } from "./anchor";
import { bill } from "./bill";
import { realignScheduledChanges } from "./changes/plan-change";
import { setRenewal } from "./changes/reschedule";
import { capPaidUntil } from "./paid-until";
import { currentPeriod } from "./periods";
import { chargeLine } from "./proration";
import { billsAgain, isMainCharge } from "./recurring-charges";
import { billFirstPeriod } from "./start";
import { markReactivated, requireChangeable } from "./status";

/** Every period that is billed ahead keeps its invoice in the subscription's working set. */
const MAX_PERIODS_AHEAD = 60;

function isFinished({ fees, terms }: Subscription): boolean {
  return !fees.some(billsAgain) && itemsOf(terms).flatMap(usageComponentsOf).length === 0;
}

function revive(draft: Draft): void {
  const { subscription } = draft;
  const { purchase, endReason, paidUntil, terms } = subscription;
  if (purchase?.completedAt === null) {
    wrongState("purchase_unpaid", "The purchase was never paid, so there is nothing to bring back");
  }
  // A declined signup gave its coupon's redemption back.
  if (terms.coupon && endReason === "declined" && paidUntil === null) {
    draft.effects.redemptions.push({ couponId: terms.coupon.id, count: 1 });
  }
  markReactivated(subscription);
  subscription.meters = [];
}

/**
 * Reactivates an ended subscription and charges nothing. If its paid time is over, the run bills the current
 * period.
 */
export function reactivate(draft: Draft): void {
  const { subscription, now } = draft;
  if (isFinished(subscription)) wrongState("subscription_completed", "The subscription is complete");
  const covered = [subscription.paidUntil, subscription.invoicedUntil].filter((time) => time !== null);
  revive(draft);
  setRenewal(draft, covered.length > 0 ? Math.max(...covered) : Math.min(subscription.anchor, now));
  syncMeters(draft, now);
}

/** Brings an ended subscription back with a full period from now. As for a new one, access waits for the payment. */
function restartWithNewPeriod(draft: Draft): void {
  const { subscription, now } = draft;
  const { endedAt, endReason, cancellation, anchor, paidUntil, invoicedUntil } = subscription;
  for (const { id } of draft.invoices) {
    if (!hasNewPayment(draft, id)) requireNoPayment(draft, id);
  }
  revive(draft);
  subscription.revivedFrom = { endedAt, endReason, cancellation, anchor, paidUntil, invoicedUntil };
  setAnchor(subscription, now);
  capPaidUntil(subscription, now);
  subscription.blockedMethodId = null;
  for (const charge of subscription.fees.filter(({ finished }) => !finished)) {
    Object.assign(charge, { period: { start: now, end: now }, billedUntil: now, spans: [] });
  }
  billFirstPeriod(draft);
  realignScheduledChanges(draft);
}

/** Whether the charge renews with the base item. A cancelled add-on does not, nor one that is a period behind it. */
function renewsWithBase(subscription: Subscription, { itemId, billedUntil }: RecurringCharge): boolean {
  if (itemId === subscription.terms.base.id) return true;
  const leaving = subscription.addOnCancellations.some((cancellation) => cancellation.itemId === itemId);
  return !leaving && billedUntil === currentPeriod(subscription).end;
}

/** Bills the next period's fees today. The running period, or trial, goes on to its end. */
function billAhead(draft: Draft): void {
  const { subscription } = draft;
  const { anchor, terms } = subscription;
  requireChangeable(subscription);
  if (subscription.scheduledChange) {
    wrongState(
      "change_scheduled",
      "A change is scheduled for the next period; withdraw it or wait for the renewal",
    );
  }
  if (subscription.fees.some(({ spans }) => spans.length > MAX_PERIODS_AHEAD)) {
    wrongState("too_many_periods_ahead", `At most ${MAX_PERIODS_AHEAD} periods can be billed ahead`);
  }
  const fees = subscription.fees
    .filter((charge) => renewsWithBase(subscription, charge))
    .flatMap((charge) => {
      if (!charge.recurrence || !billsAgain(charge) || !isMainCharge(charge, terms)) return [];
      const period = {
        start: charge.billedUntil,
        end: periodAt(anchor, charge.recurrence, charge.billedUntil).end,
      };
      charge.billedUntil = period.end;
      charge.timesBilled += 1;
      return [{ charge, line: chargeLine(draft, charge, period) }];
    });
  if (fees.length === 0)
    wrongState("no_recurring_charge", "The subscription has no recurring fee to bill ahead");
  bill(draft, { reason: "advance", fees });
  realignScheduledChanges(draft);
}

/** Takes back a renewal that was asked for early and declined. Any other invoice, and one that is due by now, is left alone. */
export function undoAdvance(draft: Draft, invoice: Invoice): void {
  const { subscription } = draft;
  const from = invoice.lines[0]?.periodStart ?? 0;
  const untouched = invoice.coversUntil === currentPeriod(subscription).end && invoice.creditedCents === 0;
  if (invoice.reason !== "advance" || invoice.paidAt !== null || !untouched || from <= draft.now) return;
  for (const charge of subscription.fees) {
    const kept = charge.spans.filter(({ start }) => start < from);
    if (kept.length === charge.spans.length) continue;
    Object.assign(charge, { spans: kept, billedUntil: from, timesBilled: charge.timesBilled - 1 });
  }
  const invoicedHere = subscription.fees.some(({ spans }) => spans.some(({ invoiceIds }) => invoiceIds[0]));
  subscription.invoicedUntil = invoicedHere ? from : null;
  subscription.couponPeriods = Math.max(0, subscription.couponPeriods - 1);
  voidInvoice(draft, invoice);
  realignScheduledChanges(draft);
}

/** The invoice for a period that is in dunning, or that this decision has just issued while catching up. */
function invoiceBeingCollected({ subscription, invoices, firstId }: Draft): Invoice | undefined {
  if (subscription.status === "ended") return undefined;
  return (
    invoices.find(({ id, coversUntil }) => id >= firstId && coversUntil !== null) ??
    invoices.find(({ dunning, coversUntil }) => dunning && (dunning.overdue || coversUntil !== null))
  );
}

function billNextCycle(draft: Draft): Invoice | undefined {
  const known = draft.invoices.length;
  if (isFinished(draft.subscription)) return undefined;
  if (draft.subscription.status === "ended") restartWithNewPeriod(draft);
  else billAhead(draft);
  return draft.invoices[known];
}

/** Charges one cycle now: the unpaid one if there is one, a new one if it has ended, or else the next. */
export function renewNow(draft: Draft): void {
  const invoice = invoiceBeingCollected(draft) ?? billNextCycle(draft);
  if (invoice?.status !== "open") return;
  if (!hasNewPayment(draft, invoice.id)) chargeNow(draft, invoice.id);
}
