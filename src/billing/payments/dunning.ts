import { DAY, type Time } from "../core/calendar";
import { owesOnlyRemainder } from "../invoicing/carry-forward";
import { carryForward, hasNewPayment, payFromBalance, unsettledPayment } from "../invoicing/invoices";
import { type Draft, emit, report } from "../model/draft";
import type { EventDetails } from "../model/event";
import type { Dunning, Invoice } from "../model/invoice";
import type { PaymentMethod } from "../model/payment-method";
import type { Task } from "../model/task";
import { hasNoDebitLeft } from "./debits";
import { automaticMethod, obstacleToCharging } from "./methods";
import { startCharge, withdrawPayment } from "./payments";

/** A step of dunning. One that moves no money can be taken while the customer is in a checkout session. */
type Step = Task & { movesMoney: boolean };

function debtOf({ id, amountDueCents, currency }: Invoice): EventDetails {
  return { invoiceId: id, amountCents: amountDueCents, currency };
}

/** The method that this invoice may be charged to automatically, if there is one. */
function methodFor(draft: Draft, dunning: Dunning): PaymentMethod | null {
  const method = automaticMethod(draft);
  if (!method || dunning.disputed || hasNoDebitLeft(dunning, method.token)) return null;
  return dunning.final && method.id === dunning.triedMethodId ? null : method;
}

function retryDaysOf({ settings }: Draft, { overdueAt }: Dunning): Time[] {
  return settings.retryDays.map((days) => overdueAt + days * DAY);
}

/** Starts the retry schedule from `since`, unless it is running already. */
export function markOverdue(draft: Draft, invoice: Invoice, since: Time): void {
  if (!invoice.dunning || invoice.dunning.overdue) return;
  invoice.dunning.overdue = true;
  invoice.dunning.overdueAt = since;
  emit(draft, "invoice.overdue", debtOf(invoice));
}

function requestOf(draft: Draft, invoice: Invoice, dunning: Dunning | null): EventDetails {
  const reason = dunning?.disputed ? "disputed" : (obstacleToCharging(draft) ?? "not_chargeable");
  const hasTime = dunning && !dunning.overdue && dunning.overdueAt > draft.now;
  return { ...debtOf(invoice), reason, dueAt: hasTime ? dunning.overdueAt : undefined };
}

/** Asks for an invoice that is no longer collected automatically, if it is owed. `dunning` is how far that had got. */
export function requestUncollected(draft: Draft, invoice: Invoice, dunning: Dunning | null = null): void {
  if (invoice.amountDueCents > 0)
    emit(draft, "invoice.payment_requested", requestOf(draft, invoice, dunning));
}

/** Sends the customer the invoice with a way to pay, because it cannot be charged. */
export function requestPayment(draft: Draft, invoice: Invoice, dunning: Dunning): void {
  dunning.asked = true;
  emit(draft, "invoice.payment_requested", requestOf(draft, invoice, dunning));
  // Nobody is written off in the moment that they are first asked.
  if (
    Math.max(dunning.overdueAt, ...retryDaysOf(draft, dunning)) < draft.now + DAY &&
    invoice.issuedAt < draft.now
  )
    dunning.overdueAt = draft.now;
}

function writeOff(draft: Draft, invoice: Invoice, at: Time): void {
  payFromBalance(draft, invoice);
  if (invoice.status === "paid") return;
  invoice.dunning = null;
  report(draft, { type: "retries_exhausted", invoice, at });
  if (invoice.amountDueCents === 0) return;
  invoice.status = "uncollectible";
  emit(draft, "invoice.uncollectible", debtOf(invoice));
}

