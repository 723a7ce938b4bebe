import { consume } from "../../src/engine/run/consumer";
import { CRONS, tick } from "../../src/engine/run/cron";
import { sandboxOutcome } from "../../src/gateways/sandbox";
import { DAY } from "../model/generate";
import { disputed } from "../support/disputes";
import { iso } from "./world";

const MINUTE = 60_000;

/** Moves the merchant's clock: like downtime, or with `run` through all that falls due on the way. */
export async function moveClock(world, to, run) {
  world.clockMoving = true;
  while (!(await world.must("POST", "/api/clock/advance", { to: iso(to), run })).clock.complete);
  Object.assign(world, { now: to, clockMoving: false });
}

/** Fires a Cron Trigger. One that fails is a missed tick, since the platform does not retry it. */
export async function fire(world, cron) {
  const { platform } = world;
  platform.wallClock += MINUTE;
  const { hit } = await platform.invoke(() => tick(platform.env, cron));
  if (hit) platform.count("missed tick");
  platform.queue = platform.queue.filter(({ merchantId }) => merchantId === world.merchantId);
  world.note(`tick ${cron}`);
}

function consuming(platform, job) {
  const message = { id: "message", attempts: 1, body: job, ack() {}, retry: () => platform.queue.push(job) };
  return () => consume({ messages: [message] }, platform.env);
}

/** Several ticks' billing jobs run at once, which may be more than the merchant has lanes for. */
async function billConcurrently(world) {
  const { platform, random, merchantId } = world;
  if (world.depth > 0) return false;
  const jobs = Array(random.between(2, 5)).fill({ type: "bill", merchantId });
  platform.count("concurrent jobs");
  await platform.together(jobs.map((job) => consuming(platform, job)));
  world.note(`${jobs.length} jobs at once`);
}

/** Delivers any one of the queue's messages, unless it is lost. It may be delivered again later. */
export async function deliverJob(world) {
  const { platform, random } = world;
  const job = random.take(platform.queue);
  if (!job) return false;
  if (platform.strikes("message dropped", 0.08)) return true;
  if (platform.strikes("message repeated", 0.12)) platform.queue.push(job);
  await platform.invoke(consuming(platform, job));
  world.note(`job ${job.type}`);
  return true;
}

/** A gateway goes on sending a webhook until it is acknowledged. */
const deliver = (world, { subscriptionId, command }) => world.tell(subscriptionId, command);

const reportOf = ({ id, subscriptionId }, outcome) => ({
  subscriptionId,
  command: { type: "record", reports: [{ id, outcome }] },
});

const recheckOf = ({ id, subscriptionId }) => ({
  subscriptionId,
  command: { type: "recheck", paymentId: id },
});

/** Delivers any one of the webhooks that are on their way, however old its news is by now. */
export async function deliverWebhook(world) {
  const { gateway, platform, random } = world;
  const webhook = random.take(gateway.webhooks);
  if (!webhook) return false;
  if (platform.strikes("webhook repeated", 0.2)) gateway.webhooks.push(webhook);
  return world
    .alone(webhook.subscriptionId, () => deliver(world, webhook))
    .then((done) => {
      if (done === false) gateway.webhooks.push(webhook);
      else platform.count("webhook delayed");
      return done;
    });
}

/** The gateway sends word of a payment as it stands, or of how it stood when it was made. */
async function sendWebhook(world) {
  const { random, seen, gateway } = world;
  const payment = random.pick(seen.payments.slice(0, 15).filter((each) => each.gateway === "sandbox"));
  if (!payment) return false;
  const { booked } = await world.query({
    booked: `select id, token, at from sandbox_transfers where merchant_id = ?1 and id = ${payment.id} and type = 'charge'`,
  });
  const news = booked.flatMap((charge) => [
    reportOf(payment, sandboxOutcome(charge, charge.at)),
    reportOf(payment, sandboxOutcome(charge, world.now)),
  ]);
  const timeout = reportOf(payment, { status: "unknown", message: "The gateway did not answer" });
  gateway.webhooks.push(random.pick([recheckOf(payment), timeout, ...news]));
  return true;
}

