import { DurableObject } from "cloudflare:workers";
import { isoTime } from "../../billing/core/calendar";
import { deepEqual } from "../../billing/core/plain";
import type { Env } from "../../env";
import { log, logError } from "../../log";
import { type NumberMark, skipNumbers } from "../../store/invoices/numbers";
import { NO_MERCHANT } from "../../store/merchants/directory";
import {
  closeRecovery,
  type HighWater,
  ID_MARGIN,
  type Sounding,
  skipTo,
  takeSounding,
} from "../../store/operations/high-water";
import { storeOf } from "../../store/store";
import { describePause, type Pause, type RecoveryCursor } from "./pause";

/** What a Worker has given out, as far as it knows. */
export type Issued = { id: number; numbers?: NumberMark[] };

/** The deployment's state. `databaseBytes` is null if the database has just failed to answer. */
export type Controls = {
  pause: Pause | null;
  highestId: number;
  databaseBytes: number | null;
  /** The real times of the last billing tick, and of the end of the last batch. */
  tickedAt: number | null;
  billedAt: number | null;
};

type Stored = { pause: Pause; highWater: HighWater; tickedAt: number; billedAt: number };

/** How many batches of one merchant run at once. More would only queue up at D1, or for the provider. */
export const LANES = 3;

/** A lane whose job has died is free again after this long. */
const LANE_LEASE = 2 * 60_000;

const MARKS_PER_CALL = 1000;

function higher(a: HighWater, b: HighWater, margin = 0): HighWater {
  const of = (key: keyof HighWater): number => Math.max(a[key], b[key]) + margin;
  return { id: of("id"), eventId: of("eventId"), rowId: of("rowId") };
}

/**
 * The deployment has one of these. It keeps what must outlive a restore of the database and be at hand when that is
 * down: whether billing is paused, the high-water mark, and the billing run's lanes.
 */
export class ControlObject extends DurableObject<Env> {
  readonly #kv = this.ctx.storage.kv;
  #sounding: Promise<number | null> | null = null;

