import { DAY } from "../model/generate";
import { iso, numberOf } from "./world";

const COUPONS = [
  { code: "HALF", percent: 50, periods: 2 },
  { code: "LOYAL", percent: 15 },
  { code: "ONCE", cents: 1500, periods: 1 },
  { code: "THREE", cents: 333, periods: 3 },
];

/** By country, in thousandths of a percent. */
export const TAX_RATES = { US: [], NL: [21_000], CA: [5000, 9975] };

const fixed = (amount_cents, recurrence_rule) => ({ type: "fixed", amount_cents, recurrence_rule });
const metered = (meter, pricing) => ({ type: "usage", meter, recurrence_rule: "FREQ=MONTHLY", ...pricing });

/** The prices of wild subscriptions. Those that the model follows have catalogues of their own. */
const PRICES = [
  [fixed(999, "FREQ=MONTHLY")],
  [fixed(2450, "FREQ=MONTHLY")],
  [fixed(1999, "FREQ=MONTHLY")],
  [fixed(7001, "FREQ=MONTHLY;INTERVAL=3")],
  [fixed(23_900, "FREQ=YEARLY")],
  [fixed(707, "FREQ=DAILY;INTERVAL=14")],
  [fixed(500, "FREQ=MONTHLY"), metered("calls", { unit_cost_cents: 0.35 })],
  [fixed(0, "FREQ=MONTHLY")],
  [fixed(4900)],
  [fixed(3000, "FREQ=MONTHLY;COUNT=3")],
  [fixed(1500, "FREQ=MONTHLY"), fixed(5000)],
  [fixed(350, "FREQ=WEEKLY")],
  [
    fixed(12_000, "FREQ=YEARLY"),
    metered("calls", { model: "package", package_size: 100, unit_cost_cents: 75 }),
  ],
  [
    metered("calls", {
      model: "volume",
      tiers: [
        { up_to: 500, unit_cost_cents: 4, flat_cents: 100 },
        { up_to: null, unit_cost_cents: 1 },
      ],
    }),
  ],
];

function couponBody({ code, percent, cents, periods }, currency) {
  const duration = periods === undefined ? "forever" : periods === 1 ? "once" : "repeating";
  const off = cents ? { amountOffCents: cents, currency } : { percentOff: percent };
  return { code, ...off, duration, periods: duration === "repeating" ? periods : undefined };
}

/** Creates the world's merchant, on some day of 2027 or 2028, with all that it sells. */
export async function openShop(world) {
  const { random, platform } = world;
  const post = (path, body) => world.must("POST", `/api/${path}`, body);
  world.now = Date.UTC(2027, 0, 1) + random.between(0, 730) * DAY;
  const { currency } = world.wild;
  const details = { name: "Simulated", currency, mode: "sandbox", now: iso(world.now) };
  const { merchant, secretKey } = await world.must(
    "POST",
    "/api/merchants",
    details,
    platform.env.ADMIN_TOKEN,
  );
  Object.assign(world, { key: secretKey, merchantId: numberOf(merchant.id) });

  await world.provider?.connect();
  const { plan } = await post("plans", { planName: "Plan" });
  const priceOf = async (components, taxInclusive) =>
    (await post("prices", { planId: plan.id, currency, taxInclusive, pricingData: { components } })).price.id;
  const prices = [];
  for (const components of PRICES)
    prices.push({ id: await priceOf(components, components[0].amount_cents === 1999) });
  for (const coupon of COUPONS) await post("coupons", couponBody(coupon, currency));
  for (const [country, rates] of Object.entries(TAX_RATES))
    for (const rate of rates) await post("tax-rates", { name: `Tax ${rate}`, country, percent: rate / 1000 });
  for (const gateway of [world.wild.gateway, "offline"])
    await post("payment-options", { code: gateway, gateway, name: gateway, supportsRecurring: true });
  await post("campaigns", { title: "Campaign" });
  world.catalogue = { planId: plan.id, prices, coupons: COUPONS };
}

/** A new customer in one of the taxed countries, with that method, or with null none. */
export async function addCustomer(world, method) {
  const billingCountry = world.random.pick(Object.keys(TAX_RATES));
  const details = { email: "someone@example.com", name: "Someone", billingCountry };
  const { customer } = await world.must("POST", "/api/customers", details);
  if (method) await world.must("POST", `/api/customers/${customer.id}/payment-methods`, method);
  return { customerId: numberOf(customer.id), taxRates: TAX_RATES[billingCountry] };
}
