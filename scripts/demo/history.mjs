// Plays the demo's story through the merchant API, so that the engine makes every record.
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../api.mjs";
import { stepsOf } from "./story.mjs";

const RETRY_MS = 1000;

/** Brings the clock to a time, and says whether it stands there. It does not if someone has moved it further. */
async function advance(post, to) {
  try {
    for (;;) {
      const { clock } = await post("/api/clock/advance", { to });
      if (clock.complete) return Date.parse(clock.now) <= Date.parse(to);
    }
  } catch (error) {
    if (error instanceof Refusal && error.status === 400) return false;
    throw error;
  }
}

/** Sends a step's request. Its key keeps it from happening twice when an interrupted history goes on. */
async function send({ post, signal }, index, { path, body }) {
  for (;;) {
    try {
      return await post(path, body, { "idempotency-key": `demo-history-${index}` });
    } catch (error) {
      if (!(error instanceof Refusal) || error.status >= 500) throw error;
      // Someone may have changed what the step is about, as they are free to. The story goes on without it.
      if (error.code !== "idempotency_key_in_use") return {};
      await sleep(RETRY_MS, undefined, { signal });
    }
  }
}

async function playSteps(history, player) {
  const steps = stepsOf(history.dates);
  let clockAt;
  for (; history.done < steps.length; history.done++) {
    player.signal?.throwIfAborted();
    player.save();
    const { date, name, request } = steps[history.done];
    if (date !== clockAt && !(await advance(player.post, date))) return false;
    clockAt = date;
    const [record] = Object.values(await send(player, history.done, request(history.ids)));
    if (name) history.ids[name] = record?.id;
  }
  return true;
}

/**
 * Plays the steps from `history.done` on, calling `save` as it goes, and leaves the clock running from now.
 * Gives false if someone moved the clock past the story, which ends it there.
 */
export async function playHistory(history, player) {
  const whole = await playSteps(history, player);
  await advance(player.post, new Date().toISOString());
  await player.post("/api/clock/resume", {});
  // That last run took time, in which the clock stood still.
  await advance(player.post, new Date(Date.now() + 1000).toISOString());
  return whole;
}
