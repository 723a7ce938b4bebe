// After a restore, the provider still has the money that it took for invoices which the books have lost. When such an
// invoice is issued again, that charge pays it.

import { DAY, isoTime, type Period, type Time } from "../core/calendar";
import { unsettledPayment } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { LostCharge } from "../model/payment";
import type { Subscription } from "../model/subscription";
import { amountDueOn, dropCharge, startPayment } from "./payments";

/** Three years of monthly renewals. Older ones make way, and the sweep reports them. */
const MAX_LOST_CHARGES = 36;

/** A lost change's charge pays for that change if it is made again within this long. */
const CHANGE_AWAITED_FOR = 7 * DAY;

/** What an invoice bills, in words that come out the same if it is issued again. Each charge carries them to its provider. */
export function purposeOf({ reason, coversUntil, boundary, lines }: Invoice): string {
  if (reason === "change" || reason === "usage") return reason;
  const start = isoTime(boundary ?? Math.max(...lines.map(({ periodStart }) => periodStart)));
  return coversUntil === null ? `renewal of ${start}` : `period ${start}/${isoTime(coversUntil)}`;
}

/** The plan period that a purpose names, if it names one. */
function periodIn(purpose: string | null): Period | null {
  const [, start, end] = /^period (.+)\/(.+)$/.exec(purpose ?? "") ?? [];
  return start && end ? { start: Date.parse(start), end: Date.parse(end) } : null;
}

/** The start of the last plan period that a lost charge has paid for. */
export function lastPaidStart({ lostCharges = [] }: Subscription): Time {
  return Math.max(...lostCharges.map(({ purpose }) => periodIn(purpose)?.start ?? -Infinity));
}

function pays(charge: LostCharge, invoice: Invoice): boolean {
  const { purpose, invoiceId, gateway, amountCents, currency, recoveredAt = 0 } = charge;
  if (invoice.amountDueCents === 0 || invoice.currency !== currency) return false;
  if (invoiceId !== null) return invoice.id === invoiceId;
  // Version 1 named no purpose. Its renewal may have billed usage that has been lost.
  if (purpose === null) {
    const dueCents = amountDueOn(invoice, gateway).amountCents;
    return dueCents === amountCents || (invoice.reason === "renewal" && dueCents < amountCents);
  }
  if (purpose === "change" && invoice.issuedAt > recoveredAt + CHANGE_AWAITED_FOR) return false;
  // A pause or a change of interval that has been lost may have moved the period.
  const [paid, billed] = [periodIn(purpose), periodIn(purposeOf(invoice))];
  return paid && billed ? paid.start < billed.end && billed.start < paid.end : purpose === purposeOf(invoice);
}

/** Books the charge as under way, so that the gateway is asked what became of it. It takes the place of any other. */
function adopt(draft: Draft, invoice: Invoice, charge: LostCharge): void {
  const { paymentId, gateway, reference, amountCents, keyedAt } = charge;
  const waiting = unsettledPayment(draft, invoice.id);
  if (waiting && waiting.id >= draft.firstId) draft.payments.splice(draft.payments.indexOf(waiting), 1);
  else if (waiting) dropCharge(draft, waiting);
  const method = draft.buyer.method?.gateway === gateway ? draft.buyer.method : null;
  startPayment(
    draft,
    { ...amountDueOn(invoice, gateway), amountCents },
    {
      // The provider's webhooks and lists know it by these two.
      ...(paymentId !== null && { id: paymentId }),
      keyedAt,
      status: "processing",
      reference,
      ...(method && { methodId: method.id, token: method.token, payer: method.payer }),
    },
  );
}

/** Puts each lost charge on its invoice, if that is owed and no other money is on its way for it. */
export function adoptLostCharges(draft: Draft): void {
  const { subscription } = draft;
  for (const charge of subscription.lostCharges ?? []) {
    const invoice = draft.invoices.find(
      (each) => pays(charge, each) && unsettledPayment(draft, each.id)?.status !== "processing",
    );
    if (!invoice) continue;
    adopt(draft, invoice, charge);
    subscription.lostCharges = subscription.lostCharges?.filter((each) => each !== charge);
  }
}

/** Keeps a lost charge until its invoice is there. Being told of it twice changes nothing. */
export function noteLostCharge(draft: Draft, charge: LostCharge): void {
  const { lostCharges = [] } = draft.subscription;
  if ([...lostCharges, ...draft.payments].some(({ reference }) => reference === charge.reference)) return;
  draft.subscription.lostCharges = [...lostCharges, { ...charge, recoveredAt: draft.now }]
    .sort((a, b) => a.keyedAt - b.keyedAt)
    .slice(-MAX_LOST_CHARGES);
}
