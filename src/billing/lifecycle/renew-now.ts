import { periodAt } from "../calendar";
import { unsettledPayment, voidInvoice } from "../collection/invoices";
import { chargeNow } from "../collection/payments";
import type { Draft } from "../draft";
import type { Invoice } from "../model/invoice";
import type { Subscription } from "../model/subscription";
import { feeLine } from "../pricing/proration";
import { refuse } from "../refusal";
import { billsAgain, currentPeriod, isMainFee, isUnbilled, itemsOf, usageComponentsOf } from "../terms";
import { syncMeters } from "../usage/meters";
import { bill } from "./bill";
import { followRenewal } from "./changes";
import { billBoundary } from "./renewal";
import { moveRenewal } from "./reschedule";
import { billFirstPeriod } from "./start";
import { requireChangeable } from "./states";

const MAX_PERIODS_AHEAD = 60;

function isFinished({ fees, terms }: Subscription): boolean {
  return !fees.some(billsAgain) && itemsOf(terms).flatMap(usageComponentsOf).length === 0;
}

function revive(draft: Draft): void {
  const { subscription } = draft;
  if (subscription.purchase && subscription.purchase.completedAt === null) {
    refuse("wrong_state", "The purchase was never paid, so there is nothing to bring back");
  }
  subscription.status = "active";
  subscription.endedAt = null;
  subscription.endReason = null;
  subscription.cancellation = null;
  subscription.meters = [];
}

/** Brings an ended subscription back and charges nothing. If its paid time is over, the run bills this period. */
export function reactivate(draft: Draft): void {
  const { subscription } = draft;
  if (isFinished(subscription)) refuse("wrong_state", "The subscription is complete");
  const { paidUntil, invoicedUntil, anchor } = subscription;
  const renewal = Math.max(paidUntil ?? -Infinity, invoicedUntil ?? paidUntil ?? draft.now);
  const keepsAnchor = renewal === currentPeriod(subscription).end;
  revive(draft);
  moveRenewal(draft, renewal, keepsAnchor ? anchor : renewal);
  subscription.paidUntil = paidUntil;
  syncMeters(draft, draft.now);
}

/** Starts a full period now, as a new subscription would. */
function startAfresh(draft: Draft): void {
  const { subscription, now } = draft;
  const revived = subscription.status === "ended";
  if (revived) revive(draft);
  subscription.startedAt = Math.min(subscription.startedAt, now);
  subscription.trialEnd &&= Math.min(subscription.trialEnd, now);
  subscription.anchor = now;
  subscription.blockedMethodId = null;
  for (const fee of subscription.fees.filter(({ finished }) => !finished)) {
    Object.assign(fee, { period: { start: now, end: now }, billedUntil: now, spans: [] });
  }
  subscription.status = "active";
  subscription.pendingOn = null;
  for (const meter of subscription.meters) meter.end = now;
  if (revived) billFirstPeriod(draft);
  else billBoundary(draft, now, { reason: "renewal" });
  followRenewal(draft);
}

/** Bills the next period's fees today. */
function billAhead(draft: Draft): void {
  const { subscription } = draft;
  const { anchor, terms } = subscription;
  if (subscription.scheduledChange || subscription.addOnCancellations.length > 0) {
    refuse("wrong_state", "A change is scheduled for the next period; withdraw it or wait for the renewal");
  }
  if (subscription.fees.some(({ spans }) => spans.length > MAX_PERIODS_AHEAD)) {
    refuse("wrong_state", `At most ${MAX_PERIODS_AHEAD} periods can be billed ahead`);
  }
  const fees = subscription.fees.flatMap((fee) => {
    if (!fee.recurrence || !billsAgain(fee) || !isMainFee(fee, terms)) return [];
    const period = { start: fee.billedUntil, end: periodAt(anchor, fee.recurrence, fee.billedUntil).end };
    fee.billedUntil = period.end;
    fee.timesBilled += 1;
    return [{ fee, line: feeLine(draft, fee, period) }];
  });
  subscription.blockedMethodId = null;
  bill(draft, { reason: "advance", fees });
  followRenewal(draft);
}

/** Takes back a renewal that was asked for early and declined. Returns false if the invoice is not one. */
export function undoAdvance(draft: Draft, invoice: Invoice): boolean {
  const { subscription } = draft;
  const from = invoice.lines[0]?.periodStart ?? 0;
  const isLatest = invoice.coversUntil === subscription.invoicedUntil && invoice.creditedCents === 0;
  if (invoice.reason !== "advance" || !isLatest || from <= draft.now) return false;
  for (const fee of subscription.fees) {
    const kept = fee.spans.filter((span) => span.start < from);
    if (kept.length === fee.spans.length) continue;
    Object.assign(fee, { spans: kept, billedUntil: from, timesBilled: fee.timesBilled - 1 });
  }
  subscription.invoicedUntil = from;
  subscription.couponPeriods = Math.max(0, subscription.couponPeriods - 1);
  voidInvoice(draft, invoice);
  followRenewal(draft);
  return true;
}

/** Charges one cycle now: the unpaid one if there is one, a new one if it has ended, or else the next. */
export function renewNow(draft: Draft): void {
  const { subscription, invoices, payments, firstId } = draft;
  // Catching up may have just billed a cycle or begun a retry, and then that is the one.
  if ([...invoices, ...payments].some(({ id }) => id >= firstId)) return;
  const unpaid = invoices.find(({ id, dunning }) => dunning?.overdue || unsettledPayment(draft, id));
  if (unpaid) chargeNow(draft, unpaid.id);
  else if (isFinished(subscription)) return;
  else if (subscription.status === "ended" || isUnbilled(subscription)) startAfresh(draft);
  else {
    requireChangeable(subscription);
    billAhead(draft);
  }
}
