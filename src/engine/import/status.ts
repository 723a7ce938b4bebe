import type { Time } from "../../billing/core/calendar";
import type { Opening } from "../../billing/model/signup";
import { keyOf } from "../../csv/columns";
import { quoted } from "../../csv/faults";
import type { RowReader } from "./row-reader";

/** The dates that a row gives for its subscription, and what follows from them. */
export type ImportedDates = Pick<
  Extract<Opening, { type: "carried_over" }>,
  "paidUntil" | "trialEnd" | "unbilled" | "pause" | "canceledAt" | "endedAt"
> & {
  startAt: Time;
  ended: boolean;
  /** Times that its periods may count from, the likeliest first. */
  anchors: Time[];
  /** The start of the period that the old system was in. */
  periodStart: Time | undefined;
};

type Status = "active" | "trialing" | "past_due" | "paused" | "pending" | "ended";

/** Perennial's statuses and Stripe's. Stripe's unpaid and incomplete are left out: nothing here stands for them. */
const STATUSES = new Map<string, Status>([
  ["active", "active"],
  ["trialing", "trialing"],
  ["pastdue", "past_due"],
  ["paused", "paused"],
  ["pending", "pending"],
  ["ended", "ended"],
  ["canceled", "ended"],
  ["cancelled", "ended"],
  ["incompleteexpired", "ended"],
]);

const UNDECIDED =
  "Settle it in the old system, change it to active, past_due or canceled, or leave the row out.";

function statusOf(row: RowReader): Status | undefined {
  const text = row.text("status");
  if (text === undefined) return undefined;
  return (
    STATUSES.get(keyOf(text)) ??
    row.fault("status", `The status ${quoted(text)} cannot be carried over. ${UNDECIDED}`)
  );
}

/** When it ended, or is set to. */
function endOf(
  row: RowReader,
  status: Status | undefined,
  periodEnd: Time | undefined,
  now: Time,
): Time | undefined {
  const [endedAt, cancelAt, canceledAt] = [
    row.date("ended_at"),
    row.date("cancel_at"),
    row.date("canceled_at"),
  ];
  const scheduled = cancelAt ?? (row.flag("cancel_at_period_end") ? periodEnd : undefined);
  if (status === "ended") return endedAt ?? Math.min(scheduled ?? canceledAt ?? periodEnd ?? now, now);
  if (canceledAt !== undefined && (endedAt ?? scheduled) === undefined)
    row.fault("canceled_at", "It was cancelled, but no column says when it ends. Give that as cancel_at.");
  return endedAt ?? scheduled;
}

function pauseOf(row: RowReader, paidUntil: Time, now: Time): ImportedDates["pause"] {
  const until = row.date("paused_until");
  // Unpausing gives back the time that was left, and with none left the renewal is to come at once.
  const since = Math.min(row.date("paused_at") ?? now, now, paidUntil - 1000);
  return { since, until: until === undefined ? null : Math.max(until, now) };
}

/** Reads a row's status and dates. Returns undefined if a required date is missing or bad. */
export function importedDatesOf(row: RowReader, now: Time): ImportedDates | undefined {
  const status = statusOf(row);
  const startAt = row.require("start_date", row.date("start_date"));
  const [given, trial, periodStart] = [
    row.date("paid_until"),
    row.date("trial_end"),
    row.date("current_period_start"),
  ];
  const inTrial = status === "trialing" || (trial !== undefined && trial > now && trial >= (given ?? trial));
  const periodEnd = inTrial ? (trial ?? given) : given;
  const endedAt = endOf(row, status, periodEnd, now);
  const ended = endedAt !== undefined && endedAt <= now;
  // Stripe moves a period on whether or not it was paid for.
  const unpaid = status === "past_due" && keyOf(row.heading("paid_until")) === "currentperiodend";
  const paidUntil = unpaid
    ? row.require("current_period_start", periodStart)
    : row.require("paid_until", periodEnd ?? (ended ? endedAt : undefined));
  const anchors = [row.date("anchor"), trial, startAt, periodStart].filter((time) => time !== undefined);
  if (startAt === undefined || paidUntil === undefined) return undefined;

  const early = `is before ${row.heading("start_date")}.`;
  if (paidUntil < startAt) row.fault("paid_until", `${row.heading("paid_until")} ${early}`);
  // One that was to start later may have been called off before then.
  if (endedAt !== undefined && endedAt < startAt && paidUntil > startAt && !inTrial && trial === undefined)
    row.fault("ended_at", `${row.heading("ended_at")} ${early}`);
  if (status === "pending" && startAt <= now)
    row.fault("status", `Its first payment is still open. ${UNDECIDED}`);
  const paused = status === "paused" || row.text("paused_at") !== undefined;
  const pause = paused ? pauseOf(row, paidUntil, now) : undefined;
  const onTrial = inTrial || trial === paidUntil;
  return {
    startAt,
    paidUntil,
    trialEnd: onTrial ? paidUntil : trial !== undefined && trial <= now ? trial : undefined,
    unbilled: onTrial ? paidUntil > (pause?.since ?? now) : paidUntil === startAt && startAt > now,
    pause,
    canceledAt: endedAt === undefined ? undefined : row.date("canceled_at"),
    endedAt,
    ended,
    anchors,
    periodStart,
  };
}
