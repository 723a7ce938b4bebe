// The data in each dump. A story is told to the release through its routes.
import { clientOf } from "../bench/traffic.mjs";
import { startStandIns } from "../stand-ins/server.mjs";

const monthly = (amount_cents) => ({ type: "fixed", amount_cents, recurrence_rule: "FREQ=MONTHLY" });
const numberOf = (id) => Number(id.split("_")[1]);

async function openShop(server, now) {
  const merchant = { name: "Upgrade", mode: "sandbox", now };
  const send = clientOf(
    server,
    JSON.parse(await clientOf(server, server.adminToken)("POST", "/api/merchants", merchant)).secretKey,
  );
  const post = async (path, body = {}) =>
    Object.values(JSON.parse(await send("POST", `/api/${path}`, body)))[0];
  const advance = (to) => post("clock/advance", { to });
  const pay = (customerId, token) =>
    post(`customers/${customerId}/payment-methods`, { gateway: "sandbox", token });
  const customer = async (userId, { token = "ok", ...details } = {}) => {
    const { id } = await post("customers", {
      email: `${userId}@example.com`,
      name: userId,
      userId,
      ...details,
    });
    await pay(id, token);
    return id;
  };
  const subscribe = async (customerId, components, { plan: extras, ...options } = {}) => {
    const plan = await post("plans", { planName: "Plan", ...extras });
    const price = await post("prices", { planId: plan.id, currency: "USD", pricingData: { components } });
    return post("subscriptions", {
      customerId,
      planId: plan.id,
      effectivePriceId: price.id,
      allowMultiple: true,
      ...options,
    });
  };

  return { send, post, advance, pay, customer, subscribe };
}

/** On 2027-04-02 at Stripe: a card that was lost, a dispute that stands, and one that was won. A live merchant sends email. */
async function disputes(server) {
  const { send, post, advance, subscribe } = await openShop(server, "2027-03-01");
  const standIns = await startStandIns();
  const control = async (path, ...args) =>
    (await fetch(`${standIns.url}/control/${path}`, { method: "POST", body: JSON.stringify(args) })).json();
  const id = await control("stripe");
  const stripe = (method, ...args) => control(`${id}/${method}`, ...args);
  await stripe("addKey", "sk_test_upgrade");
  const credentials = {
    secretKey: "sk_test_upgrade",
    webhookSecret: await stripe("secret"),
    apiBase: standIns.url,
  };
  const gateway = await post("gateways", { type: "stripe", ...credentials });
  const deliver = async () => {
    for (const webhook of await stripe("webhooks"))
      await fetch(server.url + new URL(gateway.webhookUrl).pathname, { method: "POST", ...webhook });
  };
  const pay = async (customerId, behaviour) =>
    post(`customers/${customerId}/payment-methods`, {
      gateway: "stripe",
      token: (await stripe("method", behaviour)).token,
    });
  const subscriber = async (userId) => {
    const { id } = await post("customers", { email: `${userId}@example.com`, name: userId, userId });
    await pay(id, "ok");
    await subscribe(id, [monthly(1000)]);
    return id;
  };
  await pay(await subscriber("lost"), "lost_card");
  await advance("2027-04-02");
  for (const userId of ["disputed", "won"]) {
    await subscriber(userId);
    await stripe("chargeBack", 1000);
    await deliver();
  }
  await stripe("reverseChargeback");
  await deliver();
  await send("DELETE", `/api/gateways/${gateway.id}`);
  standIns.close();
  const live = JSON.parse(
    await clientOf(server, server.adminToken)("POST", "/api/merchants", { name: "Live", mode: "live" }),
  );
  await clientOf(server, live.secretKey)("PATCH", "/api/merchant", { emailFrom: "billing@example.com" });
}

