import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { couponDuration, couponInput, createCoupon } from "../../../../engine/catalogue/coupons";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { coupons } from "../../../../store/schema/catalogue";
import { archiveRoute, type Resource, readRoutes } from "../../resource";

const couponSchema = z
  .object({
    id: z.string(),
    code: z.string(),
    percentOff: z.number().nullable(),
    amountOffCents: z.int().nullable(),
    currency: z.string().nullable(),
    duration: couponDuration,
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
  permission: "pull.coupons",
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

export const couponRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/coupons",
    summary: "Create a coupon",
    access: { permission: "create.coupon" },
    body: couponInput,
    status: 201,
    reply: z.object({ coupon: couponSchema }),
    handle: async ({ caller, body }) => ({ coupon: coupon.present(await createCoupon(caller, body)) }),
  }),
  ...readRoutes(coupon),
  archiveRoute(coupon, "delete.coupon", "It can no longer be applied. Where it has been, it stays."),
];
