import type Fraction from "fraction.js";
import { exact, roundCents } from "../core/money";
import type { Discount } from "../model/catalogue";
import type { Line } from "../model/invoice";

/** The exact discount on an amount. It never exceeds that amount. */
export function discountOn(amount: Fraction, discount: Discount): Fraction {
  if ("percent" in discount) return amount.mul(exact(discount.percent)).div(100);
  return amount.lt(exact(discount.cents)) ? amount : exact(discount.cents);
}

/**
 * Shares a discount out over lines, in order. Each takes what it adds to the discount on the running
 * subtotal, so the shares add up to the discount on the whole, rounded once.
 */
export function applyDiscount(
  lines: Pick<Line, "amountCents" | "discountCents">[],
  discount: Discount | null,
): void {
  if (!discount) return;
  let subtotal = 0;
  let given = 0;
  // Corrections come first, so that the discount is figured on what is left after them.
  for (const line of lines) if (line.amountCents < 0) subtotal += line.amountCents;
  for (const line of lines.filter(({ amountCents }) => amountCents > 0)) {
    subtotal += line.amountCents;
    line.discountCents = roundCents(discountOn(exact(Math.max(subtotal, 0)), discount)) - given;
    given += line.discountCents;
  }
}

/** The discount once `cents` of it has gone elsewhere. Only an amount can be used up. */
export function discountLeft(discount: Discount | null, cents: number): Discount | null {
  return discount && "cents" in discount
    ? { ...discount, cents: Math.max(0, discount.cents - cents) }
    : discount;
}