/** A buyer pays on a page that they were sent to. Sometimes the gateway takes it though the page was shut. */
export async function payOnPage(world, page = world.random.take(world.gateway.pages)) {
  const { random, gateway } = world;
  if (!page) return false;
  if (!page.includes("/sandbox/"))
    return world.provider.account.pay(page, random.pick(["ok", "ok", "slow", "decline"]));
  if (random.chance(0.7))
    return world.request("POST", page, { token: random.pick(["ok", "ok", "slow", "decline"]) });
  const { paid } = await world.query({
    paid: `update sandbox_transfers set type = 'charge', token = 'ok'
      where merchant_id = ?1 and page_token = '${page.split("/").at(-1)}' and type = 'page'
      returning id, (select subscription_id from payments where payments.id = sandbox_transfers.id) as subscriptionId`,
  });
  world.note(`paid quietly ${paid[0]?.id}`);
  return gateway.webhooks.push(...paid.map(recheckOf));
}

/** The customer's bank takes back part or all of a payment, or gives it up again. */
async function chargeBack(world) {
  const { random, seen, gateway } = world;
  const paid = seen.payments.filter(
    (each) => each.gateway === "sandbox" && each.status === "succeeded" && !each.stray,
  );
  const standing = ({ id }) => gateway.disputes.get(id)?.find(({ withdrawn }) => withdrawn);
  const contested = paid.filter(standing);
  const payment = random.pick(contested.length > 0 && random.chance(0.4) ? contested : paid);
  return world.alone(payment?.subscriptionId, async () => {
    const earlier = gateway.disputes.get(payment.id) ?? [];
    const open = standing(payment);
    const latest = open
      ? disputed(open.amountCents, { won: true, reference: open.reference })
      : disputed(random.pick([payment.cents, random.between(1, payment.cents)]), {
          reference: `du_${earlier.length}`,
        });
    const disputes = [...earlier.filter((each) => each !== open), ...latest.disputes];
    gateway.disputes.set(payment.id, disputes);
    await deliver(world, reportOf(payment, { ...latest, disputes }));
  });
}

/** A refund that had gone through comes back, as when the card has been closed. */
async function bounceRefund(world) {
  const refund = world.random.pick(world.seen.refunds);
  if (!refund) return false;
  world.gateway.bouncedRefunds.add(refund.id);
  const outcome = {
    status: "failed",
    reference: null,
    code: "closed",
    message: "The card is closed",
    hard: true,
  };
  return world.gateway.webhooks.push(reportOf(refund, outcome));
}

/** Time moves only between steps, so that a command and its retries happen at one instant. */
function passing(weight, run, daysOf) {
  const move = async (world) => {
    const { random, now, modelled } = world;
    if (world.depth > 0) return false;
    // The very second of a renewal is where mistakes are made.
    const renewals = modelled
      .flatMap(
        ({ model }) =>
          model
            ?.books()
            .invoices.at(-1)
            ?.lines.map(({ end }) => end) ?? [],
      )
      .filter((end) => end > now);
    const latest = now + random.between(1, daysOf(random) * 86_400) * 1000;
    const exact = renewals.length > 0 && random.chance(0.25) ? Math.min(...renewals) : Infinity;
    return moveClock(world, Math.min(latest, exact), run);
  };
  return { weight, run: move };
}

/** What happens with no command: time, cron, the queue, and the gateway with its buyers and banks. */
export const backgroundSteps = [
  passing(7, false, (random) => random.pick([2, 10, 30, 45, 120])),
  passing(1, true, () => 4),
  { weight: 13, run: (world) => fire(world, CRONS.billing) },
  { weight: 0.3, run: (world) => fire(world, CRONS.daily) },
  { weight: 20, run: deliverJob },
  { weight: 3, run: billConcurrently },
  { weight: 4, run: sendWebhook },
  { weight: 4, run: deliverWebhook },
  { weight: 3, run: payOnPage },
  { weight: 0.8, run: chargeBack },
  { weight: 0.2, run: bounceRefund },
];

/** A day passes, in which the provider settles what it can and forgets its keys. Only the sweep tells of that. */
async function sweepProvider(world) {
  world.provider.calmDown();
  world.platform.wallClock += 25 * 60 * MINUTE;
  await moveClock(world, world.now + DAY, false);
  await fire(world, CRONS.daily);
}

/** The faults are over: everything that was on its way arrives, and the run catches up. */
export async function calmDown(world) {
  const { platform } = world;
  platform.faulty = false;
  const drain = async () => {
    while (await deliverJob(world));
    platform.wallClock += 2 * 60 * MINUTE;
    await fire(world, CRONS.billing);
    while (await deliverJob(world));
  };
  while ((await deliverWebhook(world)) !== false);
  await drain();
  // Long enough for a slow debit to settle.
  await moveClock(world, world.now + 4 * DAY, false);
  for (let round = 0; round < 3; round++) {
    if (world.provider) await sweepProvider(world);
    await drain();
  }
}
