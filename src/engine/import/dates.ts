import { DAY, isoDate, type Time, wholeSeconds } from "../../billing/core/calendar";
import { isPlausible } from "../../billing/core/limits";
import { quoted } from "../../csv/faults";

/** Whether the day or the month comes first in a date such as 03/04/2027. */
export type DateOrder = "dmy" | "mdy";

/** A time, or why the text is none. */
export type Reading = { time: Time } | { problem: string };

type Day = [year: string, month: string | number, day: string];

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/;

/** Spreadsheets count days from here. */
const SERIAL_ZERO = Date.UTC(1899, 11, 30);

/** Midnight of that day, or NaN if the calendar has none such. */
function midnightOf([year, month, day]: Day): Time {
  if (!/^(\d\d){1,2}$/.test(year) || day.length > 2) return Number.NaN;
  const century = year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 ? date.getTime() : Number.NaN;
}

/** Every day that the text could mean. */
function daysIn(text: string, order: DateOrder | undefined): Day[] {
  const parts = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/(?<=\d)(st|nd|rd|th)\b( of)?/, "")
    .split(/[-‐–/., ]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
    .filter(Boolean);
  const [a = "", b = "", c = ""] = parts;
  const monthOf = (name: string): number =>
    MONTHS.findIndex((month) => name.length > 2 && month.startsWith(name)) + 1;
  if (parts.length !== 3) return [];
  if (a.length === 4 && /^\d/.test(a)) return [[a, monthOf(b) || b, c]];
  if (monthOf(a)) return [[c, monthOf(a), b]];
  if (monthOf(b)) return [[c, monthOf(b), a]];
  const readings: Record<DateOrder, Day> = { dmy: [c, b, a], mdy: [c, a, b] };
  if (order) return [readings[order]];
  // With a year of two digits, 27/01/31 may also start with it.
  return a.length === 2 && b.length === 2 ? [readings.dmy, readings.mdy, [a, b, c]] : Object.values(readings);
}

/** The time of day less the zone's offset, or NaN if it is out of range, such as 25:00. */
function sinceMidnight(clock: RegExpExecArray | null): number {
  if (!clock) return 0;
  const [, hour, minute, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = clock;
  const [hours, minutes, seconds] = [Number(hour), Number(minute), Number(second)];
  if (hours > (half ? 12 : 23) || minutes > 59 || seconds > 59 || Number(zoneHours) > 14) return Number.NaN;
  const ahead = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return (
    (((half ? (hours % 12) + (half === "p" ? 12 : 0) : hours) * 60 + minutes - ahead) * 60 + seconds) * 1000
  );
}

function timesIn(text: string, order: DateOrder | undefined): Time[] {
  if (/^\d{10}$/.test(text)) return [Number(text) * 1000];
  if (/^\d{13}$/.test(text)) return [wholeSeconds(Number(text))];
  if (/^\d{5}([.,]\d+)?$/.test(text))
    return [SERIAL_ZERO + wholeSeconds(Number(text.replace(",", ".")) * DAY + 500)];
  const spelt = text.replace(WEEKDAY, "").replace(/^(\d{8}t\d\d)(\d\d)(\d\d)/, "$1:$2:$3");
  const clock = CLOCK.exec(spelt);
  return daysIn(spelt.slice(0, clock?.index), order).map((day) => midnightOf(day) + sinceMidnight(clock));
}

/**
 * Reads a date, with or without a time, in UTC unless it gives an offset. One that can be read in two ways
 * is never guessed, not even from the file's other dates, which someone else may have typed.
 */
export function readDate(text: string, order: DateOrder | undefined): Reading {
  const [time, other] = new Set(
    text.length > 60 ? [] : timesIn(text.normalize("NFKC").toLowerCase(), order).filter(isPlausible),
  );
  if (time === undefined) {
    const how = order ? ` under dateOrder=${order}` : "";
    return {
      problem: `${quoted(text)} is not a date${how}. Write it as 2027-01-31 or 2027-01-31T09:30:00Z.`,
    };
  }
  if (other === undefined) return { time };
  return {
    problem: `${quoted(text)} could be ${isoDate(time)} or ${isoDate(other)}. Say which with dateOrder=dmy or dateOrder=mdy.`,
  };
}
