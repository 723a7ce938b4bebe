import { z } from "zod";
import { isoTime, type Time, wholeSeconds } from "../billing/core/calendar";
import { formatId, parseId, type RecordKind } from "../billing/core/ids";
import { EMAIL, isPlausible, MAX_METADATA } from "../billing/core/limits";
import { type Decimal, decimalOf, exact, isCurrency, MAX_CENTS } from "../billing/core/money";

/** An id with its prefix. Text that is no such id becomes 0, which no record has, so it is simply not found. */
export function idOf(kind: RecordKind): z.ZodType<number, string> {
  return z
    .string()
    .min(1)
    .max(255)
    .meta({ examples: [formatId(kind, 12)] })
    .transform((text) => parseId(kind, text) ?? 0);
}

/** An id without a prefix. Here too, text that is no id becomes 0. */
export const bareId: z.ZodType<number, string> = z
  .string()
  .meta({ examples: ["12"] })
  .transform((text) => (/^[1-9]\d{0,14}$/.test(text) ? Number(text) : 0));

/** Text that is not blank. */
export function text(max = 255): z.ZodString {
  return z.string().trim().min(1, "must not be empty").max(max);
}

const NOT_A_TIME = "must be an ISO 8601 time such as 2027-01-31T00:00:00Z, or a date";

/** An ISO 8601 time, or a date for its midnight UTC. */
export const time: z.ZodType<Time, string> = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], {
    error: (issue) => (issue.input === undefined ? undefined : NOT_A_TIME),
  })
  .transform((written) => wholeSeconds(Date.parse(written)))
  .refine(isPlausible, "must lie between 1970 and 2299");

/** A time in a reply. */
export const shownTime: z.ZodISODateTime = z.iso.datetime();

/** A time in a reply of an API that spells UTC as an offset. */
export const offsetTime: z.ZodISODateTime = z.iso.datetime({ offset: true });

/** A time as those APIs write it: "2027-01-31T00:00:00+00:00". */
export function withOffset(value: Time): string {
  return isoTime(value).replace("Z", "+00:00");
}

/** A time that may be missing, for a reply. */
export function timeOrNull(value: Time | null | undefined): string | null {
  return value === null || value === undefined ? null : isoTime(value);
}

/** An ISO 4217 code in any letter case. */
export const currency: z.ZodType<string, string> = z
  .string()
  .trim()
  .toUpperCase()
  .refine(isCurrency, "must be an ISO 4217 currency code, such as USD");

/** An ISO 3166 code in any letter case. */
export const country: z.ZodType<string, string> = z
  .string()
  .trim()
  .regex(/^[A-Za-z]{2}$/, "must be a two-letter country code, such as US")
  .toUpperCase();

/** An email address. */
export const email: z.ZodType<string, string> = z
  .string()
  .trim()
  .max(254)
  .regex(EMAIL, "must be an email address");

/** An address that a browser can be sent to. */
export const webAddress: z.ZodURL = z
  .url({ protocol: /^https?$/, normalize: true, error: "must be an http or https URL" })
  .max(2000);

/** An amount in minor units. */
export const cents: z.ZodInt = z.int().min(0).max(MAX_CENTS);

/** A number that is not negative, kept exactly. As a string it may have more digits than a JSON number holds. */
export function decimal(places: number): z.ZodType<Decimal, number | string> {
  const pattern = new RegExp(`^\\d{1,15}(\\.\\d{1,${places}})?$`);
  return z
    .union([z.number(), z.string().max(40)], {
      error: (issue) => (issue.input === undefined ? undefined : "must be a number"),
    })
    .transform(decimalOf)
    .pipe(z.string().regex(pattern, `must be a number from 0, with at most 15 digits and ${places} decimals`))
    .transform((written) => (/^[1-9]\d*$/.test(written) ? written : exact(written).toString()));
}

/** A percentage, with up to four decimals. */
export const percent: z.ZodType<Decimal, number | string> = decimal(4).refine(
  (value) => !(Number(value) > 100),
  "must be at most 100",
);

/** Free-form data that the merchant keeps on a record. */
export const metadata: z.ZodType<Record<string, unknown>> = z
  .record(z.string(), z.unknown())
  .refine(
    (value) => JSON.stringify(value).length <= MAX_METADATA,
    `must be at most ${MAX_METADATA} characters as JSON`,
  );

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
