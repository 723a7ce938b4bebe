// Usage: which events are taken.

import type { Decimal } from "../history";
import { DAY } from "./calendar";
import { caughtUp, isAnythingDue } from "./clock";
import { bill } from "./documents";
import { decimal } from "./fraction";
import type { Subscription } from "./state";
import { fileEvents, termsAt } from "./usage";
import { corrections } from "./usage-lines";

export const OLDEST_EVENT = 35 * DAY;

export function recordUsage(s: Subscription, meter: string, units: Decimal, timestamp: number): boolean {
  if (!/^\d+(\.\d{1,9}0*)?$/.test(units)) return false;
  if (timestamp > s.now || timestamp < s.now - OLDEST_EVENT) return false;
  if (timestamp < (s.usageFrom.get(meter) ?? -Infinity)) return false;

  // It must have been running at the timestamp, with a price or an allowance. Downtime makes no difference to that.
  const isAhead = isAnythingDue(s, timestamp);
  if (!termsAt(isAhead ? caughtUp(s) : s, timestamp).meters.has(meter)) return false;

  s.inbox.push({ meter, units: decimal(units), timestamp });
  if (!isAhead) fileEvents(s, timestamp + 1);
  // After the end, corrections get an invoice of their own.
  if (s.endedAt !== null) bill(s, corrections(s), s.now, "renewal");
  return true;
}
