import { arePeers, itemsOf, periodsAhead } from "../catalogue/items";
import { type Period, type Time, unusedShare } from "../core/calendar";
import { checkedCents, exact, roundCents, sum } from "../core/money";
import { applyDiscount, periodsDiscounted } from "../invoicing/discount";
import type { Discount } from "../model/catalogue";
import type { Draft } from "../model/draft";
import type { Line } from "../model/invoice";
import type { Fee, Item, Span, Subscription } from "../model/subscription";
import { taxationOf, withTax } from "../tax/taxation";

/** Lines that give back unused time, and where the money for that time came from. */
export type UnusedTime = { lines: Line[]; invoiceIds: number[]; external: boolean };

export const NO_UNUSED_TIME: UnusedTime = { lines: [], invoiceIds: [], external: false };

function itemOfFee(draft: Draft, fee: Fee): Item {
  const { terms } = draft.subscription;
  return itemsOf(terms).find(({ id }) => id === fee.itemId) ?? terms.base;
}

function labelOf({ name, quantity }: Item): string {
  return quantity === 1 ? name : `${quantity} × ${name}`;
}

/** The line that bills a fee in full. */
export function feeLine(draft: Draft, fee: Fee, { start, end }: Period): Line {
  const item = itemOfFee(draft, fee);
  const count = fee.recurrence?.count;
  const kind =
    fee.recurrence === null ? " (one-time)" : count ? ` (instalment ${fee.timesBilled} of ${count})` : "";
  return {
    description: labelOf(item) + kind,
    amountCents: fee.amountCents,
    discountCents: 0,
    periodStart: start,
    periodEnd: end,
    taxation: taxationOf(draft, item.taxInclusive),
  };
}

/** What a line leaves behind, to be credited if its time goes unused. */
export function spanOf(line: Line, invoiceIds: number[], external: boolean): Span {
  const { periodStart: start, periodEnd: end, taxation } = line;
  const span = { start, end, netCents: line.amountCents - line.discountCents, taxation, invoiceIds };
  return external ? { ...span, external } : span;
}

/** A fee's share of a discount on a whole period. It is prorated only afterwards, just as its credit will be. */
function discountOnFee({ fees }: Subscription, fee: Fee, discount: Discount | null): number {
  const whole = fees.map((each) => ({
    amountCents: arePeers(each, fee) && !each.finished ? each.amountCents : 0,
    discountCents: 0,
  }));
  applyDiscount(whole, discount);
  return whole[fees.indexOf(fee)]?.discountCents ?? 0;
}

/** The share of a fee's amount that covers the rest of its period, and then any whole periods paid ahead. */
export function remainingLines(draft: Draft, fee: Fee, at: Time): Line[] {
  const { subscription } = draft;
  if (!fee.recurrence) return [];
  const share = unusedShare(fee.period, at);
  const ahead = periodsAhead(subscription, fee);
  const offNow = discountOnFee(subscription, fee, fee.discount);
  const offAhead =
    discountOnFee(subscription, fee, subscription.terms.coupon?.discount ?? null) *
    periodsDiscounted(subscription, ahead);
  const stretches = [
    {
      period: { start: Math.max(at, fee.period.start), end: fee.period.end },
      amountCents: roundCents(share.mul(fee.amountCents)),
      netCents: roundCents(share.mul(fee.amountCents - offNow)),
    },
    {
      period: { start: fee.period.end, end: fee.billedUntil },
      amountCents: checkedCents(ahead * fee.amountCents),
      netCents: ahead * fee.amountCents - offAhead,
    },
  ];
  return stretches
    .filter(({ period }) => period.start < period.end)
    .map(({ period, amountCents, netCents }) => ({
      ...feeLine(draft, fee, period),
      description: `Remaining time on ${labelOf(itemOfFee(draft, fee))}`,
      amountCents,
      discountCents: amountCents - netCents,
    }));
}

/** Credits the unused share of what these fees were really billed, capped by earlier credits and refunds. */
export function unusedTime(draft: Draft, fees: Fee[], at: Time): UnusedTime {
  const unused: UnusedTime = { lines: [], invoiceIds: [], external: false };
  const room = new Map(
    draft.invoices.map(({ id, status, totalCents, creditedCents }) => [
      id,
      status === "void" ? 0 : totalCents - creditedCents,
    ]),
  );
  for (const fee of fees) {
    for (const span of fee.spans.filter(({ end }) => end > at)) {
      let netCents = roundCents(unusedShare(span, at).mul(span.netCents));
      let grossCents = roundCents(withTax(exact(netCents), span.taxation));
      const roomCents = sum(span.invoiceIds, (id) => room.get(id) ?? 0);
      // An invoice rounds each rate's tax by itself, so a cent for each is no sign of an earlier credit.
      const slackCents = roomCents > 0 ? span.taxation.rates.length : 0;
      if (!span.external && grossCents > roomCents + slackCents) {
        netCents = roundCents(exact(netCents).mul(roomCents).div(grossCents));
        grossCents = roomCents;
      }
      if (netCents === 0) continue;
      for (const id of span.invoiceIds) {
        const taken = Math.min(grossCents, room.get(id) ?? 0);
        if (room.get(id) && !unused.invoiceIds.includes(id)) unused.invoiceIds.push(id);
        room.set(id, (room.get(id) ?? 0) - taken);
        grossCents -= taken;
      }
      unused.external ||= span.external === true;
      unused.lines.push({
        description: `Unused time on ${labelOf(itemOfFee(draft, fee))}`,
        amountCents: -netCents,
        discountCents: 0,
        periodStart: Math.max(at, span.start),
        periodEnd: span.end,
        taxation: span.taxation,
      });
    }
  }
  return unused;
}