/** Draws on the balance, and charges the rest. With no method to charge, the customer is reminded instead. */
function attempt(draft: Draft, invoice: Invoice, dunning: Dunning, at: Time): Step {
  const method = methodFor(draft, dunning);
  const hasBalance = !dunning.disputed && (draft.buyer.balances[invoice.currency] ?? 0) > 0;
  const run = (): void => {
    if (hasBalance) payFromBalance(draft, invoice);
    if (!invoice.dunning) return;
    if (method) {
      startCharge(draft, invoice, method);
      return;
    }
    dunning.triedAt = at;
    // After downtime, one reminder stands for all that were missed.
    if (!retryDaysOf(draft, dunning).some((day) => day > at && day <= draft.now))
      emit(draft, "invoice.payment_reminder", requestOf(draft, invoice, dunning));
  };
  return { at, run, movesMoney: method !== null || hasBalance };
}

/** The first request for an invoice that cannot be charged, if it has yet to be made. */
function requestStep(draft: Draft, invoice: Invoice, dunning: Dunning): Step | null {
  if (dunning.asked || methodFor(draft, dunning) || owesOnlyRemainder(invoice)) return null;
  return { at: invoice.issuedAt, run: () => requestPayment(draft, invoice, dunning), movesMoney: false };
}

function nextStep(draft: Draft, invoice: Invoice, dunning: Dunning): Step {
  const method = methodFor(draft, dunning);
  const { overdueAt, triedAt } = dunning;
  if (method && method.id !== dunning.triedMethodId)
    return attempt(draft, invoice, dunning, invoice.issuedAt);
  // Nobody is chased, or loses a subscription, for what was too small to charge.
  if (owesOnlyRemainder(invoice))
    return { at: invoice.issuedAt, run: () => carryForward(draft, invoice), movesMoney: true };
  const request = requestStep(draft, invoice, dunning);
  if (request) return request;
  if (!dunning.overdue)
    return { at: overdueAt, run: () => markOverdue(draft, invoice, overdueAt), movesMoney: false };
  const schedule = retryDaysOf(draft, dunning);
  const retryAt = schedule.find((at) => at > (triedAt ?? 0));
  if (retryAt !== undefined) return attempt(draft, invoice, dunning, retryAt);
  const lastDay = Math.max(schedule.at(-1) ?? overdueAt, triedAt ?? 0);
  return { at: lastDay, run: () => writeOff(draft, invoice, lastDay), movesMoney: true };
}

/** The next step in collecting an invoice. In a pause the customer is asked, and nothing else happens. */
export function dunningTask(draft: Draft, invoice: Invoice): Task | null {
  const { dunning } = invoice;
  const payment = unsettledPayment(draft, invoice.id);
  if (!dunning || (payment && payment.status !== "open")) return null;
  if (draft.subscription.status === "paused") return requestStep(draft, invoice, dunning);
  const step = nextStep(draft, invoice, dunning);
  // The customer could be paying in that checkout session right now, so it must be expired first.
  return payment && step.movesMoney ? { at: step.at, run: () => withdrawPayment(draft, payment) } : step;
}

/**
 * If this decision has started an invoice's last retry, the time at which a decline would end the subscription.
 * Otherwise Infinity.
 */
export function endsIfDeclined(draft: Draft): Time {
  const { invoices, settings, now } = draft;
  if (settings.keepUnpaidSubscriptions) return Infinity;
  const lastDays = invoices.flatMap(({ id, dunning }) =>
    dunning?.overdue && hasNewPayment(draft, id)
      ? dunning.overdueAt + (settings.retryDays.at(-1) ?? 0) * DAY
      : [],
  );
  return Math.min(...lastDays.filter((day) => day <= now));
}

/** Moves the retries and payment terms of open invoices on by a pause that lasted from `since` to `at`. */
export function delayDunning({ invoices }: Draft, since: Time, at: Time): void {
  const delay = at - since;
  for (const { dunning, issuedAt } of invoices) {
    if (!dunning || issuedAt > since) continue;
    dunning.overdueAt = dunning.overdueAt > since && dunning.overdue ? at : dunning.overdueAt + delay;
    dunning.triedAt &&= Math.min(dunning.triedAt + delay, at);
  }
}
