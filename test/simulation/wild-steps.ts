import { DAY } from "../model/generate";
import { payOnPage } from "./background-steps";
import { addCustomer } from "./catalogue";
import { iso, numberOf } from "./world";

const MOST_CUSTOMERS = 8;
const MOST_LIVE = 14;
const TOKENS = ["ok", "ok", "ok", "ok", "reply_lost", "slow", "decline", "lost_card"];

const isLive = ({ status }) => status !== "ended";
const someDay = ({ random, now }, from, to) => iso(now + random.between(from, to) * DAY);
const somePrice = ({ random, catalogue }) => random.pick(catalogue.prices).id;
const someCoupon = ({ random, catalogue }) => random.pick(catalogue.coupons).code;
const someItem = ({ random }, { addOns }) => `item_${random.pick(JSON.parse(addOns))?.id}`;
const hasAddOns = (subscription) => isLive(subscription) && subscription.addOns !== "[]";
const isPledge = ({ pledgeLike }) => pledgeLike;

/** A step that creates a subscription for some customer. One whose first charge is declined is stored too. */
function creating(weight, send) {
  const run = async (world) => {
    const { random, wildCustomers, seen } = world;
    if (seen.subscriptions.filter(isLive).length >= MOST_LIVE) return false;
    const token = random.pick([...TOKENS, null]);
    if (wildCustomers.length < MOST_CUSTOMERS)
      wildCustomers.push((await addCustomer(world, token && world.methodFor(token))).customerId);
    const { ok, status } = await send(world, random.pick(wildCustomers));
    if (ok || status === 402) world.acknowledged.subscriptions += 1;
    return true;
  };
  return { weight, run };
}

/**
 * A command for a subscription, mostly one that `fits`. `requestOf` gives its method, path and body, whether the
 * customer sends it, and the `facts` that must hold once it is acknowledged. An undefined fact lapses.
 */
function command(weight, fits, requestOf) {
  const run = async (world) => {
    const { random, seen } = world;
    const subscription = world.pickSubscription(
      random.chance(0.93) ? seen.subscriptions.filter(fits) : seen.subscriptions,
    );
    return world.alone(subscription?.id, async () => {
      const { id, customerId } = subscription;
      const [method, path, body, { byCustomer, facts } = {}] = requestOf(world, subscription);
      const token = byCustomer ? await world.tokenOf(customerId) : undefined;
      const reply = await world.request(method, path.replace("{id}", id), body, token);
      if (!reply.ok && reply.status !== 402) return;
      const known = world.facts.get(id) ?? {};
      world.facts.set(id, { ...known, ...(typeof facts === "function" ? facts(known) : facts) });
    });
  };
  return { weight, run };
}

/** A command for one of the invoices or payments that `fits`. */
function onRecord(weight, kind, fits, act) {
  const run = async (world) => {
    const record = world.random.pick(world.seen[kind].filter(fits));
    return record !== undefined && act(world, record);
  };
  return { weight, run };
}

const MERCHANT = "/api/subscriptions/sub_{id}";
const ENDED = { ended: true };
const MAY_REVIVE = { ended: undefined, stopping: undefined, paused: undefined };
const counting = (name) => (known) => ({ [name]: (known[name] ?? 0) + 1 });
const isOwed = ({ due }) => due > 0;

