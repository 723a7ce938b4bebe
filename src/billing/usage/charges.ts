// Rates closed usage, and corrects lines that late usage has changed.

import type Fraction from "fraction.js";
import type { Time } from "../core/calendar";
import { wholeSeconds } from "../core/calendar";
import { exact, lesser, roundCents, sumExact } from "../core/money";
import { creditableCents } from "../invoicing/credit-notes";
import { discountOn } from "../invoicing/discount";
import { lineOf } from "../invoicing/lines";
import type { Draft } from "../model/draft";
import type { Invoice, Line } from "../model/invoice";
import type { Subscription } from "../model/subscription";
import type { Taxation } from "../model/tax";
import type { UsageBilling, UsageTotal } from "../model/usage";
import type { Freed } from "../proration/funds";
import { inCreditOrder } from "../proration/funds";
import { amountLeft, useDiscount } from "../subscriptions/discounts";
import { taxationOf, withTax } from "../tax/taxation";
import { rate } from "./rating";
import type { Tallied } from "./tally";
import { isUnbilledTotal, remainingOf, tallyMeter } from "./tally";

/** A line of usage, and the record of how it is billed. A correction below zero frees money. */
export type UsageCharge = { line: Line; billing: UsageBilling; freed: Freed[] };

function usageLine(
  kind: "usage" | "usage_correction",
  tallied: Tallied,
  amountCents: number,
  taxation: Taxation,
): Line {
  const { meter, cycle, pricing, line, end } = tallied.window;
  const { used, overage } = tallied.closing;
  const included = exact(used).sub(exact(overage));
  const details = {
    kind,
    meter,
    itemId: cycle?.itemId,
    priceId: cycle?.priceId ?? undefined,
    quantity: used,
    includedQuantity: included.toString(),
    unitAmountCents: pricing?.model === "per_unit" ? pricing.unitCents : undefined,
  };
  return lineOf(
    details,
    { start: wholeSeconds(line), end },
    amountCents,
    taxation,
    included.add(remainingOf(tallied)).toString(),
  );
}

/** The discount that a billed line has once it costs `costCents`. */
function discountAt(
  subscription: Subscription,
  { discount, discountCents, mostOffCents = discountCents }: UsageBilling,
  billedCents: number,
  costCents: number,
): number {
  if (!discount) return Math.min(costCents, mostOffCents);
  if ("amountOffId" in discount)
    return Math.min(
      costCents,
      discountCents +
        Math.max(0, Math.min(costCents - billedCents, amountLeft(subscription, discount.amountOffId))),
    );
  const on = (cents: number): number => roundCents(discountOn(exact(cents), discount));
  return discountCents + on(costCents) - on(billedCents);
}

/** Up to `cents` from the invoices that billed a line. `room` is what other corrections have left of each. */
function freeFrom(invoices: Invoice[], cents: Fraction, room: Map<Invoice, Fraction>): Freed[] {
  let wanted = cents;
  return invoices.map((invoice) => {
    const left = room.get(invoice) ?? exact(creditableCents(invoice));
    const taken = lesser(wanted, left);
    room.set(invoice, left.sub(taken));
    wanted = wanted.sub(taken);
    return { invoiceId: invoice.id, cents: taken };
  });
}

/** The difference that late usage makes, with the discount and the tax that the line was billed with. */
function correction(
  draft: Draft,
  tallied: Tallied,
  billing: UsageBilling,
  [billedCents, costCents]: [number, number],
  room: Map<Invoice, Fraction>,
): UsageCharge[] {
  const { taxation } = billing;
  const discountCents =
    discountAt(draft.subscription, billing, billedCents, costCents) - billing.discountCents;
  billing.discountCents += discountCents;
  useDiscount(draft.subscription, billing.discount, discountCents);
  const line = usageLine("usage_correction", tallied, costCents - billedCents, taxation);
  if (line.amountCents > 0) return [{ line: { ...line, discountCents }, billing, freed: [] }];

  const owedBack = withTax(exact(discountCents - line.amountCents), taxation);
  const freed = freeFrom(inCreditOrder(draft, billing.invoiceIds), owedBack, room);
  const amountCents = roundCents(sumExact(freed, ({ cents }) => cents).div(withTax(exact(-1), taxation)));
  return amountCents === 0 ? [] : [{ line: { ...line, amountCents }, billing, freed }];
}

function chargeLine(
  draft: Draft,
  tallied: Tallied,
  total: UsageTotal,
  room: Map<Invoice, Fraction>,
): UsageCharge[] {
  const { pricing, billing, billedCents } = total;
  const isEmpty = total.end <= wholeSeconds(total.line) && tallied.closing.used === "0";
  if (!pricing || isEmpty) return [];
  total.billedCents = rate(pricing, tallied.closing.overage);
  if (billing)
    return total.billedCents === billedCents
      ? []
      : correction(draft, tallied, billing, [billedCents, total.billedCents], room);
  total.billing = {
    taxation: taxationOf(draft, pricing.taxInclusive),
    discount: null,
    discountCents: 0,
    invoiceIds: [],
  };
  return [
    {
      line: usageLine("usage", tallied, total.billedCents, total.billing.taxation),
      billing: total.billing,
      freed: [],
    },
  ];
}

/** Adds up every closed window that has changed, and returns the lines that are closed and have something to bill. */
export function chargeUsage(draft: Draft, at: Time = draft.now): UsageCharge[] {
  const { subscription } = draft;
  // While the run is behind, usage may be stored for a meter that only a later renewal opens.
  const hasBegun = ({ meter, end }: UsageTotal): boolean =>
    end <= at || subscription.meters.some((open) => open.meter === meter);
  const usage = subscription.status === "ended" ? draft.usage : draft.usage.filter(hasBegun);
  const meters = [...new Set(usage.filter(isUnbilledTotal).map(({ meter }) => meter))].sort();
  const closedLines = meters.flatMap((meter) => {
    const open = subscription.meters.find((window) => window.meter === meter);
    // After the end every total is closed, also one that was reported as the end was being decided.
    const isPast =
      subscription.status === "ended" &&
      usage.some((total) => total.meter === meter && total.start >= (open?.start ?? 0));
    return tallyMeter(meter, usage, isPast ? undefined : open).flatMap((tallied, index, all) => {
      tallied.window.opening = tallied.opening;
      const total = usage.find((candidate) => candidate === tallied.window);
      if (!total) return [];
      total.billedEvents = total.events;
      return all.slice(index + 1).some(({ window }) => window.line === total.line) ? [] : { tallied, total };
    });
  });
  const room = new Map<Invoice, Fraction>();
  return closedLines
    .sort((a, b) => wholeSeconds(a.total.line) - wholeSeconds(b.total.line))
    .flatMap(({ tallied, total }) => chargeLine(draft, tallied, total, room));
}
