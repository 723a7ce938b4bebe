// Invoices: the lines that bill a fee or give its time back.

import { shareOf } from "./calendar";
import { multiply, round } from "./fraction";
import type { DraftLine, Fee, Period } from "./state";

/** What a line takes from its fee. */
export type Source = Pick<Fee, "itemId" | "position" | "tax">;

export function sourceOf({ itemId, position, tax }: Source): Source {
  return { itemId, position, tax };
}

/** A one-time fee starts and ends when it is due. */
export function oneTimeLine(fee: Fee, discountCents: number, at: number): DraftLine {
  return { ...sourceOf(fee), kind: "one_time", amountCents: fee.cents, discountCents, start: at, end: at };
}

/**
 * Bills a fee from `start` on: its amount times the share, rounded. The discount is what brings that down to the
 * discounted amount times the share, rounded.
 */
export function prorationLine(fee: Fee, period: Period, discountedCents: number, start: number): DraftLine {
  const share = shareOf(period, start, fee.billedUntil);
  const amountCents = round(multiply(fee.cents, share));
  const discountCents = amountCents - round(multiply(discountedCents, share));
  return {
    ...sourceOf(fee),
    kind: "proration",
    amountCents,
    discountCents,
    start,
    end: fee.billedUntil,
    period,
  };
}

/** The same, except that it is `recurring` if it is for the whole period. */
export function periodLine(fee: Fee, period: Period, discountedCents: number, start: number): DraftLine {
  const line = prorationLine(fee, period, discountedCents, start);
  return line.start === period.start && line.end === period.end ? { ...line, kind: "recurring" } : line;
}

export function unusedLine(
  source: Source,
  period: Period,
  cents: number,
  start: number,
  end: number,
): DraftLine {
  return {
    ...sourceOf(source),
    kind: "unused_time",
    amountCents: -cents,
    discountCents: 0,
    start,
    end,
    period,
  };
}

export function withoutZeros(lines: DraftLine[]): DraftLine[] {
  return lines.filter((line) => line.amountCents !== 0);
}
