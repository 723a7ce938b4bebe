import { billsAgain, periodsAhead } from "../catalogue/items";
import { nextPeriod, type Time } from "../core/calendar";
import { discountBilled } from "../invoicing/discount";
import { type Draft, newVersion } from "../model/draft";
import type { Invoice } from "../model/invoice";
import { type Fee, type Subscription, SYSTEM } from "../model/subscription";
import { syncMeters } from "../usage/meters";
import { type Bill, bill, type FeeCharge } from "./bill";
import { swapItems } from "./changes/replace-items";
import { feeLine } from "./proration";

/** When the next of the subscription's periods ends, or null if none is running. */
export function nextBoundary({ fees, meters, skipUntil }: Subscription): Time | null {
  const ends = [
    ...fees.filter((fee) => !fee.finished).map((fee) => fee.period.end),
    ...meters.map((meter) => meter.end),
  ];
  return ends.length === 0 ? null : Math.max(Math.min(...ends), skipUntil ?? -Infinity);
}

/** Moves a fee into the period that holds `at`, and charges for it unless it was paid ahead. */
function rollFee(draft: Draft, fee: Fee, at: Time): FeeCharge[] {
  const { anchor } = draft.subscription;
  fee.spans = fee.spans.filter(({ end }) => end > at);
  if (fee.billedUntil <= at && !billsAgain(fee)) {
    fee.finished = true;
    return [];
  }
  fee.period = fee.recurrence
    ? nextPeriod(anchor, fee.recurrence, fee.period.end, at)
    : { start: at, end: at };
  delete fee.intervalChanged;
  if (fee.billedUntil > at) {
    const later = periodsAhead(draft.subscription, fee);
    fee.discount = discountBilled(draft.subscription, later);
    return [];
  }
  fee.billedUntil = fee.period.end;
  fee.timesBilled += 1;
  fee.finished = fee.recurrence === null;
  return [{ fee, line: feeLine(draft, fee, fee.period) }];
}

/** Bills what falls due at `at` on one invoice: fees for the periods that start, usage for those that end. */
export function billBoundary(draft: Draft, at: Time, occasion: Omit<Bill, "fees" | "usage">): Invoice | null {
  const due = draft.subscription.fees.filter((fee) => !fee.finished && fee.period.end <= at);
  const fees = due.flatMap((fee) => rollFee(draft, fee, at));
  syncMeters(draft, at);
  return bill(draft, { ...occasion, fees, usage: true });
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
  const { prorated, unused } = swapItems(
    draft,
    { base: change?.base ?? terms.base, addOns },
    at,
    "at_boundary",
  );
  if (change) terms.ownAmount = false;
  newVersion(draft, change ? "change" : "add_on", SYSTEM);
  return { prorated, unused };
}

/** Crosses the boundary at `at`. */
export function renew(draft: Draft, at: Time): void {
  const { subscription } = draft;
  const boundary = subscription.skipUntil === null ? at : null;
  subscription.skipUntil = null;
  const scheduled = applyScheduled(draft, at);
  if (subscription.status === "trialing") subscription.status = "active";
  billBoundary(draft, at, { reason: "renewal", boundary, ...scheduled });
}
