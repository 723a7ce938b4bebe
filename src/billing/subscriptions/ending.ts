import type { Time } from "../core/calendar";
import { payFromBalance, unsettledPayment } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import { emit } from "../model/draft";
import type { Dunning, Invoice } from "../model/invoice";
import type { EndReason } from "../model/subscription";
import { delayDunning, requestUncollected } from "../payments/dunning";
import { withdrawPayment } from "../payments/payments";
import { giveUpTime } from "../proration/reprice";
import { chargeUsage } from "../usage/charges";
import { rememberPause, shiftMeters, syncMeters } from "../usage/meters";
import { bill } from "./bill";
import { creditForfeit } from "./forfeit";
import { capPaidUntil } from "./paid-until";
import { markEnded } from "./status";

export type Ending = {
  at: Time;
  reason: EndReason;
  /** The time from which unused time is credited, if any is. */
  creditFrom?: Time;
  /** Whether invoices that are open now are still retried, as they are after a cancellation at period end. */
  keepDunning?: boolean;
  /** Invoices that the balance pays, in order, once the credit has reached it. */
  debts?: Invoice[];
};

/** An invoice that is no longer collected, and that its customer has not been asked for. */
type Unasked = { invoice: Invoice; dunning: Dunning };

function dropDunning(draft: Draft, keepNew: boolean): Unasked[] {
  for (const payment of draft.payments) withdrawPayment(draft, payment);
  const unasked: Unasked[] = [];
  for (const invoice of draft.invoices.filter(({ id }) => !keepNew || id < draft.firstId)) {
    const { dunning } = invoice;
    if (dunning && !dunning.asked && !unsettledPayment(draft, invoice.id)) unasked.push({ invoice, dunning });
    invoice.dunning = null;
  }
  return unasked;
}

function askFor(draft: Draft, unasked: Unasked[]): void {
  for (const { invoice, dunning } of unasked) requestUncollected(draft, invoice, dunning);
}

/** Stops collecting earlier invoices. They stay open, and a customer who has not been asked to pay them is asked now. */
export function stopDunning(draft: Draft, { keepNew = false } = {}): void {
  askFor(draft, dropDunning(draft, keepNew));
}

function creditUnusedTime(draft: Draft, from: Time, at: Time, debts: Invoice[]): void {
  const { subscription } = draft;
  const { base } = subscription.terms;
  if (!subscription.billed.some(({ fees }) => fees.some(({ until }) => until > from))) return;
  const unused = giveUpTime(draft, from, () => true);
  const { currency } = subscription.terms;
  for (const changed of Map.groupBy(unused, ({ period }) => period?.currency ?? currency).values())
    bill(draft, { reason: "change", changed });
  subscription.billed = [];
  capPaidUntil(subscription, at);
  // The plan's time on an unpaid invoice is still owed, so a reactivation must not bill it again.
  const owedFor = debts.flatMap(({ lines }) => lines.filter(({ itemId }) => (itemId ?? base.id) === base.id));
  subscription.invoicedUntil &&= Math.min(
    subscription.invoicedUntil,
    Math.max(at, ...owedFor.map(({ periodEnd }) => periodEnd)),
  );
}

/** Ends access and billing: credits unused time, and then bills the usage that is waiting. */
export function end(draft: Draft, { at, reason, creditFrom, keepDunning, debts = [] }: Ending): void {
  const { subscription } = draft;
  if (subscription.pause) {
    rememberPause(subscription, { start: subscription.pause.since, end: at });
    delayDunning(draft, subscription.pause.since, at);
    shiftMeters(subscription, subscription.pause.since, at - subscription.pause.since);
  }
  markEnded(subscription, at, reason);
  subscription.changes += 1;
  // Periods that were over have just been invoiced by a request to end, and those invoices are still collected.
  const unasked = keepDunning ? [] : dropDunning(draft, reason === "canceled");
  if (creditFrom !== undefined) creditUnusedTime(draft, creditFrom, at, debts);
  subscription.billed = subscription.billed.filter((period) => period.end > at);
  const owed = debts.filter(({ id }) => !unsettledPayment(draft, id));
  for (const invoice of owed) creditForfeit(draft, invoice);
  for (const invoice of owed) payFromBalance(draft, invoice);
  if (reason === "declined") for (const window of subscription.meters) window.pricing = null;
  syncMeters(draft, at);
  bill(draft, { reason: "usage", usage: chargeUsage(draft) });
  askFor(draft, unasked);
  emit(draft, "subscription.ended", { reason });
}
