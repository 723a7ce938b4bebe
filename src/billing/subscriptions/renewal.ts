import { nextPeriod, type Time } from "../core/calendar";
import { type Draft, newVersion } from "../model/draft";
import type { Invoice } from "../model/invoice";
import { type RecurringCharge, SYSTEM } from "../model/subscription";
import { syncMeters } from "../usage/meters";
import { type Bill, bill, type ChargeLine } from "./bill";
import { replaceItems } from "./changes/replace-items";
import { discountBilled } from "./coupons";
import { chargeLine } from "./proration";
import { billsAgain, periodsAhead } from "./recurring-charges";
import { markActive } from "./status";

/** Moves a charge into the period that contains `at`, and bills it unless it was paid ahead. */
function renewCharge(draft: Draft, charge: RecurringCharge, at: Time): ChargeLine[] {
  const { anchor } = draft.subscription;
  charge.spans = charge.spans.filter(({ end }) => end > at);
  if (charge.billedUntil <= at && !billsAgain(charge)) {
    charge.finished = true;
    return [];
  }
  charge.period = charge.recurrence
    ? nextPeriod(anchor, charge.recurrence, charge.period.end, at)
    : { start: at, end: at };
  delete charge.intervalChanged;
  if (charge.billedUntil > at) {
    const later = periodsAhead(draft.subscription, charge);
    charge.discount = discountBilled(draft.subscription, later);
    return [];
  }
  charge.billedUntil = charge.period.end;
  charge.timesBilled += 1;
  charge.finished = charge.recurrence === null;
  return [{ charge, line: chargeLine(draft, charge, charge.period) }];
}

/** Bills what falls due at `at` on one invoice: fees for the periods that start, usage for those that end. */
export function billBoundary(
  draft: Draft,
  at: Time,
  billingReason: Omit<Bill, "fees" | "usage">,
): Invoice | null {
  const due = draft.subscription.fees.filter((charge) => !charge.finished && charge.period.end <= at);
  const fees = due.flatMap((charge) => renewCharge(draft, charge, at));
  syncMeters(draft, at);
  return bill(draft, { ...billingReason, fees, usage: true });
}

/** Applies the changes that were waiting for `at`. Returns whatever they leave to be billed with it. */
function applyScheduled(draft: Draft, at: Time): Pick<Bill, "prorated" | "unused"> {
  const { subscription } = draft;
  const { scheduledChange, addOnCancellations, terms } = subscription;
  const change = scheduledChange && scheduledChange.at <= at ? scheduledChange : null;
  const ending = addOnCancellations
    .filter((cancellation) => cancellation.at <= at)
    .map(({ itemId }) => itemId);
  if (!change && ending.length === 0) return {};
  if (change) subscription.scheduledChange = null;
  const addOns = terms.addOns.filter(({ id }) => !ending.includes(id));
  const { prorated, unused } = replaceItems(
    draft,
    { base: change?.base ?? terms.base, addOns },
    at,
    "at_boundary",
  );
  if (change) terms.ownAmount = false;
  newVersion(draft, change ? "change" : "add_on", SYSTEM);
  return { prorated, unused };
}

/** Renews whatever is due at `at`, after applying the changes that were scheduled for then. */
export function renew(draft: Draft, at: Time): void {
  const { subscription } = draft;
  const boundary = subscription.skipUntil === null ? at : null;
  subscription.skipUntil = null;
  const scheduled = applyScheduled(draft, at);
  if (subscription.status === "trialing") markActive(subscription);
  billBoundary(draft, at, { reason: "renewal", boundary, ...scheduled });
}