const merchantApi = [
  creating(2.5, (world, customerId) => {
    const { random } = world;
    return world.request("POST", "/api/subscriptions", {
      customerId: `cust_${customerId}`,
      planId: world.catalogue.planId,
      effectivePriceId: somePrice(world),
      quantity: random.between(1, 4),
      addOns: random.maybe(0.25, [{ priceId: somePrice(world) }]),
      couponCode: random.maybe(0.2, someCoupon(world)),
      trialDays: random.maybe(0.2, 10),
      startTimestamp: random.maybe(0.2, someDay(world, -50, 20)),
      allowMultiple: random.chance(0.9),
    });
  }),
  command(3, isLive, (world) => {
    const when = world.random.pick(["now", "now", "period_end"]);
    return [
      "POST",
      `${MERCHANT}/change`,
      { priceId: somePrice(world), quantity: world.random.between(1, 4), when },
    ];
  }),
  command(0.7, isLive, (world) => [
    "POST",
    "/api/subscriptions/price-override/sub_{id}",
    { priceId: somePrice(world) },
    { facts: counting("priceOverrides") },
  ]),
  command(1.5, isLive, (world) => ["POST", `${MERCHANT}/items`, { priceId: somePrice(world) }]),
  command(0.7, hasAddOns, (world, each) => [
    "POST",
    `${MERCHANT}/items/${someItem(world, each)}/cancel`,
    { when: "now" },
  ]),
  command(1, isLive, (world) => ["POST", `${MERCHANT}/coupon`, { code: someCoupon(world) }]),
  command(2, isLive, ({ trace }) => {
    const note = `Note ${trace.length}`;
    return ["PATCH", MERCHANT, { note }, { facts: { note } }];
  }),
  command(0.7, isLive, () => [
    "POST",
    `${MERCHANT}/cancel`,
    { when: "period_end" },
    { facts: { stopping: true } },
  ]),
  command(1, isLive, () => ["DELETE", `${MERCHANT}/cancel`, undefined, { facts: { stopping: undefined } }]),
  command(0.8, isLive, ({ random }) => [
    "POST",
    `${MERCHANT}/cancel`,
    { when: "now", prorate: random.chance(0.7) },
    { facts: ENDED },
  ]),
  command(0.2, isLive, () => ["DELETE", MERCHANT, undefined, { facts: ENDED }]),
  command(0.8, isLive, (world) => {
    const until = world.random.maybe(0.7, someDay(world, 1, 40));
    return ["POST", `${MERCHANT}/pause`, { until }, { facts: { paused: until ? undefined : true } }];
  }),
  command(
    1,
    ({ status }) => status === "paused",
    () => ["DELETE", `${MERCHANT}/pause`, undefined, { facts: { paused: undefined } }],
  ),
  onRecord(3, "subscriptions", Boolean, async (world, { id, customerId }) => {
    const event = {
      customerId: `cust_${customerId}`,
      subscriptionId: `sub_${id}`,
      meter: "calls",
      value: world.random.between(1, 600),
      timestamp: world.random.maybe(0.4, someDay(world, -34, 0)),
      idempotencyKey: `${id} ${world.depth} ${world.trace.length}`,
    };
    if ((await world.request("POST", "/api/usage", { events: [event] })).ok)
      world.acknowledged.usageUnits += event.value;
  }),
  onRecord(1.5, "subscriptions", Boolean, (world, { customerId }) => {
    const method = world.methodFor(world.random.pick(TOKENS));
    return world.must("POST", `/api/customers/cust_${customerId}/payment-methods`, method);
  }),
  onRecord(1.5, "invoices", isOwed, async (world, { id }) => {
    const offline = world.random.chance(0.4);
    const { ok } = await world.request("POST", `/api/invoices/inv_${id}/pay`, { offline });
    if (ok && offline) world.acknowledged.offlinePayments += 1;
  }),
  onRecord(0.7, "invoices", isOwed, (world, { id }) =>
    world.request("POST", `/api/invoices/inv_${id}/void`, {}),
  ),
  onRecord(1.5, "invoices", Boolean, async (world, { id }) => {
    const credit = {
      invoiceId: `inv_${id}`,
      amountCents: world.random.maybe(0.8, world.random.between(1, 1500)),
    };
    const { ok, body } = await world.request("POST", "/api/credit-notes", credit);
    if (ok) world.acknowledged.credits.push([numberOf(body.creditNote.id), body.creditNote.totalCents]);
  }),
  onRecord(
    1.5,
    "payments",
    ({ status, stray }) => status === "succeeded" && !stray,
    async (world, { id, cents }) => {
      const amountCents = world.random.maybe(0.7, world.random.between(1, cents));
      const { ok, body } = await world.request("POST", `/api/payments/pay_${id}/refund`, { amountCents });
      if (ok) world.acknowledged.refunds.push([numberOf(body.refund.id), body.refund.amountCents]);
    },
  ),
  onRecord(
    0.5,
    "payments",
    ({ status }) => status === "pending" || status === "processing",
    (world, { id }) =>
      world.request("POST", `/api/payments/pay_${id}/cancel`, { force: world.random.chance(0.3) }),
  ),
  onRecord(1, "invoices", isOwed, async (world, { id, customerId }) => {
    const link = { customerId: `cust_${customerId}`, invoiceId: `inv_${id}` };
    const { ok, body } = await world.request("POST", "/api/payment-links", link);
    if (ok) await goToPay(world, "POST", body.paymentLink.url);
  }),
  {
    weight: 0.15,
    run: (world) =>
      world.must("PATCH", "/api/merchant", {
        retryDays: world.random.pick([[1, 3, 7, 14], [2], [5, 20, 45]]),
        keepUnpaidSubscriptions: world.random.chance(0.5),
      }),
  },
];

/** Follows a way to pay as far as the gateway's page, where the buyer pays at once or takes their time. */
async function goToPay(world, method, url) {
  const { location } = await world.request(method, url);
  if (!/\/sandbox\/pay\/|\/pay\/(cs|tr)_/.test(location)) return;
  if (world.random.chance(0.55)) await payOnPage(world, location);
  else world.gateway.pages.push(location);
}

async function complete(world, { id, subscriptionId }) {
  const { ok } = await world.request(
    "PUT",
    `/api/v1/subscriptions/${subscriptionId}/payments/${id}/complete`,
  );
  if (ok) world.acknowledged.offlinePayments += 1;
}

const OWN = "/v1/subscriptions/sub_{id}";
const byCustomer = (facts) => ({ byCustomer: true, facts });

