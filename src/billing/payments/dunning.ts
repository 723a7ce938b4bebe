import { DAY, type Time } from "../core/calendar";
import { hasNewPayment, payFromBalance, unsettledPayment } from "../invoicing/invoices";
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
  payFromBalance(draft, invoice);
  if (invoice.status === "paid") return;
  invoice.dunning = null;
  report(draft, { type: "retries_exhausted", invoice, at });
  if (invoice.amountDueCents === 0) return;
  invoice.status = "uncollectible";
  emit(draft, "invoice.uncollectible", {
    invoiceId: invoice.id,
    amountCents: invoice.amountDueCents,
    currency: invoice.currency,
  });
}

/** Draws on the balance, and charges the rest if there is a method to charge. */
function collect(draft: Draft, invoice: Invoice, method: PaymentMethod | null, at: Time): void {
  payFromBalance(draft, invoice);
  if (!invoice.dunning) return;
  if (method) startCharge(draft, invoice, method);
  else invoice.dunning.triedAt = at;
}

/** A try at collecting, or the write-off, whichever the schedule has next. */
function nextAttempt(draft: Draft, invoice: Invoice, dunning: Dunning): Task | null {
  const method = automaticMethod(draft);
  const collectAt = (at: Time): Task => ({ at, run: () => collect(draft, invoice, method, at) });
  if (method && method.id !== dunning.triedMethodId) return collectAt(invoice.issuedAt);
  if (!dunning.overdue) return null;
  const schedule = draft.settings.retryDays.map((days) => dunning.overdueAt + days * DAY);
  const retryAt = schedule.find((at) => at > (dunning.triedAt ?? 0));
  // A retry expires any checkout session, which is worth doing only if there is something to pay with.
  const canPay = method !== null || (draft.buyer.balances[invoice.currency] ?? 0) > 0;
  if (retryAt !== undefined && (canPay || !unsettledPayment(draft, invoice.id))) return collectAt(retryAt);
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

/** Moves the retries and payment terms of open invoices on by a pause that lasted from `since` to `at`. */
export function delayDunning({ invoices }: Draft, since: Time, at: Time): void {
  const delay = at - since;
  for (const { dunning, issuedAt } of invoices) {
    if (!dunning || issuedAt > since) continue;
    dunning.overdueAt = dunning.overdueAt > since && dunning.overdue ? at : dunning.overdueAt + delay;
    dunning.triedAt &&= Math.min(dunning.triedAt + delay, at);
  }
}
