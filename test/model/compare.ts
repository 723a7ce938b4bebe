// Tells the same history to the engine and to the reference model, and finds the first step at which they differ.
import { isDeepStrictEqual } from "node:util";
import { Random } from "../simulation/random";
import { engineBiller } from "./engine";
import { Generator } from "./generate";
import type { Books, Signup, Step } from "./history";
import { referenceBiller } from "./reference";

export type History = { signup: Signup; steps: Step[] };

/** Where the two differ, as a path into the books. */
export type Difference = { path: string; engine: unknown; model: unknown };

const MAX_STEPS = 60;

/** An ended subscription can still take late usage and refunds, but not many are of interest. */
const STEPS_AFTER_END = 5;

/** Where there is nothing to do, one may refuse these and the other accept. The books show any real difference. */
const MAY_DO_NOTHING = ["change", "cancel", "end", "revoke", "revoke_add_on"];

function firstDifference(engine, model, path = ""): Difference | null {
  if (isDeepStrictEqual(engine, model)) return null;
  if (typeof engine !== "object" || typeof model !== "object" || !engine || !model)
    return { path, engine, model };
  for (const key of new Set([...Object.keys(engine), ...Object.keys(model)])) {
    const inside = firstDifference(engine[key], model[key], `${path}.${key}`);
    if (inside) return inside;
  }
  return null;
}

/** Charges that are made in the same second have no order. */
function inOrder(books: Books): Books {
  return { ...books, charges: books.charges.toSorted((a, b) => a.at - b.at || a.invoice - b.invoice) };
}

/** Takes steps from `next` until it has none or the books differ. */
function tell(signup: Signup, next: (books) => Step | undefined): Difference | null {
  try {
    const [engine, model] = [engineBiller(signup), referenceBiller(signup)];
    for (;;) {
      const books = engine.books();
      // During downtime the engine already answers with renewed allowances, and the model with those it last worked out.
      const asleep = engine.scenario.asleep && { remaining: books.remaining };
      const difference = firstDifference(inOrder(books), inOrder({ ...model.books(), ...asleep }));
      const step = difference ? undefined : next(books);
      if (!step) return difference;
      const accepted = [engine.apply(step), model.apply(step)];
      if (step.type === "cancel" || step.type === "end")
        for (const biller of [engine, model]) biller.apply({ type: "advance", to: engine.scenario.now });
      const refusal = firstDifference(accepted[0], accepted[1], "accepted");
      // During downtime the engine cannot know yet whether instalments are complete, so it still takes their usage.
      if (refusal && !MAY_DO_NOTHING.includes(step.type) && !(engine.scenario.asleep && accepted[0]))
        return refusal;
    }
  } catch (error) {
    return { path: "thrown", engine: error.stack, model: null };
  }
}

/** Tells a history again. */
export function replay({ signup, steps }: History): Difference | null {
  const left = [...steps];
  return tell(signup, () => left.shift());
}

/** Makes up the history of this seed as it goes. */
export function compare(seed: number): History & { difference: Difference | null } {
  const generator = new Generator(new Random(seed));
  const steps: Step[] = [];
  let afterEnd = 0;
  const difference = tell(generator.signup, (books) => {
    if (steps.length === MAX_STEPS || (books.status === "ended" && ++afterEnd > STEPS_AFTER_END))
      return undefined;
    steps.push(generator.next(books));
    return steps.at(-1);
  });
  return { signup: generator.signup, steps, difference };
}

/** Whether the steps keep what `Step` promises about time and downtime, as they may not once some are left out. */
function isWellFormed({ signup, steps }: History): boolean {
  let [now, asleep, declines] = [signup.at, false, !signup.hasCard];
  return steps.every((step) => {
    const fits = !asleep || ["use", "cancel", "end", "advance"].includes(step.type);
    if (step.type === "card") declines = true;
    if (step.type === "cancel" || step.type === "end") asleep = false;
    if (step.type === "advance" || step.type === "sleep") [now, asleep] = [step.to, step.type === "sleep"];
    return (
      fits &&
      !(asleep && declines && !steps.some((each) => each.type === "card" && each.works)) &&
      (step.type !== "use" || step.timestamp <= now)
    );
  });
}

/** A shorter history on which the two still differ. */
export function shrink(history: History): History {
  const { signup, steps } = history;
  const simpler = [
    { coupon: null },
    { taxRates: [] },
    { addOns: [] },
    { quantity: 1 },
    { trialDays: 0 },
    { startAt: null, imported: null },
  ];
  const candidates = [
    ...steps.map((_, index) => ({ signup, steps: steps.toSpliced(index, 1) })).reverse(),
    ...simpler.map((change) => ({ signup: { ...signup, ...change }, steps })),
  ];
  const smaller = candidates.find(
    (each) => !isDeepStrictEqual(each, history) && isWellFormed(each) && replay(each),
  );
  return smaller ? shrink(smaller) : history;
}

/** A history and its difference, for people to read. */
export function report(history: History): string {
  const readable = (_key, value) =>
    typeof value === "number" && value > 1e12 ? new Date(value).toISOString() : value;
  return [history.signup, ...history.steps, replay(history)]
    .map((part) => JSON.stringify(part, readable))
    .join("\n");
}
