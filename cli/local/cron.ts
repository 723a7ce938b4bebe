// Cron Triggers do not fire by themselves under `wrangler dev`.

import { Cron } from "croner";
import type { Server } from "../server.mjs";

const EVERY_MINUTE = "* * * * *";

/** Cloudflare reads a schedule in UTC, and counts weekdays from 1 for Sunday. */
const AS_CLOUDFLARE = { utcOffset: 0, alternativeWeekdays: true };

/**
 * Fires the server's triggers on their schedule, and the every-minute one at once, to catch up on the time
 * that the server was down. Gives a function that stops them.
 */
export function scheduleCrons({ crons, fireCron }: Server): () => void {
  let stopped = false;
  const fire = (cron: string): Promise<void> =>
    fireCron(cron).catch((error) => {
      if (!stopped) console.error(error.message);
    });
  const jobs = crons.map((cron) => new Cron(cron, AS_CLOUDFLARE, () => fire(cron)));
  if (crons.includes(EVERY_MINUTE)) fire(EVERY_MINUTE);
  return () => {
    stopped = true;
    for (const job of jobs) job.stop();
  };
}
