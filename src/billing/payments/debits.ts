// A bank debit may be presented only so often for one invoice, however many times its account is saved.

import type { Dunning } from "../model/invoice";
import type { Payment } from "../model/payment";

/** Nacha allows a debit to be presented three times in all. The same limit is kept for every kind of bank debit. */
const MAX_DEBITS = 3;

/** Whether a bank debit has had all the tries that it may. */
export function isLastDebit({ tryNumber }: Payment): boolean {
  return (tryNumber ?? 1) >= MAX_DEBITS;
}

/** How often a debit of this token has failed for the invoice. */
export function failedDebits(dunning: Dunning | null, token: string): number {
  return dunning?.debits?.find((debit) => debit.token === token)?.tries ?? 0;
}

/** Whether the token may not be debited for the invoice again. */
export function hasNoDebitLeft(dunning: Dunning | null, token: string): boolean {
  return failedDebits(dunning, token) >= MAX_DEBITS;
}

/** Counts a debit that has failed or has been returned. */
export function countFailedDebit(dunning: Dunning, { token, tryNumber }: Payment): void {
  if (token === null) return;
  const others = dunning.debits?.filter((debit) => debit.token !== token) ?? [];
  dunning.debits = [...others, { token, tries: tryNumber ?? 1 }];
}
