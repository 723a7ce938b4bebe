import { DurableObject } from "cloudflare:workers";
import type { Time } from "../../billing/core/calendar";
import { refuse } from "../../billing/core/refusal";
import type { Env } from "../../env";
import { type Merchant, readMerchant, timeOf, updateClock } from "../../store/merchants/merchants";
import { nextDue, releaseHolds } from "../../store/run/schedule";
import { type Store, storeOf } from "../../store/store";
import { retrying } from "../../trouble";
import type { Caller } from "../caller";
import { LEASE } from "../commands/decisions";
import { type Reply, SerialQueue, unwrap } from "../commands/serial-queue";
import { checkControls, refusePaused } from "../operations/controls";
import { takeSnapshots } from "../reports/mrr";
import { batchSizeFor, billBatch } from "./billing-run";

/** Where the clock stands, and whether that is where it was asked to go. */
export type Progress = { now: Time; complete: boolean };

/** A batch takes about eight calls to D1, which keeps one stage well inside an invocation's limit. */
const BATCHES_PER_STAGE = 30;
const MAX_STAGES = 200;
const MAX_DURATION = 100_000;

/** Sets the clock. While `advancing`, it stands still and the cron run leaves the merchant alone. */
async function setClock(
  store: Store,
  { clockOffset }: Merchant,
  to: Time,
  advancing: boolean,
): Promise<void> {
  const wallClock = Date.now();
  const clock = {
    clockAt: to,
    clockOffset: clockOffset === null ? null : to - wallClock,
    clockSetAt: wallClock,
    advancingUntil: advancing ? wallClock + LEASE : 0,
  };
  await store.d1.batch([
    updateClock(store, clock),
    ...(advancing ? [releaseHolds(store, { limit: 1000 })] : []),
  ]);
}

/** Goes from one due time to the next, billing all that is due at each before it moves on. */
async function runStage(env: Env, store: Store, merchant: Merchant, from: Time, to: Time): Promise<Progress> {
  const { pause } = await checkControls(env);
  if (pause) refusePaused(pause);
  let now = from;
  const size = await batchSizeFor(env, store);
  await setClock(store, merchant, now, true);
  for (let pages = 0; pages < BATCHES_PER_STAGE; pages++) {
    const due = (await nextDue(store)) ?? Infinity;
    if (due > now && now >= to) {
      const { done } = await takeSnapshots(store, now);
      if (done) await setClock(store, merchant, now, false);
      return { now, complete: done };
    }
    if (due > now) {
      now = Math.min(due, to);
      await setClock(store, merchant, now, true);
    }
    await billBatch(env, store, now, size);
  }
  return { now, complete: false };
}

/** Moves one sandbox's clock. Each call is an invocation with limits of its own, and calls take turns. */
export class ClockObject extends DurableObject<Env> {
  readonly #queue = new SerialQueue();

  advance(merchantId: number, to: Time, run: boolean): Promise<Reply<Progress>> {
    return this.#queue.run(async () => {
      const store = storeOf(this.env, merchantId);
      const merchant = await readMerchant(store);
      const now = timeOf(merchant, Date.now());
      if (run) return runStage(this.env, store, merchant, now, to);
      await setClock(store, merchant, Math.max(now, to), false);
      return { now: Math.max(now, to), complete: true };
    });
  }

  resume(merchantId: number): Promise<Reply<Time>> {
    return this.#queue.run(async () => {
      const store = storeOf(this.env, merchantId);
      const merchant = await readMerchant(store);
      const now = timeOf(merchant, Date.now());
      if (merchant.clockOffset === null) await setClock(store, { ...merchant, clockOffset: 0 }, now, false);
      return now;
    });
  }
}

/** Calls the sandbox's clock. Moving it to where it stands does nothing, so a call can be repeated. */
async function withClock<T>(
  { env, merchant }: Caller,
  call: (clock: ClockObject) => Promise<Reply<T>>,
): Promise<T> {
  return unwrap(
    await retrying(() => call(env.CLOCKS.getByName(String(merchant.id)) as unknown as ClockObject)),
  );
}

function requireSandbox({ mode }: Merchant): void {
  if (mode === "live") refuse("forbidden", "Only a sandbox's clock can be moved");
}

/** Lets a frozen clock run on from where it stands, at the real clock's pace. Returns its time. */
export async function resumeClock(caller: Caller): Promise<Time> {
  requireSandbox(caller.merchant);
  return withClock(caller, (clock) => clock.resume(caller.merchant.id));
}

/** Advances a sandbox's clock to `to`. With `run`, it does all that falls due on the way, each at its own time. */
export async function advanceClock(caller: Caller, to: Time, run: boolean): Promise<Progress> {
  const { merchant, now } = caller;
  requireSandbox(merchant);
  if (to < now) refuse("invalid_request", "The clock cannot go back", "to");
  const deadline = Date.now() + MAX_DURATION;
  let progress: Progress = { now, complete: false };
  for (let stages = 0; stages < MAX_STAGES && !progress.complete && Date.now() < deadline; stages++) {
    progress = await withClock(caller, (clock) => clock.advance(merchant.id, to, run));
  }
  if (!progress.complete) await withClock(caller, (clock) => clock.advance(merchant.id, progress.now, false));
  return progress;
}
