// The demo's year as a list of requests. A step's request is made from the ids that earlier steps were given.
import { COUPONS, FEATURES, PLANS, PRICES, TAX_RATES } from "./catalogue";
import { type Action, COMPANIES, type Company, LATER, type SignupOptions, USAGE } from "./companies";

const WEEKS = 48;

/** Everything happens on these days of the month, so renewals fall together and the year takes few runs. */
const DAYS = [1, 8, 15, 22];

/** Each renewal notice costs a billing run of its own, so only the later customers get them. */
const NOTICES_FROM_WEEK = 33;

const CALLS_MORE_EACH_MONTH = 12_500;

/** The story's dates, the last of which is at most ten days before `now`. */
export function datesBefore(now: number): string[] {
  const today = new Date(now);
  const months = Array.from({ length: WEEKS / DAYS.length + 1 }, (_, back) => today.getUTCMonth() - back);
  return months
    .reverse()
    .flatMap((month) => DAYS.map((day) => Date.UTC(today.getUTCFullYear(), month, day)))
    .filter((time) => time <= now)
    .slice(-WEEKS)
    .map((time) => new Date(time).toISOString().slice(0, 10));
}

/** The ids that earlier steps were given, by those steps' names. */
export type Ids = Record<string, string | undefined>;

/** A request to post. The id in its reply is kept as `name`. */
export type Step = { name: string | undefined; request(ids: Ids): { path: string; body: object } };

/** `path` and `body` may be functions of the ids. */
function step(
  path: string | ((ids: Ids) => string),
  body: object | ((ids: Ids) => object),
  name?: string,
): Step {
  return {
    name,
    request: (ids) => ({
      path: typeof path === "function" ? path(ids) : path,
      body: typeof body === "function" ? body(ids) : body,
    }),
  };
}

function catalogueSteps(): Step[] {
  const grants = (features: Record<string, string>, ids: Ids): object[] =>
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

function subscribeStep(
  company: string,
  price: string,
  { addOn, ...options }: SignupOptions & { notifyOnRenewal?: boolean },
): Step {
  const body = (ids: Ids): object => ({
    customerId: ids[company],
    planId: ids[PRICES[price]?.plan ?? price],
    effectivePriceId: ids[`${price} price`],
    addOns: addOn ? [{ priceId: ids[`${addOn} price`] }] : [],
    ...options,
  });
  return step("/api/subscriptions", body, `${company} subscription`);
}

function actionStep(company: string, action: Action): Step {
  const onSubscription = (path: string, body: (ids: Ids) => object): Step =>
    step((ids) => `/api/subscriptions/${ids[`${company} subscription`]}/${path}`, body);
  switch (action[0]) {
    case "card":
      return step((ids) => `/api/customers/${ids[company]}/payment-methods`, {
        gateway: "sandbox",
        token: action[1],
      });
    case "subscribe":
      return subscribeStep(company, action[1], action[2]);
    case "seats":
      return onSubscription("change", () => ({ quantity: action[1], when: "now" }));
    case "plan":
      return onSubscription("change", (ids) => ({
        priceId: ids[`${action[1]} price`],
        quantity: 1,
        when: "now",
      }));
    case "addOn":
      return onSubscription("items", (ids) => ({ priceId: ids[`${action[1]} price`] }));
    case "cancel":
      return onSubscription("cancel", () => ({ when: "period_end" }));
  }
}

function signupSteps([week, name, billingCountry, price, options]: Company): Step[] {
  const mailbox = name
    .normalize("NFD")
    .toLowerCase()
    .replaceAll(/[^a-z]/g, "");
  return [
    step("/api/customers", { name, email: `${mailbox}@example.com`, billingCountry }, name),
    actionStep(name, ["card", "ok"]),
    subscribeStep(name, price, { ...options, notifyOnRenewal: week >= NOTICES_FROM_WEEK }),
  ];
}

function usageSteps(week: number): Step[] {
  const callers = USAGE.filter(([since]) => since <= week && (week - since) % DAYS.length === 0);
  const eventsOf = (ids: Ids): object[] =>
    callers.map(([since, company, calls]) => ({
      customerId: ids[company],
      meter: "api_calls",
      value: calls + ((week - since) / DAYS.length) * CALLS_MORE_EACH_MONTH,
      idempotencyKey: `${company} ${week}`,
    }));
  return callers.length === 0 ? [] : [step("/api/usage", (ids) => ({ events: eventsOf(ids) }))];
}

/** Every step in order, each with its date. */
export function stepsOf(dates: string[]): (Step & { date: string })[] {
  return dates.flatMap((date, week) =>
    [
      ...(week === 0 ? catalogueSteps() : []),
      ...COMPANIES.filter(([when]) => when === week).flatMap(signupSteps),
      ...LATER.filter(([when]) => when === week).map(([, company, ...action]) => actionStep(company, action)),
      ...usageSteps(week),
    ].map((each) => ({ ...each, date })),
  );
}
