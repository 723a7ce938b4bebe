import { CRONS } from "../../src/engine/run/cron";
import { hash } from "../../src/secrets";
import { DAY } from "../model/generate";
import { backgroundSteps, calmDown, deliverJob, fire } from "./background-steps";
import { openShop } from "./catalogue";
import { modelledSteps } from "./modelled-steps";
import { Provider, providerSteps } from "./provider";
import { SABOTAGE } from "./sabotage";
import { checkAtRest, checkUnderWay } from "./verdict";
import { wildSteps } from "./wild-steps";
import { Broken, same, World } from "./world";

const COMMANDS = [...modelledSteps, ...wildSteps];
const STEPS = [...COMMANDS, ...backgroundSteps, ...providerSteps];
const SURVEY_EVERY = 15;
const CHECK_EVERY = 75;

/** Tells one course of events from another. It leaves out ids, which depend on what else the database holds. */
async function digestOf(trace) {
  const text = trace
    .map((line) => line.replaceAll(/(?<=[_/]|"id":|Id":|Key":"|for |quietly )\d+/g, "#"))
    .join("\n");
  return (await hash(text)).slice(0, 8);
}

/**
 * Runs one seed: so many steps with faults, and then the checks. A step is a command with its retries, a move
 * of the clock, a cron tick, a queue message or an act of the gateway. `failure` is null if every check held.
 */
export async function simulate(env, { seed, steps, sabotage, gateway = "sandbox" }) {
  const world = new World(env, seed, SABOTAGE[sabotage]?.());
  const { platform, random } = world;
  if (gateway !== "sandbox") world.provider = new Provider(world, gateway);
  const result = { seed, steps: 0, failure: null, faults: platform.faults, trace: world.trace };
  let overlapFailure;

  // A step that has nothing to act on returns false, and does not count.
  const step = async (choices = STEPS) => {
    while ((await random.weighted(choices).run(world)) === false);
    result.steps += 1;
  };
  const runBilling = async () => {
    await fire(world, CRONS.billing);
    result.steps += (await deliverJob(world)) ? 2 : 1;
  };
  platform.overlap = async ({ inObject, contested }) => {
    world.depth += 1;
    world.contested = contested;
    // A subscription's object that is kept waiting could never answer a command, so only the run may overlap it.
    const rival = inObject ? runBilling() : step(contested.length > 0 ? COMMANDS : STEPS);
    // Thrown from here, the engine would take it for an error of D1's.
    await rival.catch((error) => {
      overlapFailure ??= error;
    });
    world.contested = [];
    world.depth -= 1;
  };

  try {
    await openShop(world);
    const start = world.now;
    platform.faulty = true;
    for (let turn = 1; result.steps < steps; turn++) {
      await step();
      if (overlapFailure) throw overlapFailure;
      same("Errors that no fault explains", platform.surprises.length, 0);
      if (turn % SURVEY_EVERY === 0) await world.survey();
      if (turn % CHECK_EVERY === 0) await checkUnderWay(world);
    }
    await calmDown(world);
    same("Errors that no fault explains", platform.surprises.length, 0);
    result.books = { ...(await checkAtRest(world)), days: Math.floor((world.now - start) / DAY) };
  } catch (error) {
    result.failure = [
      error instanceof Broken ? error.message : error.stack,
      ...platform.surprises.slice(0, 1),
    ].join("\n");
  } finally {
    platform.close();
  }
  result.digest = await digestOf(world.trace);
  return result;
}