/** Leaves one customer in the middle of each kind of thing, on 2027-03-10. */
async function everything(server) {
  const { send, post, advance, pay, customer, subscribe } = await openShop(server, "2027-01-31");
  await post("tax-rates", { name: "VAT", country: "NL", percent: 21 });
  await post("coupons", { code: "HALF", percentOff: 50, duration: "repeating", periods: 3 });
  await post("campaigns", { title: "Roof" });
  await post("payment-options", { code: "card", gateway: "sandbox", name: "Card", supportsRecurring: true });
  const feature = await post("features", { slug: "calls", displayName: "Calls", featureType: "boolean" });
  await subscribe(await customer("discounted", { billingCountry: "NL" }), [monthly(1000)], {
    quantity: 2,
    couponCode: "HALF",
  });
  await subscribe(
    await customer("metered"),
    [monthly(500), { type: "usage", meter: "calls", unit_cost_cents: 2, recurrence_rule: "FREQ=MONTHLY" }],
    {
      plan: { features: [{ featureId: feature.id }], credits: [{ meter: "calls", amount: 100 }] },
    },
  );
  await subscribe(await customer("trialing"), [monthly(2000)], { trialDays: 45 });
  const leaving = await subscribe(await customer("leaving"), [monthly(1500)]);
  const credited = await subscribe(await customer("credited"), [
    { ...monthly(12000), recurrence_rule: "FREQ=YEARLY" },
  ]);
  const [payment] = JSON.parse(await send("GET", `/api/payments?subscriptionId=${credited.id}`)).payments;
  await post(`payments/${payment.id}/refund`, { amountCents: 2000 });
  await post("credit-notes", { invoiceId: payment.invoiceId, amountCents: 1000 });
  await subscribe(credited.customerId, [monthly(700)], { startTimestamp: "2027-04-01" });
  await send("POST", "/subscriptions", {
    subscription: { amount: 800, period: "monthly", user_id: numberOf(await customer("supporter")) },
  });
  await advance("2027-02-05");
  await pay((await subscribe(await customer("failing"), [monthly(3000)])).customerId, "decline");
  await advance("2027-02-20");
  const pausing = await subscribe(await customer("pausing"), [monthly(900)]);
  await advance("2027-03-09");
  await post("usage", {
    events: [{ userId: "metered", meter: "calls", value: 350, idempotencyKey: "march" }],
  });
  await subscribe(await customer("slow", { token: "slow" }), [monthly(4000)]);
  await post("v1/subscriptions", {
    amount: 500,
    currency_code: "USD",
    type: "non-recurring",
    method: "card",
  });
  await advance("2027-03-10");
  await post(`subscriptions/${leaving.id}/cancel`, { when: "period_end" });
  await post(`subscriptions/${pausing.id}/pause`, { until: "2027-03-20" });
}

/** Leaves each customer where features meet, on 2027-04-16. */
async function meetings(server) {
  const { send, post, advance, pay, customer, subscribe } = await openShop(server, "2027-04-01");
  const every = (rule, cents) => ({ ...monthly(cents), recurrence_rule: `FREQ=${rule}` });
  const calls = { type: "usage", meter: "calls", unit_cost_cents: 5, recurrence_rule: "FREQ=MONTHLY" };
  const priceOf = async (planName, component) => {
    const plan = await post("plans", { planName });
    return (
      await post("prices", { planId: plan.id, currency: "USD", pricingData: { components: [component] } })
    ).id;
  };
  const addOn = async (component) => ({ addOns: [{ priceId: await priceOf("Extra", component) }] });
  const seats = ({ id }, quantity) => post(`subscriptions/${id}/change`, { quantity, when: "now" });

  const refundLatest = async ({ id }) => {
    const { payments } = JSON.parse(await send("GET", `/api/payments?subscriptionId=${id}`));
    await post(`payments/${payments.toSorted((a, b) => numberOf(b.id) - numberOf(a.id))[0].id}/refund`);
  };

  await post("coupons", { code: "HALF", percentOff: 50, duration: "repeating", periods: 2 });
  const minted = await subscribe(await customer("minted"), [every("YEARLY", 120_000)]);
  await subscribe(await customer("couponed"), [monthly(6000)], {
    couponCode: "HALF",
    ...(await addOn(every("WEEKLY", 1000))),
  });
  const leaving = await subscribe(
    await customer("leaving"),
    [monthly(5000)],
    await addOn(every("YEARLY", 3660)),
  );
  const refunded = await subscribe(await customer("refunded"), [monthly(2000)], { quantity: 2 });
  const upgraded = await subscribe(await customer("upgraded"), [monthly(2000)], { quantity: 2 });
  const downgraded = await subscribe(await customer("downgraded"), [monthly(2000)], { quantity: 5 });
  const paused = await subscribe(
    await customer("paused"),
    [monthly(3000)],
    await addOn(every("WEEKLY", 700)),
  );
  const declined = await subscribe(await customer("declined"), [every("YEARLY", 60_000)]);
  await subscribe(await customer("metered"), [monthly(2000), calls], {
    plan: { credits: [{ meter: "calls", amount: 500 }] },
  });
  await advance("2027-04-06");
  await post("usage", { events: [{ userId: "metered", meter: "calls", value: 2500, idempotencyKey: "a" }] });
  await post(`subscriptions/${leaving.id}/cancel`, { when: "period_end" });
  await post(`subscriptions/${paused.id}/pause`, { until: "2027-04-20" });
  await advance("2027-04-16");
  await pay(declined.customerId, "decline");
  await send("POST", `/api/subscriptions/${declined.id}/items`, {
    priceId: await priceOf("Extra", monthly(900)),
  });
  for (const subscription of [refunded, upgraded]) await seats(subscription, 5);
  await seats(downgraded, 2);
  await refundLatest(refunded);
  // The release turned this refunded upgrade into balance.
  await seats(minted, 2);
  await refundLatest(minted);
  await seats(minted, 1);
}

