// After a restore, the provider still has the money that it took for invoices which the books have lost. When such an
// invoice is issued again, that charge pays it.

import { isoTime } from "../core/calendar";
import { unsettledPayment } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { LostCharge } from "../model/payment";
import { amountDueOn, dropCharge, startPayment } from "./payments";

/** Three years of monthly renewals. Older ones make way, and the sweep reports them. */
const MAX_LOST_CHARGES = 36;

/** What an invoice bills, in words that come out the same if it is issued again. Each charge carries them to its provider. */
export function purposeOf({ reason, coversUntil, boundary, issuedAt }: Invoice): string {
  if (coversUntil !== null && reason !== "change") return `period until ${isoTime(coversUntil)}`;
  return `${reason} of ${isoTime(boundary ?? issuedAt)}`;
}

/** A charge that version 1 made names no purpose, and is known by its amount. */
function pays({ purpose, gateway, amountCents, currency }: LostCharge, invoice: Invoice): boolean {
  if (invoice.amountDueCents === 0 || invoice.currency !== currency) return false;
  return purpose ? purpose === purposeOf(invoice) : amountDueOn(invoice, gateway).amountCents === amountCents;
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
  draft.subscription.lostCharges = [...lostCharges, charge]
    .sort((a, b) => a.keyedAt - b.keyedAt)
    .slice(-MAX_LOST_CHARGES);
}
