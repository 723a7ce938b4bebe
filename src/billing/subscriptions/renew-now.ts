import { isFree, itemsOf } from "../catalogue/items";
import type { Time } from "../core/calendar";
import { FOR_EVER } from "../core/calendar";
import { wrongState } from "../core/refusal";
import { hasNewPayment, requireNoPayment, voidInvoice } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import { newVersion } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { SYSTEM } from "../model/subscription";
import { chargeNow } from "../payments/payments";
import { fundingInvoiceIds, isRecordOf, openPeriods } from "../proration/billed-periods";
import { syncMeters } from "../usage/meters";
import { periodOf } from "./anchor";
import { chargeWhole, issue } from "./bill";
import { periodsWith } from "./changes/paid-time";
import { restartCalendar, setItems } from "./changes/replace-items";
import { awaitStartAgain, setRenewal } from "./changes/reschedule";
import { countInvoice, isOnce, newDiscount, uncountPeriod } from "./discounts";
import { countFreePeriod } from "./paid-until";
import { billingCutoff, billingCycle, isFinished, planPeriod, realignScheduledChanges } from "./periods";
import { billsAgain, isOnInterval } from "./recurring-charges";
import { begin, billFirstPeriod } from "./start";
import { markReactivated, requireChangeable } from "./status";

/** Every period that is billed ahead keeps its invoice in the subscription's working set. */
const MAX_PERIODS_AHEAD = 60;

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
}

/** Leaves out the cancelled add-ons that have ended by `at`, so that they do not come back with the plan. */
function dropEndedAddOns(draft: Draft, at: Time): void {
  const { subscription } = draft;
  const { base, addOns } = subscription.terms;
  const goesOn = ({ itemId }: { itemId: number }): boolean => billingCutoff(subscription, itemId) > at;
  const kept = addOns.filter(({ id }) => goesOn({ itemId: id }));
  if (kept.length === addOns.length) return;
  subscription.fees = subscription.fees.filter(goesOn);
  for (const period of subscription.billed) period.fees = period.fees.filter(goesOn);
  setItems(subscription, { base, addOns: kept });
  newVersion(draft, "add_on", SYSTEM);
}

/** Whether it ended before a start that is still to come, or before a trial that it is therefore still owed. */
function hasStartAhead({ subscription, now }: Draft): boolean {
  const { endedAt, startedAt, trialEnd, paidUntil, fees } = subscription;
  const neverBilled = paidUntil === null && fees.every(({ timesBilled }) => timesBilled === 0);
  return neverBilled && (endedAt ?? Infinity) < startedAt && (startedAt > now || trialEnd !== null);
}

/** A fee whose unused time was credited at the end is billed only up to that end. */
function forgetCreditedTime(subscription: Subscription): void {
  const { endedAt, endReason, fees } = subscription;
  // What was on the plan's written-off invoice was not credited, and is still owed.
  const owedFrom = endReason === "unpaid" ? planPeriod(subscription).start : null;
  for (const charge of fees.filter(({ finished, recurrence }) => recurrence && !finished)) {
    if (charge.period.start === owedFrom || periodsWith(subscription, [charge]).length > 0) continue;
    charge.billedUntil = Math.min(charge.billedUntil, endedAt ?? Infinity);
    charge.period = { start: Math.min(charge.period.start, charge.billedUntil), end: charge.billedUntil };
  }
}

/**
 * Reactivates an ended subscription and charges nothing. If its paid time is over, the run bills the current
 * period.
 */
export function reactivate(draft: Draft): void {
  const { subscription, now } = draft;
  if (isFinished(subscription)) wrongState("subscription_completed", "The subscription is complete");
  if (hasStartAhead(draft)) {
    revive(draft);
    awaitStartAgain(draft);
    if (subscription.startedAt <= now) begin(draft, now);
    return;
  }
  const covered = [subscription.paidUntil, subscription.invoicedUntil].filter((time) => time !== null);
  const renewal = covered.length > 0 ? Math.max(...covered) : Math.min(subscription.anchor, now);
  forgetCreditedTime(subscription);
  revive(draft);
  dropEndedAddOns(draft, renewal > now ? now : FOR_EVER);
  // A meter's last period was closed by the end. Its next one follows the calendar, which may move now.
  for (const window of subscription.meters) window.cycle = null;
  setRenewal(draft, renewal);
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
  dropEndedAddOns(draft, FOR_EVER);
  subscription.billed = [];
  // The pools get their grants back first, so that only what was spent beyond their elapsed share is carried.
  syncMeters(draft, now);
  restartCalendar(draft, now, []);

  for (const charge of subscription.fees.filter(({ finished }) => !finished)) {
    Object.assign(charge, { period: { start: now, end: now }, billedUntil: now });
  }
  billFirstPeriod(draft);
}

