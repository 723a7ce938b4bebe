// What a command may not do while billing is paused.

import { refuse } from "../../billing/core/refusal";
import { isDue } from "../../billing/decide";
import type { Decision, DecisionContext } from "../../billing/model/state";
import { refusePaused } from "../operations/controls";
import { isRecovering, type Pause } from "../operations/pause";

/**
 * Until the providers have been read after a restore, what is due may have been paid, and a number may have been used.
 * So a decision waits if it meets either.
 */
export function refuseIfRecovering(
  pause: Pause,
  { before, after, effects, firstId }: Decision,
  context: DecisionContext,
): void {
  if (!isRecovering(pause)) return;
  const takesNumber = effects.creditNotes.length > 0 || after.invoices.some(({ id }) => id >= firstId);
  if (takesNumber || (before && isDue(before, context)))
    refuse(
      "billing_paused",
      "The database has been restored, and the providers have yet to be read; try again in a minute",
    );
}

/** Refuses a decision that would move money. */
export function refuseIfMovingMoney(pause: Pause, { after, firstId }: Decision): void {
  if ([...after.payments, ...after.refunds].some(({ id, status }) => id >= firstId && status === "pending"))
    refusePaused(pause);
}
