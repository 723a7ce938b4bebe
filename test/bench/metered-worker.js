// Perennial with a meter on D1. It counts and changes nothing else, and is never used for a timed figure.
import { AsyncLocalStorage } from "node:async_hooks";
import worker from "../../src";
import { addCost, tapD1 } from "../support/d1-tap";

export * from "../../src";

const invocation = new AsyncLocalStorage();
const blank = () => ({
  calls: 0,
  read: 0,
  written: 0,
  mostCalls: 0,
  mostBytes: 0,
  jobs: 0,
  databaseBytes: 0,
});
let cost = null;

function metered(handler) {
  return (input, env, context) => {
    if (!cost) {
      cost = blank();
      tapD1(env.DB, async (statements, send) => {
        const results = await send();
        const own = invocation.getStore() ?? { calls: 0 };
        addCost(cost, results);
        cost.mostCalls = Math.max(cost.mostCalls, ++own.calls);
        cost.mostBytes = Math.max(cost.mostBytes, JSON.stringify([statements, results]).length);
        return results;
      });
    }
    return invocation.run({ calls: 0 }, () => handler(input, env, context));
  };
}

export default {
  scheduled: metered(worker.scheduled),
  queue: metered((batch, ...rest) => {
    cost.jobs += batch.messages.length;
    return worker.queue(batch, ...rest);
  }),
  fetch: metered(async (request, env, context) => {
    if (new URL(request.url).pathname !== "/meter") return worker.fetch(request, env, context);
    const reading = { ...cost };
    const { meta } = await env.DB.prepare("select 1").run();
    cost = blank();
    return Response.json({ ...reading, databaseBytes: meta.size_after });
  }),
};
