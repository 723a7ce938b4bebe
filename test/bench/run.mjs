// npm run bench [-- requests run usage scale costs month pace]. The method is in docs/performance.md.
import { cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Book } from "./book.mjs";
import { path, withServer, withWorker } from "./config.mjs";
import { month } from "./month.mjs";
import { pace } from "./pace.mjs";
import { CONNECTIONS, clientOf, median, percentile, seconds, throughput } from "./traffic.mjs";

const ROUNDS = 5;
const [SMALL, LARGE] = [10_000, 100_000];

const whole = (value) => Math.round(value).toLocaleString("en-US");
const report = (name, figure) => console.log(`${name.padEnd(54)}${figure}`);
const against = (own, floor) =>
  `${whole(own)} a second, ${(own / floor).toFixed(2)} of the floor's ${whole(floor)}`;

/** Perennial and the floor, side by side. */
function withBoth(work) {
  return withServer({ config: path("floor/wrangler.toml") }, async (floorServer) => {
    const floor = clientOf(floorServer);
    await floor("POST", `/seed/${SMALL}`);
    await withServer({}, (server) => work(server, floor));
  });
}

/** Measures each in turn, round after round, so that all see the same machine. Returns their medians, less a first round to warm up. */
async function inTurns(measures) {
  const rounds = [];
  for (let round = 0; round < 1 + ROUNDS; round++) {
    rounds.push([]);
    for (const measure of measures) rounds[round].push(await measure(round));
  }
  return measures.map((_, index) => median(rounds.slice(1).map((round) => round[index])));
}

async function requests(server, floor) {
  const book = await Book.open(server, { mode: "live", count: SMALL });
  const subscriptions = await book.subscriptions(1000);
  const some = (connection, turn) => subscriptions[(turn * CONNECTIONS + connection) % subscriptions.length];
  const cancelOrRevoke = (connection, turn) => {
    const route = `/api/subscriptions/${subscriptions[connection].id}/cancel`;
    return turn % 2 === 0 ? book.send("POST", route, { when: "period_end" }) : book.send("DELETE", route);
  };
  const customers = [];
  for (const { customerId } of subscriptions.slice(0, CONNECTIONS)) {
    customers.push(clientOf(server, (await book.json("POST", "/api/tokens", { customerId })).token));
  }
  const selfServe = (connection, turn) =>
    customers[connection](
      turn % 2 === 0 ? "POST" : "DELETE",
      `/v1/subscriptions/${subscriptions[connection].id}/cancel`,
    );
  const [read, check, get, write, cancel, ownCancel] = await inTurns([
    () =>
      throughput(1600, (connection, turn) => floor("GET", `/read/${1 + connection + turn * CONNECTIONS}`)),
    () =>
      throughput(1600, (...turn) =>
        book.send("GET", `/api/entitlements/${some(...turn).customerId}/feature/sso`),
      ),
    () =>
      throughput(1600, (...turn) =>
        book.send("GET", `/api/subscriptions/${some(...turn).id}?includeFeatures=true`),
      ),
    () => throughput(640, (connection) => floor("POST", `/write/${1 + connection}`)),
    () => throughput(640, cancelOrRevoke),
    () => throughput(640, selfServe),
  ]);
  report("Entitlement check", against(check, read));
  report("Reading a subscription with its features", against(get, read));
  report("Cancel and revoke, merchant API", against(cancel, write));
  report("Cancel and revoke, self-service API", against(ownCancel, write));
}

async function renewalsPerSecond(book) {
  await book.fallDue();
  return book.count / (await seconds(() => book.runBilling()));
}

async function run(server, floor) {
  const book = await Book.open(server, { count: SMALL });
  const floorRun = async (round) => SMALL / (await seconds(() => floor("POST", `/renew/${round + 1}`)));
  const [floorRate, rate] = await inTurns([floorRun, () => renewalsPerSecond(book)]);
  report("Billing run, 10,000 due", against(rate, floorRate));

  const live = await Book.open(server, { mode: "live", count: 1 });
  const [{ customerId }] = await live.subscriptions(1);
  const check = () => seconds(() => live.send("GET", `/api/entitlements/${customerId}/feature/sso`));
  const latencies = [];
  for (let round = 0; round < 3; round++) {
    let running = true;
    const billing = renewalsPerSecond(book).finally(() => {
      running = false;
    });
    // Checks go out on a timer, not one after another, or a slow one would hide those that it held up.
    while (running) {
      latencies.push(check());
      await sleep(25);
    }
    await billing;
  }
  const milliseconds = (await Promise.all(latencies)).map((time) => time * 1000);
  report(
    "Entitlement checks during a run",
    `p50 ${whole(median(milliseconds))} ms, p99 ${whole(percentile(milliseconds, 0.99))} ms, of ${milliseconds.length}`,
  );
  await book.checkCharges();
}

