// The billing run behind a slow provider, with its jobs running side by side and the cron firing every minute.
import { setTimeout as sleep } from "node:timers/promises";
import { startStandIns } from "../stand-ins/server.mjs";
import { Book } from "./book.mjs";
import { withWorker } from "./config.mjs";
import { clientOf, median, seconds } from "./traffic.mjs";

const DUE = Number(process.env.DUE ?? 40_000);
const MINUTES = Number(process.env.MINUTES ?? 15);
const LATENCY = 300;

/** Perennial's budget at Stripe: a call every 50 ms. */
const CALLS_A_MINUTE = 1200;
const CHARGE = "charge";

/** Delivers each job as soon as it is sent, `limit` at a time, until `isOver`. Returns the most that ran at once. */
async function deliverJobs(server, limit, isOver) {
  const send = clientOf(server);
  const [waiting, running] = [[], new Set()];
  let most = 0;
  while (!isOver() || running.size > 0) {
    waiting.push(...JSON.parse(await send("GET", "/jobs")));
    for (const job of isOver() ? [] : waiting.splice(0, limit - running.size)) {
      const delivery = send("POST", "/job", job).finally(() => running.delete(delivery));
      running.add(delivery);
    }
    most = Math.max(most, running.size);
    await sleep(100);
  }
  return most;
}

/** What a book's first renewals write when one job runs at a time and nothing else happens. */
async function undisturbedRows(server, book, written) {
  await book.fallDue();
  const before = book.stripe.calls(CHARGE).length;
  await written();
  await server.fireCron();
  await deliverJobs(server, 1, () => book.stripe.calls(CHARGE).length - before >= book.count);
  return (await written()) / book.count;
}

async function measure(server, standIns, report) {
  const written = async () => JSON.parse(await clientOf(server)("GET", "/meter")).written;
  const open = (count) => {
    const stripe = standIns.open("stripe");
    stripe.key = `sk_test_${crypto.randomUUID().replaceAll("-", "")}`;
    stripe.addKey(stripe.key);
    return Book.open(server, { count, stripe });
  };
  const calm = await undisturbedRows(server, await open(400), written);

  const book = await open(DUE);
  await book.fallDue();
  const customers = [];
  for (let at = 0; at < 10 + 6 * MINUTES; at++) {
    const { customer } = await book.json("POST", "/api/customers", {
      email: `new${at}@example.com`,
      name: "New",
    });
    await book.json("POST", `/api/customers/${customer.id}/payment-methods`, {
      gateway: "stripe",
      token: book.stripeToken(),
    });
    customers.push(customer.id);
  }
  const { planId, id: effectivePriceId } = book.price;
  const signUp = () =>
    seconds(() =>
      book.json("POST", "/api/subscriptions", { customerId: customers.pop(), planId, effectivePriceId }),
    );
  const [idle, busy] = [[], []];
  await written();
  for (let turn = 0; turn < 10; turn++) idle.push(await signUp());
  const rowsPerSignup = (await written()) / idle.length;

  const charges = () => book.stripe.calls(CHARGE).length - idle.length;
  const [start, end] = [Date.now(), Date.now() + MINUTES * 60_000];
  const delivering = deliverJobs(server, 250, () => Date.now() >= end);
  for (let turn = 0; turn < 6 * MINUTES; turn++) {
    if (turn % 6 === 0) await server.fireCron();
    await sleep(start + turn * 10_000 + 5000 - Date.now());
    busy.push(await signUp());
    await sleep(start + (turn + 1) * 10_000 - Date.now());
  }
  const used = charges() / (CALLS_A_MINUTE * MINUTES);
  const mostJobs = await delivering;
  const renewals = charges() - busy.length;
  const rows = ((await written()) - rowsPerSignup * busy.length) / renewals;

  const ms = (time) => `${Math.round(time * 1000)} ms`;
  report(
    `Rate budget used in ${MINUTES} minutes, ${DUE} due`,
    `${(100 * used).toFixed(1)}%, in ${renewals} renewals`,
  );
  report("Most jobs at once", mostJobs);
  report("Rows written per renewal", `${rows.toFixed(2)}, and ${calm.toFixed(2)} undisturbed`);
  report(
    "Signup during the run",
    `median ${ms(median(busy))}, slowest ${ms(Math.max(...busy))}, idle ${ms(median(idle))}`,
  );
}

export async function pace(report) {
  const standIns = await startStandIns({ latency: LATENCY });
  await withWorker("concurrent-worker.js", { vars: { STRIPE_API_BASE: standIns.url } }, (server) =>
    measure(server, standIns, report),
  ).finally(standIns.close);
}
