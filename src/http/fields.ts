import { z } from "zod";
import { isoTime, type Time } from "../billing/core/calendar";

/** An id without a prefix. Here too, text that is no id becomes 0. */
export const bareId: z.ZodType<number, string> = z
  .string()
  .meta({ examples: ["12"] })
  .transform((text) => (/^[1-9]\d{0,14}$/.test(text) ? Number(text) : 0));

/** A time in a reply. */
export const shownTime: z.ZodISODateTime = z.iso.datetime();

/** A time in a reply of an API that spells UTC as an offset. */
export const offsetTime: z.ZodISODateTime = z.iso.datetime({ offset: true });

/** A time as those APIs write it: "2027-01-31T00:00:00+00:00". */
export function withOffset(value: Time): string {
  return isoTime(value).replace("Z", "+00:00");
}

/** A query parameter that is on for "true" or "1". */
export const flag: z.ZodType<boolean, string | undefined> = z
  .enum(["true", "false", "1", "0"])
  .optional()
  .transform((value) => value === "true" || value === "1");

/** A whole number in a query string. */
export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d{1,16}$/, message)
    .transform(Number)
    .refine((value) => value >= min && value <= max, message);
}
