// Whether anything in the deployment needs a person.

import { isoTime } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import type { Env } from "../../env";
import { NO_MERCHANT } from "../../store/merchants/directory";
import { type MerchantStatus, merchantStatuses } from "../../store/operations/status";
import { storeOf } from "../../store/store";
import { GRACE } from "../reports/audit";
import type { Controls } from "./control-object";
import { checkControls } from "./controls";
import { describePause, type Pause } from "./pause";
import { sizeWarning } from "./room";

/** A pause as the APIs show it. */
export type ShownPause = { reason: Pause["reason"]; since: string; message: string };

/** What /health answers. All but `ok` are left out while there is nothing to say. */
export type Health = { ok: boolean; error?: string; paused?: ShownPause; warning?: string };

export type Status = {
  controls: Controls;
  merchants: MerchantStatus[];
  problems: string[];
  nextAfterId: number | null;
};

const UNREACHABLE = "The database is unreachable or not migrated";
const MERCHANTS_PER_PAGE = 500;

/** A new Cron Trigger can take this long to start. */
const SILENT_CRON = 15 * 60_000;

/** A pause as the APIs show it. */
export function showPause(pause: Pause): ShownPause {
  return { reason: pause.reason, since: isoTime(pause.since), message: describePause(pause) };
}

/** A paused deployment still serves, so it is `ok`. */
export async function healthOf(env: Env): Promise<Health> {
  const { pause, databaseBytes } = await checkControls(env).catch(() => ({
    pause: null,
    databaseBytes: null,
  }));
  return {
    ok: databaseBytes !== null,
    error: databaseBytes === null ? UNREACHABLE : undefined,
    paused: pause ? showPause(pause) : undefined,
    warning: sizeWarning(env, databaseBytes) ?? undefined,
  };
}

function problemsOfDeployment(
  env: Env,
  { pause, databaseBytes, tickedAt }: Controls,
): (string | false | null)[] {
  return [
    databaseBytes === null && UNREACHABLE,
    pause && describePause(pause),
    env.BILLING_PAUSED === "true" && "The variable BILLING_PAUSED stops the billing run",
    tickedAt !== null &&
      Date.now() - tickedAt > SILENT_CRON &&
      `The billing cron has not fired since ${isoTime(tickedAt)}`,
    sizeWarning(env, databaseBytes),
  ];
}

function problemsOf({
  id,
  overdue,
  parked,
  stuckPayments,
  failingWebhooks,
  violationCount,
}: MerchantStatus): string[] {
  const counted = {
    "Parked subscriptions": parked,
    "Stuck payments": stuckPayments,
    "Failing webhook endpoints": failingWebhooks,
    "Findings of the last audit": violationCount,
  };
  return [
    ...(overdue ? ["The billing run is more than an hour behind"] : []),
    ...Object.entries(counted).flatMap(([name, count]) => (count ? `${name}: ${count}` : [])),
  ].map((problem) => `${formatId("merchant", id)}: ${problem}`);
}

/** The deployment's status, with a page of its merchants. It answers while the database is down, too. */
export async function statusOf(env: Env, afterId: number): Promise<Status> {
  const controls = await checkControls(env);
  const page = { afterId, limit: MERCHANTS_PER_PAGE, wallClock: Date.now(), grace: GRACE };
  const readable = controls.databaseBytes !== null && controls.pause?.reason !== "restoring";
  const merchants = readable ? await merchantStatuses(storeOf(env, NO_MERCHANT), page) : [];
  return {
    controls,
    merchants,
    problems: [...problemsOfDeployment(env, controls), ...merchants.flatMap(problemsOf)].filter(
      (each) => typeof each === "string",
    ),
    nextAfterId: merchants[MERCHANTS_PER_PAGE - 1]?.id ?? null,
  };
}
