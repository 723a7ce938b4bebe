import type { Time } from "../core/calendar";
import type { Draft } from "../model/draft";
import { automaticMethod } from "../payments/dunning";
import { startMeters } from "../usage/meters";
import { applyScheduled, billBoundary } from "./renewal";
import { markPending, markStarted } from "./status";

/** The start has come: access begins, with the trial if there is one. */
export function begin(draft: Draft, at: Time): void {
  const { subscription } = draft;
  // What was to end or be replaced at the start is free to go, and never has a period.
  applyScheduled(draft, at);
  markStarted(subscription, at);
  startMeters(draft, at);
}

/** Bills the current period. If there is a method to charge, access waits for that payment. */
export function billFirstPeriod(draft: Draft): void {
  const { subscription } = draft;
  const invoice = billBoundary(draft, draft.now, { reason: "start", restart: true });
  if (invoice?.status === "open" && automaticMethod(draft)) markPending(subscription, "payment");
}
