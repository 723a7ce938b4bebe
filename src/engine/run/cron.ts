import type { Env } from "../../env";
import { logWarning } from "../../log";
import { backlogs, merchantIds, NO_MERCHANT, undelivered } from "../../store/merchants/directory";
import { LANES } from "../operations/control-object";
import { checkControls, control } from "../operations/controls";
import { describePause, isRecovering } from "../operations/pause";
import { sizeWarning } from "../operations/room";
import { enqueue, type Job } from "./job";

/** The schedules in wrangler.toml. */
export const CRONS = { billing: "* * * * *", notifications: "*/5 * * * *", daily: "10 0 * * *" } as const;

const MERCHANTS_PER_TICK = 500;

/** A merchant gets one job for so many subscriptions that are due, up to one for each lane. */
const DUE_PER_JOB = 100;

/** The jobs for a page of merchants, and those merchants' ids. */
type Round = { ids: number[]; jobs: Job[] };

/** Checks the database, and says in the log what needs a person. Returns whether billing may run. */
async function startBilling(env: Env): Promise<boolean> {
  await control(env, (object) => object.tick());
  const { pause, databaseBytes } = await checkControls(env);
  const warning = sizeWarning(env, databaseBytes);
  if (warning) logWarning("database.filling", warning, { databaseBytes });
  if (pause) logWarning("billing.still_paused", describePause(pause), { reason: pause.reason });
  if (isRecovering(pause)) await enqueue(env, [{ type: "recover" }]);
  return !pause;
}

async function billingRound(env: Env, afterId: number): Promise<Round> {
  if (afterId === 0 && !(await startBilling(env))) return { ids: [], jobs: [] };
  const merchants = await backlogs(
    env,
    { afterId, limit: MERCHANTS_PER_TICK },
    Date.now(),
    LANES * DUE_PER_JOB,
  );
  const jobs = merchants.flatMap(({ id, due }) =>
    Array.from(
      { length: Math.min(LANES, Math.ceil(due / DUE_PER_JOB)) },
      (): Job => ({ type: "bill", merchantId: id }),
    ),
  );
  return { ids: merchants.map(({ id }) => id), jobs };
}

async function notificationsRound(env: Env, afterId: number): Promise<Round> {
  const merchants = await undelivered(env, { afterId, limit: MERCHANTS_PER_TICK }, Date.now());
  const jobs = merchants.flatMap(({ id, waiting }): Job[] =>
    waiting ? [{ type: "deliver", merchantId: id }] : [],
  );
  return { ids: merchants.map(({ id }) => id), jobs };
}

async function dailyRound(env: Env, afterId: number): Promise<Round> {
  const ids = await merchantIds(env, afterId, MERCHANTS_PER_TICK);
  const jobs = ids.flatMap((merchantId): Job[] => [
    { type: "snapshot", merchantId },
    { type: "sweep", merchantId },
    { type: "audit", merchantId },
    { type: "prune", merchantId },
  ]);
  return { ids, jobs: afterId === 0 ? [...jobs, { type: "prune", merchantId: NO_MERCHANT }] : jobs };
}

const ROUNDS: Record<string, typeof billingRound> = {
  [CRONS.notifications]: notificationsRound,
  [CRONS.daily]: dailyRound,
};

/** Turns a cron tick into jobs. Ticks may be missed, repeated or overlap: the jobs only do what is still to do. */
export async function tick(env: Env, cron: string, afterId = 0): Promise<void> {
  const { ids, jobs } = await (ROUNDS[cron] ?? billingRound)(env, afterId);
  const last = ids[MERCHANTS_PER_TICK - 1];
  await enqueue(env, last === undefined ? jobs : [...jobs, { type: "tick", cron, afterId: last }]);
}
