// Components of prices, as the merchant API takes them.

export const monthly = (amount_cents) => fixed(amount_cents, "FREQ=MONTHLY");
export const yearly = (amount_cents) => fixed(amount_cents, "FREQ=YEARLY");
export const fixed = (amount_cents, recurrence_rule) => ({ type: "fixed", amount_cents, recurrence_rule });
export const metered = (meter, pricing) => ({
  type: "usage",
  meter,
  recurrence_rule: "FREQ=MONTHLY",
  ...pricing,
});
