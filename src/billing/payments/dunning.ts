import { DAY, type Time } from "../core/calendar";
import { hasNewPayment, unsettledPayment } from "../invoicing/invoices";
import { type Draft, emit, report } from "../model/draft";
import type { Dunning, Invoice } from "../model/invoice";
import type { PaymentMethod } from "../model/payment";
import type { Task } from "../model/task";
import { closeCheckoutSession, startCharge } from "./payments";

/** The method that invoices are charged to automatically, if there is one. */
export function automaticMethod({ buyer: { method }, subscription }: Draft): PaymentMethod | null {
  return method && method.gateway !== "offline" && method.id !== subscription.blockedMethodId ? method : null;
}

/** Starts the retry schedule from `since`, unless it is running already. */
export function markOverdue(draft: Draft, invoice: Invoice, since: Time): void {
  if (!invoice.dunning || invoice.dunning.overdue) return;
  invoice.dunning.overdue = true;
  invoice.dunning.overdueAt = since;
  emit(draft, "invoice.overdue", {
    invoiceId: invoice.id,
    amountCents: invoice.amountDueCents,
    currency: invoice.currency,
  });
}

function writeOff(draft: Draft, invoice: Invoice, at: Time): void {
  invoice.status = "uncollectible";
  invoice.dunning = null;
  emit(draft, "invoice.uncollectible", {
    invoiceId: invoice.id,
    amountCents: invoice.amountDueCents,
    currency: invoice.currency,
  });
  report(draft, { type: "invoice_written_off", invoice, at });
}

/** A charge or the write-off, whichever the schedule has next. */
function nextAttempt(draft: Draft, invoice: Invoice, dunning: Dunning): Task | null {
  const method = automaticMethod(draft);
  const chargeAt = (at: Time, on: PaymentMethod): Task => ({
    at,
    run: () => startCharge(draft, invoice, on),
  });
  if (method && method.id !== dunning.triedMethodId) return chargeAt(invoice.issuedAt, method);
  if (!dunning.overdue) return null;
  const schedule = draft.settings.retryDays.map((days) => dunning.overdueAt + days * DAY);
  const retryAt = schedule.find((at) => at > (dunning.triedAt ?? 0));
  if (method && retryAt !== undefined) return chargeAt(retryAt, method);
  const lastDay = Math.max(schedule.at(-1) ?? dunning.overdueAt, dunning.triedAt ?? 0);
  return { at: lastDay, run: () => writeOff(draft, invoice, lastDay) };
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

/** The next step in collecting an invoice. */
export function dunningTask(draft: Draft, invoice: Invoice): Task | null {
  const { dunning } = invoice;
  const payment = unsettledPayment(draft, invoice.id);
  if (!dunning || (payment && payment.status !== "open")) return null;
  const attempt = nextAttempt(draft, invoice, dunning);
  if (!attempt) return { at: dunning.overdueAt, run: () => markOverdue(draft, invoice, dunning.overdueAt) };
  // The customer could be paying in that checkout session right now, so it must be expired first.
  return payment ? { at: attempt.at, run: () => closeCheckoutSession(draft, payment) } : attempt;
}
