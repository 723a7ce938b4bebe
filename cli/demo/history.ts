// Plays the demo's story through the merchant API, so that the engine makes every record.
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Send } from "../api";
import { type Ids, type Step, stepsOf } from "./story";

const RETRY_MS = 1000;

/** How far the story has been played: `done` counts its steps. */
export type History = { dates: string[]; done: number; ids: Ids };

type Player = { post: Send; save(): void; signal: AbortSignal | undefined };

/** A reply whose first field is the record that was made. */
type Created = Record<string, { id?: string } | null>;

/** Brings the clock to a time, and says whether it stands there. It does not if someone has moved it further. */
async function advance(post: Send, to: string): Promise<boolean> {
  try {
    for (;;) {
      const { clock } = await post<{ clock: { now: string; complete: boolean } }>("/api/clock/advance", {
        to,
      });
      if (clock.complete) return Date.parse(clock.now) <= Date.parse(to);
    }
  } catch (error) {
    if (error instanceof ApiError && error.status === 400) return false;
    throw error;
  }
}

/** Sends a step's request. Its key keeps it from happening twice when an interrupted history goes on. */
async function send(
  { post, signal }: Player,
  index: number,
  { path, body }: ReturnType<Step["request"]>,
): Promise<Created> {
  for (;;) {
    try {
      return await post<Created>(path, body, { "idempotency-key": `demo-history-${index}` });
    } catch (error) {
      if (!(error instanceof ApiError) || error.status >= 500) throw error;
      // Someone may have changed what the step is about, as they are free to. The story goes on without it.
      if (error.code !== "idempotency_key_in_use") return {};
      await sleep(RETRY_MS, undefined, { signal });
    }
  }
}

async function playSteps(history: History, player: Player): Promise<boolean> {
  let clockAt: string | undefined;
  for (const { date, name, request } of stepsOf(history.dates).slice(history.done)) {
    player.signal?.throwIfAborted();
    player.save();

    if (date !== clockAt && !(await advance(player.post, date))) return false;
    clockAt = date;
    const [record] = Object.values(await send(player, history.done, request(history.ids)));
    if (name) history.ids[name] = record?.id;
    history.done += 1;
  }
  return true;
}

/**
 * Plays the steps from `history.done` on, calling `save` as it goes, and leaves the clock running from now.
 * Gives false if someone moved the clock past the story, which ends it there.
 */
export async function playHistory(history: History, player: Player): Promise<boolean> {
  const whole = await playSteps(history, player);
  await advance(player.post, new Date().toISOString());
  await player.post("/api/clock/resume", {});
  // That last run took time, in which the clock stood still.
  await advance(player.post, new Date(Date.now() + 1000).toISOString());
  return whole;
}
