import { itemsOf } from "../catalogue/items";
import { type Period, type Time, unusedShare } from "../core/calendar";
import { checkedCents, exact, roundCents, sum } from "../core/money";
import { applyDiscount } from "../invoicing/discount";
import type { Discount } from "../model/catalogue";
import type { Draft } from "../model/draft";
import type { Line } from "../model/invoice";
import type { BilledPeriod, Item, RecurringCharge, Subscription } from "../model/subscription";
import { taxationOf, withTax } from "../tax/taxation";
import { periodsDiscounted } from "./coupons";
import { periodsAhead, shareInterval } from "./recurring-charges";

/** Lines that give back unused time, and where the money for that time came from. */
export type UnusedTime = { lines: Line[]; invoiceIds: number[]; external: boolean };

export const NO_UNUSED_TIME: UnusedTime = { lines: [], invoiceIds: [], external: false };

function itemOfCharge(draft: Draft, charge: RecurringCharge): Item {
  const { terms } = draft.subscription;
  return itemsOf(terms).find(({ id }) => id === charge.itemId) ?? terms.base;
}

function labelOf({ name, quantity }: Item): string {
  return quantity === 1 ? name : `${quantity} × ${name}`;
}

/** The line that bills a fee in full. */
export function chargeLine(draft: Draft, charge: RecurringCharge, { start, end }: Period): Line {
  const item = itemOfCharge(draft, charge);
  const count = charge.recurrence?.count;
  const kind =
    charge.recurrence === null
      ? " (one-time)"
      : count
        ? ` (instalment ${charge.timesBilled} of ${count})`
        : "";
  return {
    description: labelOf(item) + kind,
    amountCents: charge.amountCents,
    discountCents: 0,
    periodStart: start,
    periodEnd: end,
    taxation: taxationOf(draft, item.taxInclusive),
  };
}

/** The billed period that a line pays for, kept so that its unused time can be credited. */
export function billedPeriodOf(line: Line, invoiceIds: number[], external: boolean): BilledPeriod {
  const { periodStart: start, periodEnd: end, taxation } = line;
  const billed = { start, end, netCents: line.amountCents - line.discountCents, taxation, invoiceIds };
  return external ? { ...billed, external } : billed;
}

/**
 * A charge's share of the discount on a whole period. It is prorated afterwards, in the same way as its credit
 * will be.
 */
function discountOnCharge(
  { fees }: Subscription,
  charge: RecurringCharge,
  discount: Discount | null,
): number {
  const whole = fees.map((each) => ({
    amountCents: shareInterval(each, charge) && !each.finished ? each.amountCents : 0,
    discountCents: 0,
  }));
  applyDiscount(whole, discount);
  return whole[fees.indexOf(charge)]?.discountCents ?? 0;
}

/** The share of a fee's amount that covers the rest of its period, and then any whole periods paid ahead. */
export function remainingLines(draft: Draft, charge: RecurringCharge, at: Time): Line[] {
  const { subscription } = draft;
  if (!charge.recurrence) return [];
  const share = unusedShare(charge.period, at);
  const ahead = periodsAhead(subscription, charge);
  const offNow = discountOnCharge(subscription, charge, charge.discount);
  const offAhead =
    discountOnCharge(subscription, charge, subscription.terms.coupon?.discount ?? null) *
    periodsDiscounted(subscription, ahead);
  const stretches = [
    {
      period: { start: Math.max(at, charge.period.start), end: charge.period.end },
      amountCents: roundCents(share.mul(charge.amountCents)),
      netCents: roundCents(share.mul(charge.amountCents - offNow)),
    },
    {
      period: { start: charge.period.end, end: charge.billedUntil },
      amountCents: checkedCents(ahead * charge.amountCents),
      netCents: ahead * charge.amountCents - offAhead,
    },
  ];
  return stretches
    .filter(({ period }) => period.start < period.end)
    .map(({ period, amountCents, netCents }) => ({
      ...chargeLine(draft, charge, period),
      description: `Remaining time on ${labelOf(itemOfCharge(draft, charge))}`,
      amountCents,
      discountCents: amountCents - netCents,
    }));
}

/** Credits the unused share of what these fees were really billed, capped by earlier credits and refunds. */
export function unusedTime(draft: Draft, fees: RecurringCharge[], at: Time): UnusedTime {
  const unused: UnusedTime = { lines: [], invoiceIds: [], external: false };
  const room = new Map(
    draft.invoices.map(({ id, status, totalCents, creditedCents }) => [
      id,
      status === "void" ? 0 : totalCents - creditedCents,
    ]),
  );
  for (const charge of fees) {
    for (const billed of charge.spans.filter(({ end }) => end > at)) {
      let netCents = roundCents(unusedShare(billed, at).mul(billed.netCents));
      let grossCents = roundCents(withTax(exact(netCents), billed.taxation));
      const roomCents = sum(billed.invoiceIds, (id) => room.get(id) ?? 0);
      // An invoice rounds each rate's tax by itself, so a cent for each is no sign of an earlier credit.
      const slackCents = roomCents > 0 ? billed.taxation.rates.length : 0;
      if (!billed.external && grossCents > roomCents + slackCents) {
        netCents = roundCents(exact(netCents).mul(roomCents).div(grossCents));
        grossCents = roomCents;
      }
      if (netCents === 0) continue;
      for (const id of billed.invoiceIds) {
        const taken = Math.min(grossCents, room.get(id) ?? 0);
        if (room.get(id) && !unused.invoiceIds.includes(id)) unused.invoiceIds.push(id);
        room.set(id, (room.get(id) ?? 0) - taken);
        grossCents -= taken;
      }
      unused.external ||= billed.external === true;
      unused.lines.push({
        description: `Unused time on ${labelOf(itemOfCharge(draft, charge))}`,
        amountCents: -netCents,
        discountCents: 0,
        periodStart: Math.max(at, billed.start),
        periodEnd: billed.end,
        taxation: billed.taxation,
      });
    }
  }
  return unused;
}
