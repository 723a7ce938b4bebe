import type { Time } from "../core/calendar";
import { refuse } from "../core/refusal";
import type { Draft } from "../model/draft";
import { obstacleToCharging } from "../payments/methods";
import { startMeters } from "../usage/meters";
import { billBoundary } from "./renewal";
import { markPending, markStarted } from "./status";

/** The start has come: access begins, with the trial if there is one. */
export function begin(draft: Draft, at: Time): void {
  const { subscription } = draft;
  markStarted(subscription, at);
  startMeters(draft, at);
}

/** Bills the current period. If there is a method to charge, access waits for that payment. */
export function billFirstPeriod(draft: Draft): void {
  const { subscription } = draft;
  const invoice = billBoundary(draft, draft.now, { reason: "start", restart: true });
  if (invoice?.status !== "open") return;
  const obstacle = obstacleToCharging(draft);
  // Otherwise a customer whose card was just declined for good would get access by trying again.
  if (obstacle === "blocked" && !subscription.revivedFrom)
    refuse("payment_declined", "The payment method can no longer be charged; add another");
  if (!obstacle || obstacle === "blocked") markPending(subscription, "payment");
}
