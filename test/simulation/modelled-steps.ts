import { addCustomer } from "./catalogue";
import { DAY, Model } from "./model";
import { iso, numberOf } from "./world";

const MOST_LIVE = 7;

const isLive = ({ model }) => model.status !== "ended";
const isRunning = ({ model }) => model.status === "active" || model.status === "trialing";
const goesOn = (subject) => isRunning(subject) && !subject.model.cancelling;
const isMetered = ({ model }) => model.price.tiers !== undefined;

/** Has the run get to the subscription now, where a race between it and the next command could go either way. */
async function catchUp(world, subject) {
  const { subscription } = await world.tell(subject.id, { type: "catch_up" });
  subject.pending = subscription.status === "pending";
}

/** A step on one of the subscriptions that `fits`. The engine must accept it, as the model does. */
function step(weight, fits, act) {
  const run = async (world) => {
    if (world.clockMoving) return false;
    for (const { model } of world.modelled) model?.passTo(world.now);
    const subject = world.pickSubscription(world.modelled.filter((each) => each.model && fits(each)));
    return world.alone(subject?.id, async () => {
      // Until its first payment is settled, a subscription does not renew.
      if (subject.pending) await catchUp(world, subject);
      if (!subject.pending) await act(world, subject, subject.model);
    });
  };
  return { weight, run };
}

async function signUp(world) {
  const { random, catalogue, modelled, now } = world;
  if (world.clockMoving || modelled.filter((each) => !each.model || isLive(each)).length >= MOST_LIVE)
    return false;
  const { customerId, taxRates } = await addCustomer(world, random.pick(["ok", "ok", "reply_lost"]));
  const subject = { customerId };
  modelled.push(subject);
  const terms = {
    price: random.pick(catalogue.plain),
    seats: random.between(1, 9),
    coupon: random.maybe(0.3, random.pick(catalogue.coupons)),
    trialDays: random.pick([0, 0, 7, 30]),
  };
  const { subscription } = await world.must("POST", "/api/subscriptions", {
    customerId: `cust_${customerId}`,
    planId: catalogue.planId,
    effectivePriceId: terms.price.id,
    quantity: terms.seats,
    couponCode: terms.coupon?.code,
    trialDays: terms.trialDays,
  });
  world.acknowledged.subscriptions += 1;
  return Object.assign(subject, {
    id: numberOf(subscription.id),
    path: `/api/subscriptions/${subscription.id}`,
    pending: subscription.status === "pending",
    model: new Model({ ...terms, taxRates }, now),
  });
}

async function change(world, subject, when) {
  const { random, catalogue } = world;
  const prices = isMetered(subject) ? [subject.model.price] : catalogue.plain.filter(({ tiers }) => !tiers);
  const terms = { price: random.pick(prices), seats: random.between(1, 9) };
  await world.must("POST", `${subject.path}/change`, {
    priceId: terms.price.id,
    quantity: terms.seats,
    when,
  });
  return terms;
}

async function use(world, { customerId }, period, timestamp) {
  const value = world.random.between(1, 900);
  const event = { customerId: `cust_${customerId}`, meter: "calls", value, timestamp };
  const events = [{ ...event, idempotencyKey: `${customerId} ${world.trace.length}` }];
  // The same event again counts for nothing.
  for (let times = world.random.pick([1, 1, 2]); times > 0; times--)
    await world.must("POST", "/api/usage", { events });
  period.units += value;
  world.acknowledged.usageUnits += value;
}

/** Commands whose every amount the model knows. */
export const modelledSteps = [
  { weight: 3, run: signUp },
  step(4, isRunning, async (world, subject, model) =>
    model.changeNow(await change(world, subject, "now"), world.now),
  ),
  step(1.5, goesOn, async (world, subject, model) =>
    model.changeAtPeriodEnd(await change(world, subject, "period_end")),
  ),
  step(1.5, isLive, async (world, { path }, model) => {
    const coupon = world.random.pick(world.catalogue.coupons.filter((each) => each !== model.coupon));
    await world.must("POST", `${path}/coupon`, { code: coupon.code });
    model.applyCoupon(coupon);
  }),
  step(
    3,
    (subject) => isMetered(subject) && isRunning(subject),
    (world, subject, model) => use(world, subject, model.period),
  ),
  step(1.5, isMetered, async (world, subject, model) => {
    const period = model.periods.at(isLive(subject) ? -2 : -1);
    const timestamp = period && period.end - 1000;
    if (!(timestamp >= Math.max(period?.start, world.now - 35 * DAY)) || period.paused) return;
    await catchUp(world, subject);
    await use(world, subject, period, iso(timestamp));
    if (isLive(subject)) return;
    await catchUp(world, subject);
    model.billLastUsage();
  }),
  step(1, goesOn, async (world, subject, model) => {
    await catchUp(world, subject);
    const token = await world.tokenOf(subject.customerId);
    await world.must("POST", `/v1/subscriptions/sub_${subject.id}/cancel`, {}, token);
    model.cancelling = true;
  }),
  step(
    1,
    (subject) => isRunning(subject) && subject.model.cancelling,
    async (world, { path }, model) => {
      await world.must("DELETE", `${path}/cancel`);
      model.cancelling = false;
    },
  ),
  step(0.7, isLive, async (world, subject, model) => {
    const prorate = world.random.chance(0.7);
    await catchUp(world, subject);
    await world.must("POST", `${subject.path}/cancel`, { when: "now", prorate });
    model.end(world.now, prorate);
  }),
  step(1, goesOn, async (world, { path }, model) => {
    const until = world.random.maybe(0.6, world.now + world.random.between(1, 50 * 86_400) * 1000);
    await world.must("POST", `${path}/pause`, { until: until && iso(until) });
    model.pauseUntil(until ?? Infinity, world.now);
    model.period.paused = true;
  }),
  step(
    1,
    ({ model }) => model.status === "paused",
    async (world, { path }, model) => {
      await world.must("DELETE", `${path}/pause`);
      model.unpause(world.now);
    },
  ),
];
