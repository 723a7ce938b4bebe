import { z } from "zod";
import type { Time } from "../billing/core/calendar";
import { wholeSeconds } from "../billing/core/calendar";
import type { RecordKind } from "../billing/core/ids";
import { formatId, parseId } from "../billing/core/ids";
import { EMAIL, isPlausible, MAX_METADATA, MAX_QUANTITY } from "../billing/core/limits";
import type { Decimal } from "../billing/core/money";
import { decimalOf, exact, isCurrency, MAX_CENTS } from "../billing/core/money";

/** An id with its prefix. Text that is no such id becomes 0, which no record has, so it is simply not found. */
export function idOf(kind: RecordKind): z.ZodType<number, string> {
  return z
    .string()
    .min(1)
    .max(255)
    .meta({ examples: [formatId(kind, 12)] })
    .transform((text) => parseId(kind, text) ?? 0);
}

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

/** A number of seats or packs. */
export const quantity: z.ZodInt = z.int().min(1).max(MAX_QUANTITY);