const selfServiceApi = [
  command(0.7, isLive, () => ["POST", `${OWN}/cancel`, {}, byCustomer({ stopping: true })]),
  command(1, isLive, () => ["DELETE", `${OWN}/cancel`, undefined, byCustomer({ stopping: undefined })]),
  command(0.7, hasAddOns, (world, each) => [
    "POST",
    `${OWN}/items/cancel`,
    { items: [someItem(world, each)] },
    byCustomer(),
  ]),
  command(0.5, hasAddOns, (world, each) => [
    "DELETE",
    `${OWN}/items/revoke`,
    { items: [someItem(world, each)] },
    byCustomer(),
  ]),
];

function somePledge(world) {
  const { random } = world;
  const renews = random.maybe(0.3, someDay(world, -40, 40));
  return { amount: random.between(100, 5000), period: random.pick(["monthly", "monthly", "yearly"]), renews };
}

const pledgesApi = [
  creating(1, async (world, customerId) =>
    world.request(
      "POST",
      "/subscriptions",
      { subscription: somePledge(world) },
      await world.tokenOf(customerId),
    ),
  ),
  command(1.5, isPledge, (world) => [
    "PUT",
    "/subscriptions/{id}",
    { subscription: somePledge(world) },
    { byCustomer: world.random.chance(0.5) },
  ]),
  command(0.4, isPledge, () => ["DELETE", "/subscriptions/{id}", undefined, byCustomer({ stopping: true })]),
];

const isPurchase = ({ token, status }) => token !== null && status === "pending";

const checkoutApi = [
  creating(1.2, async (world) => {
    const { random, now } = world;
    const today = new Date(now);
    const reply = await world.request("POST", "/api/v1/subscriptions", {
      amount: random.between(5, 90) * 100,
      currency_code: random.pick(["USD", "EUR", "JPY"]),
      type: random.pick(["recurring", "recurring", "non-recurring"]),
      interval: random.pick(["1 month", "3 months"]),
      start_date: iso(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1, random.pick([1, 15]))),
      method: random.pick([world.wild.gateway, world.wild.gateway, "offline"]),
    });
    if (reply.ok && random.chance(0.7))
      await goToPay(world, "GET", `/public-api/v1/subscriptions/${reply.body.token_value}/pay`);
    if (reply.ok && random.chance(0.3))
      await complete(world, { ...reply.body.payments[0], subscriptionId: reply.body.id });
    return reply;
  }),
  onRecord(0.7, "subscriptions", isPurchase, (world, { token }) =>
    goToPay(world, "GET", `/public-api/v1/subscriptions/${token}/pay`),
  ),
  onRecord(0.7, "payments", ({ invoiceId }) => invoiceId === null, complete),
  command(
    0.5,
    ({ token, status }) => token !== null && status === "active",
    ({ seen }, { id }) => {
      const payment = seen.payments.find(({ subscriptionId }) => subscriptionId === id);
      return [
        "DELETE",
        `/api/v1/subscriptions/{id}/payments/${payment?.id}/cancel`,
        undefined,
        { facts: { stopping: true } },
      ];
    },
  ),
];

const someAmount = ({ random }) => random.between(1, 90);
const user = (id) => ({ user: { data: { type: "user", id } } });

const backOfficeApi = [
  creating(1, (world, customerId) => {
    const plan = world.random.chance(0.3);
    const attributes = {
      brand: world.random.pick(["north", "south"]),
      type: plan ? "payment plan" : "subscription",
      is_active: true,
      start_date: someDay(world, -90, -41),
      paid_until: someDay(world, -40, 40),
      total_price: someAmount(world),
      tax: world.random.maybe(0.3, 1.25),
      currency: world.wild.currency,
      interval_type: "month",
      interval_count: world.random.between(1, 2),
      total_cycles_paid: 1,
      total_cycles_due: plan ? 4 : undefined,
    };
    return world.request("PUT", "/ecommerce/subscription", {
      data: { attributes, relationships: user(customerId) },
    });
  }),
  command(2.5, Boolean, (world) => {
    const { random } = world;
    const attributes = {
      is_active: random.maybe(0.3, random.chance(0.7)),
      paid_until: random.maybe(0.3, someDay(world, -40, 40)),
      total_price: random.maybe(0.3, someAmount(world)),
      interval_count: random.maybe(0.15, random.between(1, 3)),
      currency: random.maybe(0.05, "EUR"),
      brand: random.maybe(0.2, random.pick(["north", "south"])),
    };
    const relationships = random.maybe(0.1, user(random.pick(world.wildCustomers)));
    return [
      "PATCH",
      "/ecommerce/subscription/{id}",
      { data: { attributes, relationships } },
      { facts: MAY_REVIVE },
    ];
  }),
  command(2, Boolean, () => [
    "POST",
    "/ecommerce/subscription-renew/{id}",
    undefined,
    { facts: (known) => ({ ...MAY_REVIVE, ...counting("renewals")(known) }) },
  ]),
  command(0.2, isLive, () => ["DELETE", "/ecommerce/subscription/{id}", undefined, { facts: ENDED }]),
];

/** Any command of the five APIs, for subscriptions with any price and any card. Many are rightly refused. */
export const wildSteps = [...merchantApi, ...selfServiceApi, ...pledgesApi, ...checkoutApi, ...backOfficeApi];