async function usage(server) {
  const book = await Book.open(server, { count: 1000, metered: true });
  const subscriptions = await book.subscriptions(1000);
  for (const customers of [100, 1000]) {
    const batch = () =>
      Array.from({ length: 1000 }, (_, index) => ({
        customerId: subscriptions[index % customers].customerId,
        meter: "calls",
        value: 3,
        idempotencyKey: crypto.randomUUID(),
      }));
    const [batches] = await inTurns([
      () => throughput(20, () => book.send("POST", "/api/usage", { events: batch() }), 2),
    ]);
    report(
      `Usage, batches of 1,000 over ${whole(customers)} customers`,
      `${whole(batches * 1000)} events a second`,
    );
  }
}

async function scale() {
  const times = [];
  for (const count of [SMALL, LARGE]) {
    await withServer({}, async (server) => {
      let book;
      const importing = await seconds(async () => {
        book = await Book.open(server, { count });
      });
      if (count === SMALL) report("Import of 10,000 rows", `${importing.toFixed(1)} s`);
      times.push(count / (await renewalsPerSecond(book)));
      await book.checkCharges();
    });
  }
  report(
    "Billing run, 100,000 due",
    `${times[1].toFixed(1)} s, ${(times[1] / times[0]).toFixed(1)} times the ${times[0].toFixed(1)} s of 10,000`,
  );
}

async function costsAt(server, count) {
  const meter = async (work) => {
    const read = async () => JSON.parse(await clientOf(server)("GET", "/meter"));
    const before = await read();
    await work();
    const cost = await read();
    return { ...cost, grown: cost.databaseBytes - before.databaseBytes };
  };
  let book;
  const setUp = await meter(async () => {
    book = await Book.open(server, { count });
  });
  const [{ customerId }] = await book.subscriptions(1);
  const costs = {};
  for (const [name, route] of Object.entries({
    "a check": `/api/entitlements/${customerId}/feature/sso`,
    "100 subscriptions": "/api/subscriptions?limit=100",
    "the checkout list": "/api/v1/subscriptions",
    "the back-office list": "/ecommerce/subscriptions",
    "the pledges list": "/subscriptions",
    MRR: "/api/subscriptions/mrr",
  })) {
    costs[`Rows read by ${name}`] = (await meter(() => book.send("GET", route))).read;
  }
  costs["Rows read by an idle tick"] = (await meter(() => server.fireCron())).read;
  await book.fallDue();
  const billing = await meter(() => book.runBilling());
  return {
    ...costs,
    "Rows written per renewal": (billing.written / count).toFixed(1),
    "Rows read per renewal": (billing.read / count).toFixed(1),
    "Bytes stored per renewal": whole(billing.grown / count),
    "Bytes stored per subscriber": whole(setUp.grown / count),
    "Queue messages in the run": billing.jobs,
    "Most D1 calls in one invocation of the run": billing.mostCalls,
    "Largest D1 call of the run, in kB both ways": whole(billing.mostBytes / 1000),
    "Most D1 calls in one import": setUp.mostCalls,
  };
}

async function costs() {
  const results = [];
  for (const count of [SMALL, LARGE])
    results.push(await withWorker("metered-worker.js", {}, (server) => costsAt(server, count)));

  for (const name of Object.keys(results[0]))
    report(name, `${results[0][name]} at 10,000, ${results[1][name]} at 100,000`);
}

const PARTS = {
  run: () => withBoth(run),
  requests: () => withBoth(requests),
  usage: () => withServer({}, usage),
  scale,
  costs,
  month: () => month(report),
  pace: () => pace(report),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);
console.log(`${cpus().length} cores of ${cpus()[0].model}, under wrangler dev\n`);
for (const name of wanted) await PARTS[name]();
