// Subscriptions that the reference model follows. Their steps come from its generator, and go through the routes.
import { EVERYTHING, Generator } from "../model/generate";
import { referenceBiller } from "../model/reference";
import { addCustomer } from "./catalogue";
import { iso, numberOf } from "./world";

const MOST_LIVE = 7;

/** Faults change when payments happen, so the steps whose amounts depend on that are left to the wild subscriptions. */
const MIX = {
  ...EVERYTHING,
  setTotals: false,
  without: ["advance", "sleep", "card", "tax", "refund", "credit", "void"],
};

/** A race between the billing run and one of these could rightly go either way. */
const RACES_THE_RUN = ["cancel", "end"];

const isLive = ({ model }) => model?.books().status !== "ended";
const FREQUENCIES = { day: "DAILY", week: "WEEKLY", month: "MONTHLY", year: "YEARLY" };

function written(component) {
  const { unit, every } = component.interval;
  const recurrence_rule = `FREQ=${FREQUENCIES[unit]};INTERVAL=${every}`;
  if (component.type === "fee") return { type: "fixed", amount_cents: component.cents, recurrence_rule };
  const { meter, model, unitCents, packageCents, packageSize, tiers } = component;
  return {
    type: "usage",
    meter,
    model,
    recurrence_rule,
    unit_cost_cents: unitCents ?? packageCents,
    package_size: packageSize,
    tiers: tiers?.map(({ upTo, unitCents, flatCents }) => ({
      up_to: upTo,
      unit_cost_cents: unitCents,
      flat_cents: flatCents,
    })),
  };
}

/** The product's price, which is created when it is first needed. */
async function priceOf(world, { prices }, product) {
  if (prices.has(product)) return prices.get(product);
  const credits = product.allowances.map(({ meter, units }) => ({ meter, amount: Number(units) }));
  const { plan } = await world.must("POST", "/api/plans", { planName: `Product ${product.id}`, credits });
  const { taxInclusive, components } = product;
  const pricingData = { components: components.map(written) };
  const { price } = await world.must("POST", "/api/prices", {
    planId: plan.id,
    currency: "USD",
    taxInclusive,
    pricingData,
  });
  return prices.set(product, price).get(product);
}

async function codeOf(world, { percent, cents, periods }) {
  const off = cents ? { amountOffCents: cents, currency: "USD" } : { percentOff: Number(percent) };
  const length =
    periods === "once"
      ? { duration: "once" }
      : periods
        ? { duration: "repeating", periods }
        : { duration: "forever" };
  return (await world.must("POST", "/api/coupons", { code: `M${++world.couponsMade}`, ...off, ...length }))
    .coupon.code;
}

/** Has the billing run get to the subscription now, however far behind it is. */
async function catchUp(world, subject) {
  for (let known = -1; ; ) {
    const { subscription, made } = await world.tell(subject.id, { type: "catch_up" });
    subject.pending = subscription.pendingOn === "payment";
    if (made.length === 0 && known === 0) return subscription;
    known = made.length;
  }
}

async function signUp(world) {
  const { random, modelled, now } = world;
  if (world.clockMoving || modelled.filter(isLive).length >= MOST_LIVE) return false;
  const { customerId, taxRates } = await addCustomer(world, {
    gateway: "sandbox",
    token: random.pick(["ok", "ok", "reply_lost"]),
  });
  const generator = new Generator(random, MIX);
  const subject = { customerId, generator, prices: new Map() };
  modelled.push(subject);
  const { plan, quantity, addOns, coupon, trialDays } = generator.signup;
  const price = await priceOf(world, subject, plan);
  const addOnPrices = [];
  for (const addOn of addOns) addOnPrices.push({ priceId: (await priceOf(world, subject, addOn)).id });
  const { subscription } = await world.must("POST", "/api/subscriptions", {
    customerId: `cust_${customerId}`,
    planId: price.planId,
    effectivePriceId: price.id,
    quantity,
    addOns: addOnPrices,
    couponCode: coupon ? await codeOf(world, coupon) : undefined,
    trialDays,
  });
  world.acknowledged.subscriptions += 1;
  const opening = {
    at: now,
    startAt: null,
    imported: null,
    taxRates: taxRates.map((rate) => String(rate / 1000)),
  };
  return Object.assign(subject, {
    id: numberOf(subscription.id),
    path: `/api/subscriptions/${subscription.id}`,
    pending: subscription.status === "pending",
    model: referenceBiller({ ...generator.signup, ...opening }),
  });
}

