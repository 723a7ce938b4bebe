import { z } from "zod";
import { isoTime, type Time, wholeSeconds } from "../../billing/core/calendar";
import { isPlausible } from "../../billing/core/limits";
import { type Decimal, decimalOf } from "../../billing/core/money";

// Forms and query strings carry only text, so every field also takes its value written out.

/** Says what a value must be, and leaves a missing one to be called missing. */
export function mustBe(what: string): { error(issue: { input?: unknown }): string } {
  return {
    error: ({ input }) => (input === undefined || input === null ? "is required" : `must be ${what}`),
  };
}

/** A form has no null, and sends an empty value in its place. */
function blankToNull(value: unknown): unknown {
  return typeof value === "string" && value.trim() === "" ? null : value;
}

/** A field that must have a value. */
export function required<T>(schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess(blankToNull, schema);
}

/** A field in which null says something: that there is none. */
export function clearable<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | null>> {
  return z.preprocess(blankToNull, schema.nullable()).optional();
}

/** A field in which null is the same as leaving it out. */
export function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z.preprocess((value) => blankToNull(value) ?? undefined, schema.optional()).optional();
}

/** One of a fixed list of words. */
export function oneOf<const Words extends readonly string[]>(words: Words): z.ZodType<Words[number]> {
  return z.enum(words, mustBe(`one of: ${words.join(", ")}`));
}

/** What is wrong with text that is over its limit. */
export function tooLong(max: number): string {
  return `must have at most ${max} characters`;
}

/** Whether the text is over a limit. It counts characters as people do, so an emoji is one. */
export function isLonger(text: string, max: number): boolean {
  return text.length > max && (text.length > 2 * max || [...text].length > max);
}

/** Text, or a number that stands for its digits. */
export function shortText(max: number): z.ZodType<string> {
  return z
    .union([z.string(), z.number()], mustBe("text"))
    .transform(String)
    .refine((text) => !isLonger(text, max), tooLong(max));
}

export const boolean: z.ZodType<boolean> = z
  .literal([true, false, 1, 0, "true", "false", "1", "0"], mustBe("true, false, 1 or 0"))
  .transform((value) => /true|1/.test(String(value)));

/** A number that is not negative, exactly as it was written. */
export const amount: z.ZodType<Decimal> = z
  .union([z.number(), z.string()], mustBe("a number"))
  .transform((value) => decimalOf(value).trim())
  .pipe(
    z
      .string()
      .regex(/^[+-]?(\d{1,30}(\.\d{1,30})?|\.\d{1,30})$/, { error: "must be a number", abort: true })
      .refine((written) => Number(written) >= 0, "must be at least 0"),
  );

/** A whole number within bounds. */
export function count(min: number, max: number): z.ZodType<number> {
  const what = `a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string()], mustBe(what))
    .refine(
      (value) => /^\d{1,16}(\.0+)?$/.test(String(value)) && Number(value) >= min && Number(value) <= max,
      `must be ${what}`,
    )
    .transform(Number);
}

/** A record's bare number. */
export const id: z.ZodType<number> = z
  .union([z.number(), z.string()], mustBe("an integer"))
  .refine((value) => /^-?\d{1,15}$/.test(String(value)), "must be an integer")
  .transform(Number);

const A_DATE = "a date and time such as 2027-01-31 09:30:00";

const WRITTEN_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/;

const isoSchema = z.iso.datetime({ offset: true });

/** A date and time, in UTC unless it has an offset. A date alone stands for `timeOfDay` on it. */
export function dateTime(timeOfDay: "00:00:00" | "23:59:59" = "00:00:00"): z.ZodType<Time> {
  const read = (written: string): Time => {
    const [, day, minutes, seconds = ":00", zone = "Z"] = WRITTEN_TIME.exec(written.trim()) ?? [];
    const iso = `${day}T${minutes ? minutes + seconds : timeOfDay}${zone.replace(/(\d\d)(\d\d)/, "$1:$2")}`;
    // Date.parse alone would take 30 February for a day in March.
    return isoSchema.safeParse(iso).success ? wholeSeconds(Date.parse(iso)) : Number.NaN;
  };
  return z
    .string(mustBe(A_DATE))
    .meta({ examples: ["2027-01-31 09:30:00"] })
    .transform(read)
    .refine((time) => !Number.isNaN(time), { error: `must be ${A_DATE}`, abort: true })
    .refine(isPlausible, "must lie between 1970 and 2299");
}

/** A time as this API writes it, in UTC: "2027-01-31 09:30:00". */
export function writtenTime(time: Time | null): string | null {
  return time === null ? null : isoTime(time).replace("T", " ").slice(0, -1);
}
