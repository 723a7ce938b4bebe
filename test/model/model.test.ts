import { expect, it } from "vitest";
import { compare, report, shrink } from "./compare";

/** `npm run model` sets this to two million. */
const STEPS = Number(process.env.MODEL_STEPS ?? 12_000);
const FIRST_SEED = Number(process.env.MODEL_SEED ?? 1);

it("bills every history as the reference model does", { timeout: 0 }, () => {
  let [seed, taken] = [FIRST_SEED, 0];
  for (; taken < STEPS; seed++) {
    const { difference, ...history } = compare(seed);
    expect(difference && `Seed ${seed}:\n${report(shrink(history))}`).toBeNull();
    taken += history.steps.length;
  }
  if (process.env.MODEL_STEPS)
    process.stdout.write(`${taken} steps in ${seed - FIRST_SEED} histories agree.\n`);
});
