// The demo's year as a list of requests. A step's request is made from the ids that earlier steps were given.
import { COUPONS, FEATURES, PLANS, PRICES, TAX_RATES } from "./catalogue.mjs";
import { COMPANIES, LATER, USAGE } from "./companies.mjs";

const WEEKS = 48;

/** Everything happens on these days of the month, so renewals fall together and the year takes few runs. */
const DAYS = [1, 8, 15, 22];

/** Each renewal notice costs a billing run of its own, so only the later customers get them. */
const NOTICES_FROM_WEEK = 33;

const CALLS_MORE_EACH_MONTH = 12_500;

/** The story's dates, the last of which is at most ten days before `now`. */
export function datesBefore(now) {
  const today = new Date(now);
  const months = Array.from({ length: WEEKS / DAYS.length + 1 }, (_, back) => today.getUTCMonth() - back);
  return months
    .reverse()
    .flatMap((month) => DAYS.map((day) => Date.UTC(today.getUTCFullYear(), month, day)))
    .filter((time) => time <= now)
    .slice(-WEEKS)
    .map((time) => new Date(time).toISOString().slice(0, 10));
}

/** A step that posts to `path`. It and `body` may be functions of the ids. The reply's id is kept as `name`. */
function step(path, body, name) {
  const given = (part, ids) => (typeof part === "function" ? part(ids) : part);
  return { name, request: (ids) => ({ path: given(path, ids), body: given(body, ids) }) };
}

function catalogueSteps() {
  const grants = (features, ids) =>
    Object.entries(features).map(([slug, featureValue]) => ({ featureId: ids[slug], featureValue }));
  return [
    ...FEATURES.map((feature) => step("/api/features", feature, feature.slug)),
    ...PLANS.map(({ features = {}, ...plan }) =>
      step("/api/plans", (ids) => ({ ...plan, features: grants(features, ids) }), plan.planName),
    ),
    ...Object.entries(PRICES).map(([name, { plan, currency, components }]) =>
      step(
        "/api/prices",
        (ids) => ({ planId: ids[plan], currency, pricingData: { components } }),
        `${name} price`,
      ),
    ),
    ...COUPONS.map((coupon) => step("/api/coupons", coupon)),
    ...TAX_RATES.map((rate) => step("/api/tax-rates", rate)),
  ];
}

const onSubscription = (company, action, body) =>
  step((ids) => `/api/subscriptions/${ids[`${company} subscription`]}/${action}`, body);

const ACTIONS = {
  card: (company, token) =>
    step((ids) => `/api/customers/${ids[company]}/payment-methods`, { gateway: "sandbox", token }),
  subscribe: (company, price, { addOn, ...options } = {}) =>
    step(
      "/api/subscriptions",
      (ids) => ({
        customerId: ids[company],
        planId: ids[PRICES[price]?.plan ?? price],
        effectivePriceId: ids[`${price} price`],
        addOns: addOn ? [{ priceId: ids[`${addOn} price`] }] : [],
        ...options,
      }),
      `${company} subscription`,
    ),
  seats: (company, quantity) => onSubscription(company, "change", { quantity, when: "now" }),
  plan: (company, price) =>
    onSubscription(company, "change", (ids) => ({
      priceId: ids[`${price} price`],
      quantity: 1,
      when: "now",
    })),
  addOn: (company, price) => onSubscription(company, "items", (ids) => ({ priceId: ids[`${price} price`] })),
  cancel: (company) => onSubscription(company, "cancel", { when: "period_end" }),
};

function signupSteps([week, name, billingCountry, price, options]) {
  const mailbox = name
    .normalize("NFD")
    .toLowerCase()
    .replaceAll(/[^a-z]/g, "");
  return [
    step("/api/customers", { name, email: `${mailbox}@example.com`, billingCountry }, name),
    ACTIONS.card(name, "ok"),
    ACTIONS.subscribe(name, price, { ...options, notifyOnRenewal: week >= NOTICES_FROM_WEEK }),
  ];
}

function usageSteps(week) {
  const callers = USAGE.filter(([since]) => since <= week && (week - since) % DAYS.length === 0);
  const eventsOf = (ids) =>
    callers.map(([since, company, calls]) => ({
      customerId: ids[company],
      meter: "api_calls",
      value: calls + ((week - since) / DAYS.length) * CALLS_MORE_EACH_MONTH,
      idempotencyKey: `${company} ${week}`,
    }));
  return callers.length === 0 ? [] : [step("/api/usage", (ids) => ({ events: eventsOf(ids) }))];
}

/** Every step in order, each with its date. */
export function stepsOf(dates) {
  return dates.flatMap((date, week) =>
    [
      ...(week === 0 ? catalogueSteps() : []),
      ...COMPANIES.filter(([when]) => when === week).flatMap(signupSteps),
      ...LATER.filter(([when]) => when === week).map(([, company, action, ...rest]) =>
        ACTIONS[action](company, ...rest),
      ),
      ...usageSteps(week),
    ].map((each) => ({ ...each, date })),
  );
}