  /** Compares the database with the high-water mark, and pauses billing if it has gone back. */
  async check(issued: Issued): Promise<Controls> {
    this.mark(issued);
    this.#sounding ??= this.#sound().finally(() => {
      this.#sounding = null;
    });
    const databaseBytes = await this.#sounding;
    return {
      pause: this.#get("pause"),
      highestId: this.#highWater().id,
      databaseBytes,
      tickedAt: this.#get("tickedAt"),
      billedAt: this.#get("billedAt"),
    };
  }

  /** Raises the high-water mark. Returns the pause, if there is one. */
  mark({ id, numbers = [] }: Issued): Pause | null {
    this.#raise({ id, eventId: 0, rowId: 0 });
    for (const mark of numbers) {
      const key = `number/${mark.merchantId}/${mark.series}`;
      if (mark.number > (this.#kv.get<NumberMark>(key)?.number ?? 0)) this.#kv.put(key, mark);
    }
    return this.#get("pause");
  }

  /** Pauses billing, unless it is paused already. */
  pause(): Pause {
    return this.#get("pause") ?? this.#pauseFor({ reason: "requested", since: Date.now() });
  }

  /** Notes how far the recovery from the pause that began at `since` has got. */
  recovered(since: number, cursor: RecoveryCursor | "done"): void {
    const pause = this.#get("pause");
    if (pause?.since === since && "loss" in pause && pause.cursor !== "done")
      this.#put("pause", { ...pause, cursor });
  }

  /** Ends the pause that began at `since`. One that has begun since then stays. */
  async resume(since: number): Promise<void> {
    const pause = this.#get("pause");
    if (pause?.since === since && "loss" in pause)
      await closeRecovery(storeOf(this.env, NO_MERCHANT), pause.loss.restoreId ?? 0);
    // A sounding that began before that would still see the restore, and must not take it for a new one.
    await this.#sounding;
    if (this.#get("pause")?.since !== since) return;
    this.#kv.delete("pause");
    log("billing.resumed", {});
  }

  tick(): void {
    this.#put("tickedAt", Date.now());
  }

  /** Gives the job one of the merchant's lanes. Returns false if all are taken. */
  enterLane(merchantId: number, job: string): boolean {
    const others = this.#lanes(merchantId, job);
    if (others.length >= LANES) return false;
    this.#kv.put(`lanes/${merchantId}`, [...others, { job, until: Date.now() + LANE_LEASE }]);
    return true;
  }

  leaveLane(merchantId: number, job: string): void {
    this.#kv.put(`lanes/${merchantId}`, this.#lanes(merchantId, job));
    this.#put("billedAt", Date.now());
  }

  #lanes(merchantId: number, except: string): { job: string; until: number }[] {
    const lanes = this.#kv.get<{ job: string; until: number }[]>(`lanes/${merchantId}`) ?? [];
    return lanes.filter(({ job, until }) => job !== except && until > Date.now());
  }

  #get<Key extends keyof Stored>(key: Key): Stored[Key] | null {
    return this.#kv.get<Stored[Key]>(key) ?? null;
  }

  #put<Key extends keyof Stored>(key: Key, value: Stored[Key]): void {
    this.#kv.put(key, value);
  }

  #highWater(): HighWater {
    return this.#get("highWater") ?? { id: 0, eventId: 0, rowId: 0 };
  }

  #raise(to: HighWater): void {
    const before = this.#highWater();
    const after = higher(before, to);
    if (!deepEqual(before, after)) this.#put("highWater", after);
  }

  #pauseFor(pause: Pause): Pause {
    this.#put("pause", pause);
    const fields = { reason: pause.reason, since: isoTime(pause.since) };
    if (pause.reason === "requested") log("billing.paused", fields);
    else logError("billing.paused", describePause(pause), fields);
    return pause;
  }

  /** Returns the database's size, or null if it did not answer. */
  async #sound(): Promise<number | null> {
    // Taken first: all that it stands for was committed before the database is read.
    const mark = this.#highWater();
    try {
      const sounding = await takeSounding(storeOf(this.env, NO_MERCHANT));
      await this.#compare(sounding, mark);
      return sounding.bytes;
    } catch (error) {
      logError("database.unreachable", error, {});
      return null;
    }
  }

  async #compare(sounding: Sounding, mark: HighWater): Promise<void> {
    const { restoreId, loading } = sounding;
    const pause = this.#get("pause");
    if (loading) {
      if (pause?.reason !== "restoring") this.#pauseFor({ reason: "restoring", since: Date.now() });
      return;
    }
    const loss = pause && "loss" in pause ? pause.loss : null;
    const newRestore = restoreId !== null && restoreId !== loss?.restoreId;
    const isBehind = sounding.id < mark.id || sounding.eventId < mark.eventId;
    if (newRestore || isBehind || pause?.reason === "restoring") await this.#skipWhatWasLost(sounding);
    else this.#raise(sounding);
  }

  /** If this fails half-way, the database is still behind at the next sounding, and it is done again. */
  async #skipWhatWasLost(sounding: Sounding): Promise<void> {
    const { restoreId, recoveringFrom } = sounding;
    const lastId = recoveringFrom ?? sounding.id;
    const store = storeOf(this.env, NO_MERCHANT);
    const next = higher(this.#highWater(), sounding, ID_MARGIN);
    const loss = { lastId, skippedTo: next.id, restoreId };
    this.#pauseFor({
      reason: restoreId === null ? "rewound" : "restored",
      since: Date.now(),
      loss,
      cursor: null,
    });
    // From now on, no id is given out until the database has been moved past this.
    this.#raise(next);
    for (let startAfter: string | undefined; ; ) {
      const page = [...this.#kv.list<NumberMark>({ prefix: "number/", startAfter, limit: MARKS_PER_CALL })];
      await skipNumbers(
        store,
        page.map(([, mark]) => mark),
        Date.now(),
      );
      startAfter = page[MARKS_PER_CALL - 1]?.[0];
      if (!startAfter) return skipTo(store, next, lastId);
    }
  }
}
