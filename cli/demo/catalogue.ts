// What the demo merchant sells, besides the Pro plan that it starts with.

const fee = (amount_cents: number, every = "MONTHLY"): object => ({
  type: "fixed",
  amount_cents,
  recurrence_rule: `FREQ=${every}`,
});

const API_CALLS = {
  type: "usage",
  meter: "api_calls",
  recurrence_rule: "FREQ=MONTHLY",
  model: "package",
  unit_cost_cents: 50,
  package_size: 1000,
};

export const FEATURES: { slug: string; [field: string]: string }[] = [
  { slug: "projects", displayName: "Projects", featureType: "number", featureValue: "3" },
  { slug: "sso", displayName: "Single sign-on", featureType: "boolean", featureValue: "true" },
];

/** Each has its features by slug. */
export const PLANS: { planName: string; features?: Record<string, string>; [field: string]: unknown }[] = [
  { planName: "Extra storage", planDescription: "Add-on: another terabyte" },
  { planName: "Priority support", planDescription: "Add-on: an answer within the hour" },
  { planName: "Team", planDescription: "Priced by the seat", trialDays: 14, features: { projects: "25" } },
  {
    planName: "Business",
    planDescription: "For a whole company, with metered API access",
    features: { projects: "500", sso: "true" },
    credits: [{ meter: "api_calls", amount: 100_000 }],
  },
];

/** By the names that the story uses. */
export const PRICES: Record<string, { plan: string; currency: string; components: object[] }> = {
  "Extra storage": { plan: "Extra storage", currency: "USD", components: [fee(1500)] },
  "Priority support": { plan: "Priority support", currency: "USD", components: [fee(4900)] },
  Team: { plan: "Team", currency: "USD", components: [fee(1800)] },
  "Team in euros": { plan: "Team", currency: "EUR", components: [fee(1700)] },
  Business: { plan: "Business", currency: "USD", components: [fee(34_900), API_CALLS] },
  "Business yearly": { plan: "Business", currency: "USD", components: [fee(349_000, "YEARLY")] },
};

export const COUPONS: object[] = [
  { code: "WELCOME20", percentOff: 20, duration: "repeating", periods: 3 },
  { code: "NONPROFIT", percentOff: 50, duration: "forever", maxRedemptions: 25 },
];

export const TAX_RATES: object[] = [
  { name: "VAT", country: "GB", percent: 20 },
  { name: "VAT", country: "DE", percent: 19 },
  { name: "GST", country: "AU", percent: 10 },
];
