// Dates for people to read, always in UTC. The month is a word, so that no reader can mistake it for the day.

import type { Time } from "../billing/core/calendar";

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

/** How the month is written: "Jan" or "January". */
type MonthStyle = "short" | "long";

/** "Jan 2027". */
export function formatMonth(time: Time, style: MonthStyle = "short"): string {
  const date = new Date(time);
  const name = MONTHS[date.getUTCMonth()] ?? "";
  return `${style === "short" ? name.slice(0, 3) : name} ${date.getUTCFullYear()}`;
}

/** "31 Jan 2027". */
export function formatDate(time: Time, style: MonthStyle = "short"): string {
  return `${new Date(time).getUTCDate()} ${formatMonth(time, style)}`;
}

/** "31 Jan 2027, 09:30". */
export function formatDateTime(time: Time): string {
  return `${formatDate(time)}, ${new Date(time).toISOString().slice(11, 16)}`;
}
