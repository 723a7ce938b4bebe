import {
  arePeers,
  checkTerms,
  feesOf,
  isFree,
  isUnbilled,
  itemsOf,
  longestInterval,
  owesInstalments,
} from "../../catalogue/items";
import { type Period, periodAt, sameInterval, type Time } from "../../core/calendar";
import { same } from "../../core/plain";
import type { Draft } from "../../model/draft";
import type { Fee, Item, Subscription, Terms } from "../../model/subscription";
import type { FeeCharge } from "../bill";
import { feeLine, remainingLines, type UnusedTime, unusedTime } from "../proration";

/** What is owed either way after a swap. With `restart`, a full new period is due as well. */
export type Swap = { prorated: FeeCharge[]; unused: UnusedTime; restart: boolean };

type Items = Pick<Terms, "base" | "addOns">;

const REMEMBERED_ADD_ONS = 50;

function billsTheSame(a: Item, b: Item): boolean {
  return (
    a.id === b.id &&
    a.quantity === b.quantity &&
    a.taxInclusive === b.taxInclusive &&
    same(a.components, b.components)
  );
}

/** A new interval cannot keep the old renewal date, and instalments are only ever billed whole. */
function startsNewPeriod(from: Item, to: Item, period: Period): boolean {
  const [before, after] = [longestInterval([from]), longestInterval([to])];
  if (from.priceId !== to.priceId && feesOf(to, period).some(owesInstalments)) return true;
  return before && after ? !sameInterval(before, after) : before !== after;
}

/** Whether it is all instalments and one-time fees, whose total a credit for unused time would cut. */
function hasSetTotal(item: Item): boolean {
  return !isFree([item]) && item.components.every(({ recurrence }) => recurrence?.count !== null);
}

/** The fees of `item`, which go on from those of the item that it replaces. */
function successorFees(item: Item, replaced: Item | undefined, old: Fee[], period: Period): Fee[] {
  const previous = old.filter(({ itemId }) => itemId === item.id);
  const fees = feesOf(item, period);
  if (replaced && same(replaced.components, item.components)) {
    return fees.map((fee, index) => {
      const { timesBilled = 0, finished = false } = previous[index] ?? {};
      return { ...fee, timesBilled, finished };
    });
  }
  // A set-up fee is for starting to pay. Someone who pays already does not owe it for moving to another price.
  const started = previous.some(
    ({ amountCents, timesBilled, billedUntil }) =>
      amountCents > 0 && (timesBilled > 0 || billedUntil > period.end),
  );
  const waived = started && longestInterval([item]) !== null;
  return fees.map((fee) => ({ ...fee, finished: waived && fee.recurrence === null }));
}

/** Puts a new fee on the running calendar, and returns the charge for what is left of its period. */
function joinCalendar(draft: Draft, fee: Fee, old: Fee[], at: Time): FeeCharge[] {
  const { recurrence } = fee;
  const running = old.filter(({ finished }) => !finished);
  const peer = running.find((other) => !other.intervalChanged && arePeers(other, fee));
  fee.discount = (peer ?? running[0])?.discount ?? null;
  fee.period = recurrence
    ? { ...(peer?.period ?? periodAt(draft.subscription.anchor, recurrence, at)) }
    : { start: at, end: at };
  fee.billedUntil = peer?.billedUntil ?? fee.period.end;
  if (recurrence && !(fee.timesBilled === 0 && owesInstalments(fee))) {
    fee.timesBilled ||= 1;
    return remainingLines(draft, fee, at).map((line) => ({ fee, line }));
  }
  fee.timesBilled = 1;
  fee.finished = recurrence === null;
  return [{ fee, line: feeLine(draft, fee, { start: at, end: fee.billedUntil }) }];
}

function isOnBoundary({ anchor }: Subscription, { recurrence }: Fee, at: Time): boolean {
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
export function swapItems(draft: Draft, next: Items, at: Time, moment: "at_boundary" | "in_period"): Swap {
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
    subscription.paidUntil = subscription.invoicedUntil = null;
    subscription.cyclesPaid = 0;
  }

  setItems(subscription, next);
  subscription.fees = after.flatMap((item) =>
    stays(item)
      ? old.filter(({ itemId }) => itemId === item.id)
      : successorFees(
          item,
          before.find(({ id }) => id === item.id),
          old,
          period,
        ),
  );
  if (restart) {
    subscription.anchor = at;
    for (const fee of subscription.fees) if (old.includes(fee) && !fee.finished) fee.intervalChanged = true;
    subscription.paidUntil &&= Math.min(subscription.paidUntil, at);
    for (const meter of subscription.meters) if (meter.start < at) meter.end = Math.min(meter.end, at);
  }
  const joining = subscription.fees.filter(
    (fee) =>
      !old.includes(fee) &&
      !fee.finished &&
      !(moment === "at_boundary" && isOnBoundary(subscription, fee, at)),
  );
  const prorated = free || restart ? [] : joining.flatMap((fee) => joinCalendar(draft, fee, old, at));
  return { prorated: prorated.filter(({ line }) => line.amountCents !== 0), unused, restart };
}