/** Leaves customers whose records do not say all that today's rules need, on 2027-05-16T12:00, halfway through May. */
async function gaps(server) {
  const { send, post, advance, customer, subscribe } = await openShop(server, "2027-04-01");
  const calls = { type: "usage", meter: "calls", unit_cost_cents: 5, recurrence_rule: "FREQ=MONTHLY" };
  const yearly = (cents) => ({ ...monthly(cents), recurrence_rule: "FREQ=YEARLY" });
  const addOn = async (component) => {
    const { id: planId } = await post("plans", { planName: "Extra" });
    const { id } = await post("prices", {
      planId,
      currency: "USD",
      pricingData: { components: [component] },
    });
    return { addOns: [{ priceId: id }] };
  };
  const seats = ({ id }, quantity) => post(`subscriptions/${id}/change`, { quantity, when: "now" });
  const use = (userId, value) =>
    post("usage", { events: [{ userId, meter: "calls", value, idempotencyKey: userId }] });
  const including = (amount) => ({ plan: { credits: [{ meter: "calls", amount }] } });
  const upgradeAndRefund = async (subscription) => {
    await seats(subscription, 2);
    const { payments } = JSON.parse(await send("GET", `/api/payments?subscriptionId=${subscription.id}`));
    await post(`payments/${payments.toSorted((a, b) => numberOf(b.id) - numberOf(a.id))[0].id}/refund`);
  };
  for (const [code, amountOffCents] of [
    ["TEN", 1000],
    ["FORTY", 4000],
  ])
    await post("coupons", { code, amountOffCents, currency: "USD", duration: "forever" });
  await post("coupons", { code: "HALF", percentOff: 50, duration: "forever" });

  const undercharged = await subscribe(await customer("undercharged"), [monthly(2000)], {
    couponCode: "FORTY",
    ...(await addOn(monthly(6000))),
  });
  const twice = await subscribe(await customer("twice"), [monthly(4000)]);
  const minted = await subscribe(await customer("minted"), [monthly(4000)]);
  const discounted = await subscribe(await customer("discounted"), [monthly(1500)], { couponCode: "TEN" });
  await subscribe(await customer("covered"), [calls], { couponCode: "TEN" });
  await subscribe(await customer("exceeded"), [calls], { couponCode: "TEN" });
  const halved = await subscribe(await customer("halved"), [calls], { couponCode: "HALF" });
  await subscribe(await customer("longer"), [monthly(5000)], await addOn(yearly(3660)));
  const ended = await subscribe(await customer("ended"), [monthly(2000)], including(500));
  const paused = await subscribe(await customer("paused"), [monthly(3000)]);
  await use("covered", 100);
  await use("exceeded", 400);
  await advance("2027-05-11T12:00:00Z");
  await seats(paused, 2);
  await post(`subscriptions/${paused.id}/pause`, { until: "2027-05-16T12:00:00Z" });
  await advance("2027-05-16T12:00:00Z");
  await send("DELETE", `/api/subscriptions/${halved.id}/coupon`);
  await use("ended", 400);
  await post(`subscriptions/${ended.id}/cancel`, { when: "now" });
  for (const subscription of [undercharged, discounted]) await seats(subscription, 3);
  for (const subscription of [twice, minted]) await upgradeAndRefund(subscription);
  await seats(twice, 3);
  await post(`subscriptions/${minted.id}/cancel`, { when: "now", prorate: true });
}

export const STORIES = { disputes, everything, meetings, gaps };