async function use(world, subject, { meter, units, timestamp }) {
  const { customerId, model } = subject;
  const event = { customerId: `cust_${customerId}`, meter, value: Number(units), timestamp: iso(timestamp) };
  const events = [{ ...event, idempotencyKey: `${customerId} ${world.trace.length}` }];
  // The same event again counts for nothing.
  for (let times = world.random.pick([1, 1, 2]); times > 0; times--)
    await world.must("POST", "/api/usage", { events });
  world.acknowledged.usageUnits += event.value;
  if (model.books().status === "ended") await catchUp(world, subject);
}

async function send(world, subject, step) {
  const call = (method, path, body?) => world.must(method, subject.path + path, body);
  const itemPath = async () =>
    `/items/item_${(await catchUp(world, subject)).terms.addOns[step.addOn].id}/cancel`;
  switch (step.type) {
    case "change": {
      const priceId = step.plan ? (await priceOf(world, subject, step.plan)).id : undefined;
      return call("POST", "/change", { priceId, quantity: step.quantity ?? undefined, when: step.when });
    }
    case "add":
      return call("POST", "/items", {
        priceId: (await priceOf(world, subject, step.product)).id,
        quantity: step.quantity,
      });
    case "cancel_add_on":
      return call("POST", await itemPath(), { when: step.when });
    case "revoke_add_on":
      return call("DELETE", await itemPath());
    case "cancel":
      return world.must(
        "POST",
        `/v1/subscriptions/sub_${subject.id}/cancel`,
        {},
        await world.tokenOf(subject.customerId),
      );
    case "revoke":
      return call("DELETE", "/cancel");
    case "end":
      return call("POST", "/cancel", { when: "now", prorate: step.prorate });
    case "pause":
      return call("POST", "/pause", { until: step.until ? iso(step.until) : undefined });
    case "unpause":
      return call("DELETE", "/pause");
    case "coupon":
      return step.coupon
        ? call("POST", "/coupon", { code: await codeOf(world, step.coupon) })
        : call("DELETE", "/coupon");
    default:
      return use(world, subject, step);
  }
}

/** Takes the generator's next step on one subscription. If the model accepts it, so must the engine. */
async function takeStep(world) {
  if (world.clockMoving) return false;
  const { now, random } = world;
  const followed = world.modelled.filter(({ model }) => model);
  for (const { model } of followed) model.apply({ type: "advance", to: now });
  const subject = world.pickSubscription(followed.filter((each) => isLive(each) || random.chance(0.1)));
  return world.alone(subject?.id, async () => {
    const { generator, model } = subject;
    generator.now = now;
    const step = generator.next(model.books());
    if (step.type === "use") step.units = String(Math.ceil(Number(step.units)));
    if (step.type !== "use" && !isLive(subject)) return;
    // Late usage is a line or a correction, by whether its period has been billed yet.
    const isLate = step.type === "use" && step.timestamp < now;
    if (subject.pending || isLate || RACES_THE_RUN.includes(step.type)) await catchUp(world, subject);
    // Until its first payment is settled, a subscription does not renew.
    if (!subject.pending && model.apply(step)) await send(world, subject, step);
  });
}

/** Commands whose every amount the model knows. */
export const modelledSteps = [
  { weight: 3, run: signUp },
  { weight: 17, run: takeStep },
];
