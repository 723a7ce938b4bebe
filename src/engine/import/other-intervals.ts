import type { Interval } from "../../billing/core/calendar";
import type { PaidInterval } from "../../billing/model/signup";
import { quoted } from "../../csv/faults";
import { readDate } from "./dates";
import type { RowReader } from "./row-reader";

const UNITS: Record<string, Interval["unit"]> = { D: "day", W: "week", M: "month", Y: "year" };

/** Reads the intervals that are paid until a date of their own, written as "P1W=2027-04-10 P1Y=2028-04-01". */
export function otherIntervalsOf(row: RowReader): PaidInterval[] {
  return (row.text("other_intervals", 2000)?.split(/[ ,;]+/) ?? []).flatMap((written) => {
    const [, every, letter = "", date = ""] = /^P([1-9]\d{0,4})([DWMY])=(.+)$/.exec(written) ?? [];
    const [unit, reading] = [UNITS[letter], readDate(date, undefined)];
    if (unit && "time" in reading) return { interval: { unit, every: Number(every) }, until: reading.time };
    const message = `${quoted(written)} is not an interval and a date, as in P1Y=2028-04-01.`;
    return row.fault("other_intervals", message) ?? [];
  });
}
