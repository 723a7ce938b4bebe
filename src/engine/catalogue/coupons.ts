import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Discount } from "../../billing/model/catalogue";
import type { CouponRecord } from "../../store/catalogue/catalogue";
import { codeKeyOf } from "../../store/catalogue/catalogue";
import { coupons } from "../../store/schema/catalogue";
import { findRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import { createRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { cents, currency, percent, text, time } from "../fields";

export const couponDuration = z.enum(["once", "repeating", "forever"]);

export const couponInput = z.object({
  code: text(100),
  percentOff: percent.optional(),
  amountOffCents: cents.min(1).optional(),
  currency: currency.optional().describe("Of amountOffCents"),
  duration: couponDuration,
  periods: z.int().min(1).max(10_000).optional().describe("For a repeating coupon"),
  maxRedemptions: z.int().min(1).nullish(),
  expiresAt: time.nullish().describe("After this it cannot be applied. Where it has been, it stays."),
});

function discountIn({ percentOff, amountOffCents, currency }: z.infer<typeof couponInput>): Discount {
  if (percentOff === "0") refuse("invalid_request", "percentOff must be more than 0", "percentOff");
  if (percentOff !== undefined && amountOffCents === undefined) return { percent: percentOff };
  if (percentOff !== undefined || amountOffCents === undefined) {
    refuse("invalid_request", "Give either percentOff or amountOffCents", "percentOff");
  }
  return {
    cents: amountOffCents,
    currency: currency ?? refuse("invalid_request", "amountOffCents needs a currency", "currency"),
  };
}

function periodsIn({ duration, periods }: z.infer<typeof couponInput>): number | null {
  if (duration === "repeating")
    return periods ?? refuse("invalid_request", "A repeating coupon needs periods", "periods");
  if (periods !== undefined) refuse("invalid_request", "Only a repeating coupon has periods", "periods");
  return duration === "once" ? 1 : null;
}

/** The coupon with this code, in any letter case. */
export async function findCoupon(store: Store, code: string, field: string): Promise<CouponRecord> {
  return orNotFound(await findRecord(store, coupons, { codeKey: codeKeyOf(code) }), "Coupon", field);
}

/** Creates a coupon. Its code must differ from every other in more than letter case. */
export async function createCoupon(
  caller: Caller,
  input: z.infer<typeof couponInput>,
): Promise<CouponRecord> {
  return createRecord(caller, coupons, {
    ...input,
    codeKey: codeKeyOf(input.code),
    discount: discountIn(input),
    periods: periodsIn(input),
    redemptions: 0,
    createdAt: caller.now,
  });
}
