import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { refuse } from "../../../../billing/core/refusal";
import type { Discount } from "../../../../billing/model/catalogue";
import { cents, currency, percent, shownTime, text, time, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { codeKeyOf } from "../../../../store/catalogue/catalogue";
import { coupons } from "../../../../store/schema/catalogue";
import { createRecord } from "../../../../store/sql/records";
import { archiveRoute, type Resource, readRoutes } from "../../resource";

const duration = z.enum(["once", "repeating", "forever"]);

const couponSchema = z
  .object({
    id: z.string(),
    code: z.string(),
    percentOff: z.number().nullable(),
    amountOffCents: z.int().nullable(),
    currency: z.string().nullable(),
    duration,
    periods: z.int().nullable(),
    maxRedemptions: z.int().nullable(),
    redemptions: z.int(),
    expiresAt: shownTime.nullable(),
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Coupon" });

const coupon: Resource<typeof coupons, z.infer<typeof couponSchema>> = {
  kind: "coupon",
  table: coupons,
  name: "coupon",
  schema: couponSchema,
  present: ({ code, discount, duration, maxRedemptions, redemptions, ...row }) => ({
    id: formatId("coupon", row.id),
    code,
    percentOff: "percent" in discount ? Number(discount.percent) : null,
    amountOffCents: "cents" in discount ? discount.cents : null,
    currency: "cents" in discount ? discount.currency : null,
    duration,
    periods: duration === "repeating" ? row.periods : null,
    maxRedemptions,
    redemptions,
    expiresAt: timeOrNull(row.expiresAt),
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

const newCoupon = z.object({
  code: text(100),
  percentOff: percent.optional(),
  amountOffCents: cents.min(1).optional(),
  currency: currency.optional().describe("Of amountOffCents"),
  duration,
  periods: z.int().min(1).max(10_000).optional().describe("For a repeating coupon"),
  maxRedemptions: z.int().min(1).nullish(),
  expiresAt: time.nullish().describe("After this it cannot be applied. Where it has been, it stays."),
});

function discountIn({ percentOff, amountOffCents, currency }: z.infer<typeof newCoupon>): Discount {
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

function periodsIn({ duration, periods }: z.infer<typeof newCoupon>): number | null {
  if (duration === "repeating")
    return periods ?? refuse("invalid_request", "A repeating coupon needs periods", "periods");
  if (periods !== undefined) refuse("invalid_request", "Only a repeating coupon has periods", "periods");
  return duration === "once" ? 1 : null;
}

export const couponRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/coupons",
    summary: "Create a coupon",
    access: { permission: "create.coupon" },
    body: newCoupon,
    status: 201,
    reply: z.object({ coupon: couponSchema }),
    async handle({ caller: { store, now }, body }) {
      const values = {
        ...body,
        codeKey: codeKeyOf(body.code),
        discount: discountIn(body),
        periods: periodsIn(body),
        redemptions: 0,
        createdAt: now,
      };
      return { coupon: coupon.present(await createRecord(store, coupons, values)) };
    },
  }),
  ...readRoutes(coupon),
  archiveRoute(coupon, "It can no longer be applied. Where it has been, it stays."),
];
