import { type Interval, roughYears } from "./calendar";
import { refuse } from "./refusal";

/** An interval, and for instalments how many there are. */
export type Recurrence = Interval & { count: number | null };

/** No interval is longer than this many years. */
export const MAX_INTERVAL_YEARS = 100;

const FREQUENCIES = { day: "DAILY", week: "WEEKLY", month: "MONTHLY", year: "YEARLY" } as const;
const UNITS = ["day", "week", "month", "year"] as const;

function invalid(message: string): never {
  return refuse("invalid_request", message, "recurrence_rule");
}

function wholeNumber(name: string, text: string | undefined): number | null {
  if (text === undefined) return null;
  return /^\d{1,6}$/.test(text) && Number(text) > 0
    ? Number(text)
    : invalid(`${name} must be a whole number from 1 to 999999`);
}

/** Reads the part of RFC 5545 that billing needs: FREQ, INTERVAL and COUNT. */
export function parseRecurrence(rule: string): Recurrence {
  const parts = new Map<string, string>();
  const body = rule
    .trim()
    .toUpperCase()
    .replace(/^RRULE:/, "");
  for (const part of body.split(";").filter(Boolean)) {
    const [name = "", ...value] = part.split("=").map((word) => word.trim());
    if (!["FREQ", "INTERVAL", "COUNT"].includes(name)) {
      invalid(`${name} is not supported; a rule may have FREQ, INTERVAL and COUNT`);
    }
    if (parts.has(name)) invalid(`${name} appears twice`);
    parts.set(name, value.join("="));
  }
  const recurrence = {
    unit:
      UNITS.find((unit) => FREQUENCIES[unit] === parts.get("FREQ")) ??
      invalid("FREQ must be DAILY, WEEKLY, MONTHLY or YEARLY"),
    every: wholeNumber("INTERVAL", parts.get("INTERVAL")) ?? 1,
    count: wholeNumber("COUNT", parts.get("COUNT")),
  };
  if (roughYears(recurrence) > MAX_INTERVAL_YEARS) {
    invalid(`INTERVAL must not come to more than ${MAX_INTERVAL_YEARS} years`);
  }
  return recurrence;
}

/** The inverse of `parseRecurrence`. */
export function formatRecurrence({ unit, every, count }: Recurrence): string {
  const interval = every === 1 ? "" : `;INTERVAL=${every}`;
  return `FREQ=${FREQUENCIES[unit]}${interval}${count === null ? "" : `;COUNT=${count}`}`;
}
