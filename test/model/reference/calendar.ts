// Periods: intervals, anchors and the Gregorian calendar, in UTC.

import type { Interval } from "../history";
import { divide, type Fraction } from "./fraction";

export const DAY = 86_400_000;

/** Includes its start and not its end. */
export type Span = { start: number; end: number };

function daysBeforeYear(year: number): number {
  const leapYears = (upTo: number) => Math.floor(upTo / 4) - Math.floor(upTo / 100) + Math.floor(upTo / 400);
  return 365 * (year - 1970) + leapYears(year - 1) - leapYears(1969);
}

/** When a month starts. Months count from January of the year 0. */
function startOfMonth(month: number): number {
  const year = Math.floor(month / 12);
  const february = daysBeforeYear(year + 1) - daysBeforeYear(year) === 366 ? 29 : 28;
  const earlier = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].slice(0, month % 12);
  return earlier.reduce((days, length) => days + length, daysBeforeYear(year)) * DAY;
}

function monthOf(time: number): number {
  let month = 1970 * 12 + Math.floor(time / (30.4375 * DAY));
  while (startOfMonth(month) > time) month--;
  while (startOfMonth(month + 1) <= time) month++;
  return month;
}

/** The same day and time of another month, or that month's last day if the day is missing. */
function addMonths(time: number, months: number): number {
  const from = monthOf(time);
  let result = startOfMonth(from + months) + (time - startOfMonth(from));
  while (result >= startOfMonth(from + months + 1)) result -= DAY;
  return result;
}

/** Twelve months are the same interval as a year, and seven days as a week. One of the two numbers is zero. */
function measure({ unit, every }: Interval): { months: number; days: number } {
  return {
    months: every * { day: 0, week: 0, month: 1, year: 12 }[unit],
    days: every * { day: 1, week: 7, month: 0, year: 0 }[unit],
  };
}

/** The same name for the same interval. */
export function nameOf(interval: Interval | null): string {
  if (interval === null) return "never";
  const { months, days } = measure(interval);
  return months > 0 ? `${months} months` : `${days} days`;
}

/** An average length, which only serves to compare intervals. */
export function lengthOf(interval: Interval): number {
  const { months, days } = measure(interval);
  return (months * 30.4375 + days) * DAY;
}

export function longest(intervals: (Interval | null)[]): Interval | null {
  const recurring = intervals.filter((interval) => interval !== null);
  return recurring.toSorted((a, b) => lengthOf(b) - lengthOf(a))[0] ?? null;
}

/** MRR: a year is 12 months, 52 weeks or 365 days, by the unit that the rule is written in. */
export function timesAMonth({ unit, every }: Interval): Fraction {
  return divide({ day: 365, week: 52, month: 12, year: 1 }[unit], 12 * every);
}

/** Period k starts at the anchor plus k intervals. Before the anchor, k is negative. */
export function periodFrom(anchor: number, interval: Interval, time: number): Span {
  const { months, days } = measure(interval);
  const start = (k: number) => (months > 0 ? addMonths(anchor, k * months) : anchor + k * days * DAY);
  let k = Math.floor((time - anchor) / lengthOf(interval));
  while (start(k) > time) k--;
  while (start(k + 1) <= time) k++;
  return { start: start(k), end: start(k + 1) };
}

/** The share of a period that lies between two times. */
export function shareOf(period: Span, from: number, until: number): Fraction {
  return divide(Math.max(0, until - from), period.end - period.start);
}

/** Where a subscription's periods fall. */
export type Calendar = {
  anchor: number;
  /** Until when a period of a fee or an allowance runs on each interval, by name. */
  running: Map<string, { interval: Interval; until: number }>;
  /** Each period that a pause has moved. Its interval counts later periods from its end. */
  moved: Map<string, Span>;
};

export function calendarFrom(anchor: number): Calendar {
  return { anchor, running: new Map(), moved: new Map() };
}

export function periodAt(calendar: Calendar, interval: Interval, time: number): Span {
  const moved = calendar.moved.get(nameOf(interval));
  if (moved && time < moved.end) return { ...moved };
  return periodFrom(moved?.end ?? calendar.anchor, interval, time);
}

/** Notes that an interval's period is running. One that an add-on has kept may `end` before the anchor's does. */
export function noteRunning(calendar: Calendar, interval: Interval, at: number, end = Infinity): void {
  const noted = calendar.running.get(nameOf(interval))?.until ?? -Infinity;
  const until = Math.max(noted, Math.min(end, periodAt(calendar, interval, at).end));
  calendar.running.set(nameOf(interval), { interval, until });
}
