import type Fraction from "fraction.js";
import type { Period } from "../core/calendar";
import type { Decimal } from "../core/money";
import { exact } from "../core/money";
import type { Line, LineDetails } from "../model/invoice";
import type { Taxation } from "../model/tax";
import { withTax } from "../tax/taxation";

function describe({ kind, name, quantity, instalment, meter }: LineDetails, allowance: Decimal): string {
  const item = quantity === "1" ? `${name}` : `${quantity} × ${name}`;
  switch (kind) {
    case "recurring":
      return instalment ? `${item} (instalment ${instalment.number} of ${instalment.of})` : item;
    case "one_time":
      return `${item} (one-time)`;
    case "proration":
      return `Remaining time on ${item}`;
    case "unused_time":
      return `Unused time on ${item}`;
    case "usage":
      return `${meter}: ${quantity} used${allowance === "0" ? "" : `, ${allowance} included`}`;
    case "usage_correction":
      return `${meter}: late usage, ${quantity} in all`;
    case "credit":
      return "Credit";
  }
}

/** A line with no discount yet. Its description is stored with it, so an issued document never reads differently. */
export function lineOf(
  details: LineDetails,
  { start, end }: Period,
  amountCents: number,
  taxation: Taxation,
  allowance: Decimal = "0",
): Line {
  return {
    ...details,
    description: describe(details, allowance),
    amountCents,
    discountCents: 0,
    periodStart: start,
    periodEnd: end,
    taxation,
  };
}

/** What a line adds to its document's total, exactly: after its discount and with its tax. */
export function grossOf({ amountCents, discountCents, taxation }: Line): Fraction {
  return withTax(exact(amountCents - discountCents), taxation);
}