/** Whether the charge renews with the base item. A cancelled add-on does not, nor one that is a period behind it. */
function renewsWithBase(subscription: Subscription, { itemId, billedUntil }: RecurringCharge): boolean {
  if (itemId === subscription.terms.base.id) return true;
  const cycle = billingCycle(subscription);
  // A cancellation moves with the plan's period, which an add-on's own cycle does not extend.
  const leaving =
    subscription.addOnCancellations.some((cancellation) => cancellation.itemId === itemId) ||
    (subscription.cancellation !== null && cycle.itemId !== planPeriod(subscription).itemId);
  return !leaving && billedUntil === cycle.end;
}

/** Bills the next period's fees today. The running period, or trial, goes on to its end. */
function billAhead(draft: Draft): void {
  const { subscription } = draft;
  const { terms } = subscription;
  requireChangeable(subscription);
  if (subscription.scheduledChange) {
    wrongState(
      "change_scheduled",
      "A change is scheduled for the next period; withdraw it or wait for the renewal",
    );
  }
  const { interval } = billingCycle(subscription);
  if (openPeriods(subscription, interval, draft.now).length > MAX_PERIODS_AHEAD) {
    wrongState("too_many_periods_ahead", `At most ${MAX_PERIODS_AHEAD} periods can be billed ahead`);
  }
  const due = subscription.fees
    .filter((charge) => renewsWithBase(subscription, charge))
    .flatMap((charge) => {
      const { recurrence, billedUntil } = charge;
      if (!recurrence || !billsAgain(charge) || !isOnInterval(charge, interval)) return [];
      const time = { start: billedUntil, end: periodOf(subscription, recurrence, billedUntil).end };
      charge.billedUntil = time.end;
      charge.timesBilled += 1;
      return { charge, time };
    });
  if (due.length === 0)
    wrongState("no_recurring_charge", "The subscription has no recurring fee to bill ahead");
  realignScheduledChanges(subscription);
  // A plan period has a discount of its own. An add-on that is longer than the plan shares that of this one.
  const isPlanPeriod = due.some(({ charge }) => charge.itemId === terms.base.id);
  const feeLines = chargeWhole(
    draft,
    due,
    [],
    isPlanPeriod ? newDiscount(subscription) : subscription.periodDiscount,
  );
  if (isFree(itemsOf(terms))) {
    countFreePeriod(subscription);
    return;
  }
  if (!isPlanPeriod) countInvoice(subscription);
  else if (terms.coupon) {
    subscription.couponPeriods += 1;
    if (isOnce(terms.coupon)) subscription.periodDiscount = null;
    for (const { period } of feeLines) if (period) period.counted = true;
  }
  issue(draft, feeLines, [], { reason: "advance" });
}

/** Takes back a renewal that was asked for early and declined. Any other invoice, and one that is due by now, is left alone. */
export function undoAdvance(draft: Draft, invoice: Invoice): void {
  const { subscription } = draft;
  const from = invoice.lines[0]?.periodStart ?? 0;
  const untouched = invoice.coversUntil === billingCycle(subscription).end && invoice.creditedCents === 0;
  if (invoice.reason !== "advance" || invoice.paidAt !== null || !untouched || from <= draft.now) return;
  const ahead = subscription.billed.filter(({ start }) => start >= from);
  for (const charge of subscription.fees) {
    if (ahead.some(({ fees }) => fees.some((fee) => isRecordOf(fee, charge))))
      Object.assign(charge, { billedUntil: from, timesBilled: charge.timesBilled - 1 });
  }
  subscription.billed = subscription.billed.filter((period) => !ahead.includes(period));
  subscription.invoicedUntil = fundingInvoiceIds(subscription.billed).length > 0 ? from : null;
  if (ahead.some(({ counted }) => counted)) uncountPeriod(subscription);
  voidInvoice(draft, invoice);
  realignScheduledChanges(subscription);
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
