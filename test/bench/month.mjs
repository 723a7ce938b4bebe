// All that one month of a subscriber costs: a notice, a renewal, their webhooks, and the daily jobs.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { Book } from "./book.mjs";
import { withWorker } from "./config.mjs";
import { clientOf } from "./traffic.mjs";

const COUNT = 1000;

async function measure(server, receiver, report) {
  const read = async () => JSON.parse(await clientOf(server)("GET", "/meter"));
  /** Fires a trigger, and adds up the work until it has stopped. */
  const costOf = async (cron) => {
    const total = { read: 0, written: 0, jobs: 0, grown: -(await read()).databaseBytes };
    await server.fireCron(cron);
    for (;;) {
      await sleep(1500);
      const cost = await read();
      for (const key of ["read", "written", "jobs"]) total[key] += cost[key];
      if (cost.calls === 0) return { ...total, grown: total.grown + cost.databaseBytes };
    }
  };
  const each = ({ read, written, grown, jobs }) =>
    `${(written / COUNT).toFixed(1)} rows written, ${(read / COUNT).toFixed(1)} read, ${Math.round(grown / COUNT)} bytes; ${jobs} jobs in all`;

  const book = await Book.open(server, { count: COUNT });
  const month = async (name, eve) => {
    await book.send("POST", "/api/clock/advance", { to: eve, run: false });
    report(`A notice, ${name}`, each(await costOf()));
    await book.fallDue();
    report(`A renewal, ${name}`, each(await costOf()));
  };
  await month("with no endpoint", "2027-01-31T12:00:00Z");
  await book.send("POST", "/api/webhook-endpoints", { url: `http://127.0.0.1:${receiver.address().port}/` });
  await month("with an endpoint for all events", "2027-02-28T12:00:00Z");
  report("Webhooks for each subscriber", (receiver.received / COUNT).toFixed(1));
  await costOf("10 0 * * *");
  await book.send("POST", "/api/clock/advance", { to: "2027-03-02", run: false });
  report("The daily jobs, after two renewals", each(await costOf("10 0 * * *")));
}

export async function month(report) {
  const receiver = createServer((request, response) => {
    receiver.received += 1;
    request.resume();
    response.end();
  });
  receiver.received = 0;
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  await withWorker("metered-worker.js", {}, (server) => measure(server, receiver, report)).finally(() =>
    receiver.close().closeAllConnections(),
  );
}
