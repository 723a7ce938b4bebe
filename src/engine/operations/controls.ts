// The Worker's side of the control object.

import { waitUntil } from "cloudflare:workers";
import { refuse } from "../../billing/core/refusal";
import type { Decision } from "../../billing/model/state";
import type { Env } from "../../env";
import { logError } from "../../log";
import type { NumberMark, Series } from "../../store/invoices/numbers";
import { noteId } from "../../store/sql/sequence";
import { retrying } from "../../trouble";
import type { ControlObject, Controls } from "./control-object";
import { describePause, type Pause } from "./pause";

/** How long an isolate goes by what it was last told, and how long if it cannot ask again. */
const FRESH_FOR = 5000;
const USABLE_FOR = 60_000;

/** Ids that lead to no charge are reported no more often than this. The next check makes up for the rest. */
const REPORT_EVERY = 1000;

let told: { controls: Controls; at: number } | null = null;
let reported = { id: 0, at: 0 };

/** The control object as its callers see it. */
type Stub = {
  [Name in keyof ControlObject]: ControlObject[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Calls the control object. All of its methods are safe to repeat. */
export function control<T>(env: Env, call: (object: Stub) => Promise<T>): Promise<T> {
  return retrying(() => call(env.CONTROL.getByName("deployment") as unknown as Stub));
}

/** The deployment's state, after a look at the database. */
export async function checkControls(env: Env): Promise<Controls> {
  const controls = await control(env, (object) => object.check({ id: noteId() }));
  noteId(controls.highestId);
  told = { controls, at: Date.now() };
  return controls;
}

/**
 * The deployment's state of a few seconds ago. Every write starts with this, so that the isolate knows the high-water
 * mark before it takes an id. A pause is never taken on trust, so that its end is felt at once.
 */
export async function recentControls(env: Env): Promise<Controls> {
  const last = told && { ...told, age: Math.abs(Date.now() - told.at) };
  if (last && last.age < FRESH_FOR && !last.controls.pause) return last.controls;
  return checkControls(env).catch((error) => {
    if (last && last.age < USABLE_FOR) return last.controls;
    throw error;
  });
}

/** Has the next write ask for the deployment's state again. */
export function forgetControls(): void {
  told = null;
}

/** Refuses because of the pause. */
export function refusePaused(pause: Pause): never {
  return refuse("billing_paused", describePause(pause));
}

/** Raises the high-water mark to the ids that this isolate has taken, without waiting for that. */
export function reportIds(env: Env): void {
  const [id, at] = [noteId(), Date.now()];
  if (id === reported.id || Math.abs(at - reported.at) < REPORT_EVERY) return;
  reported = { id, at };
  waitUntil(
    control(env, (object) => object.mark({ id })).catch((error) =>
      logError("control.unreachable", error, {}),
    ),
  );
}

/** The highest numbers that committed decisions have given out. */
export function numbersIn(merchantId: number, decisions: Decision[]): NumberMark[] {
  const documents: Record<Series, { number?: number }[]> = {
    invoice: decisions.flatMap(({ after, firstId }) => after.invoices.filter(({ id }) => id >= firstId)),
    creditNote: decisions.flatMap(({ effects }) => effects.creditNotes),
  };
  return (["invoice", "creditNote"] as const)
    .map((series) => ({
      merchantId,
      series,
      number: documents[series].reduce((most, { number = 0 }) => Math.max(most, number), 0),
    }))
    .filter(({ number }) => number > 0);
}

/**
 * Raises the high-water mark to what has been committed. Money moves only after this, so that a database which loses a
 * payment is always behind the mark. Returns why no money may move, or null if it may.
 */
export async function markCommitted(env: Env, numbers: NumberMark[]): Promise<string | null> {
  const id = noteId();
  try {
    const pause = await control(env, (object) => object.mark({ id, numbers }));
    reported = { ...reported, id };
    if (pause) forgetControls();
    return pause && describePause(pause);
  } catch (error) {
    logError("control.unreachable", error, {});
    return "Waiting to learn whether billing is paused";
  }
}
