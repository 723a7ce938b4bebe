import { z } from "zod";
import { type Interval, roughYears } from "../../billing/core/calendar";
import { type Decimal, decimalsOf, fromMajor, isCurrency } from "../../billing/core/money";
import { MAX_INTERVAL_YEARS } from "../../billing/core/recurrence";
import type { FieldError } from "../../http/problem";
import { INTERVAL_TYPES, TYPES } from "./attributes";
import {
  amount,
  boolean,
  clearable,
  count,
  dateTime,
  id,
  mustBe,
  oneOf,
  optional,
  required,
  shortText,
} from "./fields";

/** A note is stored with the subscription and rewritten by every renewal, so even a new one has a limit. */
const MAX_NOTE = 10_000;

/** Leaves room for the tax within the largest amount that can be billed. */
const MAX_PRICE_CENTS = 10 ** 14;

/** An absent object counts as an empty one, so that each of its required fields gets an error. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const isAbsent = (value: unknown): boolean => !value || (Array.isArray(value) && value.length === 0);
  return z.preprocess((value) => (isAbsent(value) ? {} : value), z.object(shape, mustBe("an object")));
}

/** A relationship, read as its id, or as null if it names nothing. */
export const relationship: z.ZodOptional<z.ZodType<number | null>> = section({
  data: section({ id: clearable(id) }),
})
  .transform(({ data }) => data.id ?? null)
  .optional();

const type = oneOf(TYPES);
const brand = shortText(255);
const date = dateTime();
const intervalType = oneOf(INTERVAL_TYPES);
const intervalCount = count(1, 365 * MAX_INTERVAL_YEARS);
const cycles = count(0, 2 ** 32 - 1);
const currency = z
  .string(mustBe("text"))
  .toUpperCase()
  .refine(isCurrency, "must be an ISO 4217 code of 3 letters, such as USD");

const optionalAttributes = {
  canceled_on: clearable(date),
  note: clearable(shortText(MAX_NOTE)),
  tax: clearable(amount).describe("For one cycle. Null leaves it to the merchant's tax rates"),
  total_cycles_due: clearable(cycles),
};

const optionalRelationships = { product: relationship, order: relationship, paymentMethod: relationship };

const resourceType = optional(oneOf(["subscription"]));

export const createSchema = section({
  data: section({
    type: resourceType,
    attributes: section({
      brand: required(brand),
      type: required(type),
      is_active: required(boolean),
      start_date: required(date),
      paid_until: required(date),
      total_price: required(amount),
      currency: required(currency),
      interval_type: required(intervalType),
      interval_count: required(intervalCount),
      total_cycles_paid: required(cycles),
      ...optionalAttributes,
    }),
    relationships: section({
      user: section({ data: section({ id: required(id) }) }).transform(({ data }) => data.id),
      ...optionalRelationships,
    }),
  }),
});

const update = section({
  data: section({
    type: resourceType,
    attributes: section({
      brand: optional(brand),
      type: optional(type),
      is_active: optional(boolean),
      start_date: optional(date),
      paid_until: optional(date),
      total_price: optional(amount),
      currency: optional(currency),
      interval_type: optional(intervalType),
      interval_count: optional(intervalCount),
      total_cycles_paid: optional(cycles),
      ...optionalAttributes,
    }).prefault({}),
    relationships: section({ user: relationship, ...optionalRelationships }).prefault({}),
  }),
});

/** A body whose fields are not inside `data` would pass as an empty update, and its sender would never know. */
export const updateSchema = z.preprocess((body, context) => {
  if (body instanceof Object && Object.keys(body).length > 0 && !("data" in body)) {
    context.addIssue({ code: "custom", path: ["data"], message: "is required" });
  }
  return body;
}, update);

export type CreateRequest = z.infer<typeof createSchema>["data"];
export type UpdateRequest = z.infer<typeof updateSchema>["data"];

/** What is wrong with one attribute. */
export function fieldError(attribute: keyof UpdateRequest["attributes"], message: string): FieldError {
  return { field: `data.attributes.${attribute}`, message };
}

/** An amount in minor units. If the currency cannot express it, that is added to `errors`. */
export function centsOf(
  attribute: "total_price" | "tax",
  major: Decimal,
  currencyCode: string,
  errors: FieldError[],
): number {
  const decimals = decimalsOf(currencyCode);
  const cents = fromMajor(major, currencyCode);
  if (Number(major) * 10 ** decimals > MAX_PRICE_CENTS) {
    errors.push(fieldError(attribute, `must be at most ${MAX_PRICE_CENTS / 10 ** decimals}`));
  } else if (cents === null) {
    errors.push(fieldError(attribute, `must have at most ${decimals} decimals in ${currencyCode}`));
  }
  return cents ?? 0;
}

/** The interval. If it is too long, that is added to `errors`. */
export function checkedInterval(interval: Interval, errors: FieldError[]): Interval {
  if (roughYears(interval) > MAX_INTERVAL_YEARS) {
    errors.push(fieldError("interval_count", `must not come to more than ${MAX_INTERVAL_YEARS} years`));
  }
  return interval;
}
