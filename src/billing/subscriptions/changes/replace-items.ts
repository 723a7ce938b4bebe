import { checkTerms, isFree, itemsOf, longestInterval } from "../../catalogue/items";
import { type Period, periodAt, sameInterval, type Time } from "../../core/calendar";
import { deepEqual } from "../../core/plain";
import type { Draft } from "../../model/draft";
import type { Item, RecurringCharge, Subscription, Terms } from "../../model/subscription";
import { setAnchor } from "../anchor";
import type { ChargeLine } from "../bill";
import { capPaidUntil, setPaidUntil } from "../paid-until";
import { chargeLine, remainingLines, type UnusedTime, unusedTime } from "../proration";
import { owesInstalments, recurringChargesOf, shareInterval } from "../recurring-charges";
import { isUnbilled } from "../status";

/** The charges and credits of replacing items. With `restart`, a full new period is due as well. */
export type Replacement = { prorated: ChargeLine[]; unused: UnusedTime; restart: boolean };

type Items = Pick<Terms, "base" | "addOns">;

const REMEMBERED_ADD_ONS = 50;

function billsTheSame(a: Item, b: Item): boolean {
  return (
    a.id === b.id &&
    a.quantity === b.quantity &&
    a.taxInclusive === b.taxInclusive &&
    deepEqual(a.components, b.components)
  );
}

/** A new interval cannot keep the old renewal date, and instalments are only ever billed whole. */
function startsNewPeriod(from: Item, to: Item, period: Period): boolean {
  const [before, after] = [longestInterval([from]), longestInterval([to])];
  if (from.priceId !== to.priceId && recurringChargesOf(to, period).some(owesInstalments)) return true;
  return before && after ? !sameInterval(before, after) : before !== after;
}

/** Whether it is all instalments and one-time fees, whose total a credit for unused time would cut. */
function hasSetTotal(item: Item): boolean {
  return !isFree([item]) && item.components.every(({ recurrence }) => recurrence?.count !== null);
}

/** The item's recurring charges, continuing from those of the item that it replaces. */
function successorCharges(
  item: Item,
  replaced: Item | undefined,
  old: RecurringCharge[],
  period: Period,
): RecurringCharge[] {
  const previous = old.filter(({ itemId }) => itemId === item.id);
  const fees = recurringChargesOf(item, period);
  if (replaced && deepEqual(replaced.components, item.components)) {
    return fees.map((charge, index) => {
      const { timesBilled = 0, finished = false } = previous[index] ?? {};
      return { ...charge, timesBilled, finished };
    });
  }
  // A set-up fee is for starting to pay. Someone who pays already does not owe it for moving to another price.
  const started = previous.some(
    ({ amountCents, timesBilled, billedUntil }) =>
      amountCents > 0 && (timesBilled > 0 || billedUntil > period.end),
  );
  const waived = started && longestInterval([item]) !== null;
  return fees.map((charge) => ({ ...charge, finished: waived && charge.recurrence === null }));
}

/** Starts a new recurring charge in the middle of a period, and returns the lines for what is left of that period. */
function prorateNewCharge(
  draft: Draft,
  charge: RecurringCharge,
  old: RecurringCharge[],
  at: Time,
): ChargeLine[] {
  const { recurrence } = charge;
  const running = old.filter(({ finished }) => !finished);
  const peer = running.find((other) => !other.intervalChanged && shareInterval(other, charge));
  charge.discount = (peer ?? running[0])?.discount ?? null;
  charge.period = recurrence
    ? { ...(peer?.period ?? periodAt(draft.subscription.anchor, recurrence, at)) }
    : { start: at, end: at };
  charge.billedUntil = peer?.billedUntil ?? charge.period.end;
  if (recurrence && !(charge.timesBilled === 0 && owesInstalments(charge))) {
    charge.timesBilled ||= 1;
    return remainingLines(draft, charge, at).map((line) => ({ charge, line }));
  }
  charge.timesBilled = 1;
  charge.finished = recurrence === null;
  return [{ charge, line: chargeLine(draft, charge, { start: at, end: charge.billedUntil }) }];
}

function isOnBoundary({ anchor }: Subscription, { recurrence }: RecurringCharge, at: Time): boolean {
  return recurrence === null || periodAt(anchor, recurrence, at).start === at;
}

function setItems(subscription: Subscription, { base, addOns }: Items): void {
  const kept = (itemId: number): boolean => addOns.some(({ id }) => id === itemId);
  const ended = subscription.terms.addOns.map(({ id }) => id).filter((id) => !kept(id));
  subscription.endedAddOnIds = [...subscription.endedAddOnIds, ...ended].slice(-REMEMBERED_ADD_ONS);
  subscription.addOnCancellations = subscription.addOnCancellations.filter(({ itemId }) => kept(itemId));
  // A set amount of tax was set for the price that is going.
  if (base.priceId !== subscription.terms.base.priceId) subscription.terms.fixedTaxCents = null;
  subscription.terms.base = base;
  subscription.terms.addOns = addOns;
  checkTerms(subscription.terms);
}

/**
 * Replaces the subscription's items at `at`: credits the unused share of those that go, and charges the
 * remaining share of those that come. At a boundary, fees that start there are left for the renewal to bill.
 */
export function replaceItems(
  draft: Draft,
  next: Items,
  at: Time,
  moment: "at_boundary" | "in_period",
): Replacement {
  const { subscription } = draft;
  const { fees: old, startedAt, anchor } = subscription;
  const before = itemsOf(subscription.terms);
  const after = [next.base, ...next.addOns];
  const free = isUnbilled(subscription);
  const period = free ? { start: startedAt, end: anchor } : { start: at, end: at };
  const restart = !free && startsNewPeriod(subscription.terms.base, next.base, period);
  const stays = (item: Item): boolean =>
    (!restart || (item !== next.base && hasSetTotal(item))) &&
    before.some((known) => billsTheSame(known, item));
  const staying = after.filter(stays).map(({ id }) => id);
  const leaving = old.filter(({ itemId }) => !staying.includes(itemId));
  const unused = unusedTime(draft, leaving, at);
  // A first period that was paid ahead is credited whole, and billed on the new terms when it starts.
  if (free && unused.lines.length > 0) {
    setPaidUntil(subscription, null);
    subscription.invoicedUntil = null;
    subscription.cyclesPaid = 0;
  }

  setItems(subscription, next);
  subscription.fees = after.flatMap((item) =>
    stays(item)
      ? old.filter(({ itemId }) => itemId === item.id)
      : successorCharges(
          item,
          before.find(({ id }) => id === item.id),
          old,
          period,
        ),
  );
  if (restart) {
    setAnchor(subscription, at);
    for (const charge of subscription.fees)
      if (old.includes(charge) && !charge.finished) charge.intervalChanged = true;
    capPaidUntil(subscription, at);
    for (const meter of subscription.meters) if (meter.start < at) meter.end = Math.min(meter.end, at);
  }
  const joining = subscription.fees.filter(
    (charge) =>
      !old.includes(charge) &&
      !charge.finished &&
      !(moment === "at_boundary" && isOnBoundary(subscription, charge, at)),
  );
  const prorated =
    free || restart ? [] : joining.flatMap((charge) => prorateNewCharge(draft, charge, old, at));
  return { prorated: prorated.filter(({ line }) => line.amountCents !== 0), unused, restart };
}
