// Cheap checks that a decision makes of its own result. One that fails throws, so nothing of it is committed.

import { exact, ratio, sum, sumExact } from "./core/money";
import { addedTaxCents } from "./invoicing/amounts";
import { creditableCents } from "./invoicing/credit-notes";
import type { Draft } from "./model/draft";
import type { Document } from "./model/invoice";
import type { SubscriptionState } from "./model/state";

function check(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`An unsound decision was stopped: ${rule}`);
}

function checkDocument({ lines, taxes, subtotalCents, discountCents, totalCents }: Document): void {
  const amounts = lines.flatMap((line) => [line.amountCents, line.discountCents]);
  check(amounts.every(Number.isSafeInteger), "an amount is not a whole number");
  check(
    totalCents >= 0 && totalCents === subtotalCents - discountCents + addedTaxCents(taxes),
    "a document does not add up",
  );
  for (const line of lines) {
    check(
      line.discountCents >= 0 && line.discountCents <= Math.max(0, line.amountCents),
      "a discount exceeds its line",
    );
    check(line.periodStart <= line.periodEnd, "a line ends before it starts");
  }
}

/** Credit for unused time comes out of funds that were there, or that an invoice of this decision added. */
function checkCreditIsFunded({ effects, invoices, firstId }: Draft, before: SubscriptionState | null): void {
  const notes = effects.creditNotes.filter(({ reason }) => reason === "proration");
  if (notes.length === 0 || !before) return;
  const periods = [
    ...before.subscription.billed,
    ...before.invoices.flatMap(({ undo }) => undo?.calendar?.billed ?? []),
  ];
  const funds = sumExact(
    periods.flatMap((period) => period.funds),
    ({ invoiceId, cents, standingCents }) => {
      const invoice = before.invoices.find(({ id }) => id === invoiceId);
      return exact(cents).mul(ratio(invoice ? creditableCents(invoice) : 0, standingCents));
    },
  );
  const addedCents = sum(invoices, ({ id, totalCents }) => (id >= firstId ? totalCents : 0));
  const usageCents = sum(before.usage, ({ billedCents }) => billedCents);
  // Lines and taxes are each rounded, in this decision and in earlier ones, so the match is never exact.
  const tolerated = funds
    .add(addedCents)
    .add(2 * usageCents)
    .mul(ratio(101, 100))
    .add(100);
  check(
    tolerated.gte(sum(notes, ({ totalCents }) => totalCents)),
    "more is credited than stood behind the time",
  );
}

/** Throws unless the draft keeps the rules that every decision must. */
export function assertSound(draft: Draft, before: SubscriptionState | null): void {
  const { subscription, invoices, effects, buyer, firstId } = draft;
  const issued = invoices.filter(({ id }) => id >= firstId);
  for (const document of [...issued, ...effects.creditNotes]) checkDocument(document);
  for (const { amountDueCents, creditedCents, carriedInCents, totalCents, paidAt } of invoices) {
    check(creditedCents >= 0 && creditedCents <= totalCents, "an invoice is credited more than its total");
    // A chargeback can reopen an invoice that has been credited.
    check(
      amountDueCents >= 0 &&
        (paidAt !== null || amountDueCents <= totalCents + (carriedInCents ?? 0) - creditedCents),
      "an invoice owes too much",
    );
  }
  check(
    [...Object.values(buyer.balances), ...Object.values(buyer.carried)].every((cents) => cents >= 0),
    "a balance is overdrawn",
  );
  checkCreditIsFunded(draft, before);

  // One decision can bill up to a cancellation and then move it, so the later of its two times counts.
  const endsAt = Math.max(
    before?.subscription.cancellation?.at ?? Infinity,
    subscription.cancellation?.at ?? Infinity,
  );
  for (const { kind, periodEnd } of issued.flatMap(({ lines }) => lines))
    check(
      periodEnd <= endsAt || (kind !== "recurring" && kind !== "proration"),
      "time after the end is billed",
    );
}
