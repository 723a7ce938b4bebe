import { z } from "zod";
import { boundary, DAY, type Interval, startOfDay, type Time } from "../../billing/core/calendar";
import type { Selection } from "../../store/subscriptions/back-office-lists";
import { TYPES } from "./attributes";
import { boolean, count, dateTime, id, oneOf, optional, required, shortText } from "./fields";

const MAX_BRANDS = 100;

/** Ids grow with time, so they give the order of creation without an index for it. */
const COLUMNS = {
  created_at: "id",
  id: "id",
  updated_at: "updatedAt",
  deleted_at: "deletedAt",
  brand: "brand",
  type: "paymentPlan",
  is_active: "goodStanding",
  start_date: "startedAt",
  paid_until: "paidUntil",
  canceled_on: "canceledAt",
  note: "note",
  total_price: "price",
  currency: "currency",
  interval_type: "intervalUnit",
  interval_count: "intervalCount",
  total_cycles_due: "cyclesDue",
  total_cycles_paid: "cyclesPaid",
  user_id: "customerId",
  product_id: "planId",
  order_id: "orderId",
  payment_method_id: "methodId",
} as const satisfies Record<string, Selection["orderBy"]>;

function withDefault<T>(schema: z.ZodType<T>, fallback: T): z.ZodType<T> {
  return optional(schema)
    .transform((value) => value ?? fallback)
    .describe(`Defaults to ${fallback}`);
}

const direction = z.preprocess((value) => String(value).toLowerCase(), oneOf(["asc", "desc"]));

const listing = {
  page: withDefault(count(1, 1_000_000_000), 1),
  limit: withDefault(count(1, 1000), 10),
  order_by_column: withDefault(oneOf(Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]), "created_at"),
  order_by_direction: withDefault(direction, "desc"),
  brands: z
    .array(shortText(255))
    .max(MAX_BRANDS, `must name at most ${MAX_BRANDS} brands`)
    .optional()
    .describe("Also written brands[] or brands[0]. Defaults to every brand"),
  user_id: optional(id),
};

const failures = {
  ...listing,
  type: required(oneOf(TYPES)),
  small_date_time: optional(dateTime()).describe("The start of the window"),
  big_date_time: optional(dateTime("23:59:59")).describe(
    "The end of the window. Defaults to the end of today",
  ),
};

/** Clients write a list as `brands[]=a`, `brands[0]=a` or `brands=a`. */
function gatherBrands(query: Record<string, unknown>): unknown {
  const brands = Object.entries(query)
    .flatMap(([name, value]) => (/^brands(\[\d*\])?$/.test(name) ? value : []))
    .filter((brand) => brand !== "");
  return { ...query, brands: brands.length > 0 ? brands : undefined };
}

export const listQuery = z.preprocess(
  gatherBrands,
  z.object({ ...listing, view_deleted: withDefault(boolean, false) }),
);
export const failuresQuery = z.preprocess(gatherBrands, z.object(failures));
export const failedBillingQuery = z.preprocess(
  gatherBrands,
  z.object({ ...failures, csv: withDefault(boolean, false) }),
);

/** The parameters that all three lists take. */
export type ListQuery = Omit<z.infer<typeof listQuery>, "view_deleted">;

/** The filters and the order that all three lists share. */
export function basicsOf(
  query: ListQuery,
): Pick<Selection, "customerId" | "brands" | "orderBy" | "descending"> {
  return {
    customerId: query.user_id,
    brands: query.brands,
    orderBy: COLUMNS[query.order_by_column],
    descending: query.order_by_direction === "desc",
  };
}

const LOOK_BACK = {
  lapsed: { unit: "month", every: 1 },
  declined: { unit: "day", every: 14 },
} as const satisfies Record<string, Interval>;

/** The selection for one of the two lists of failures. By default its window takes in whole days, up to today. */
export function failuresFor(
  type: keyof typeof LOOK_BACK,
  query: z.infer<typeof failuresQuery>,
  now: Time,
): Selection {
  const today = startOfDay(now);
  const {
    small_date_time: from = boundary(today, LOOK_BACK[type], -1),
    big_date_time: to = today + DAY - 1,
  } = query;
  return { ...basicsOf(query), type, paymentPlan: query.type === "payment plan", window: { from, to } };
}
