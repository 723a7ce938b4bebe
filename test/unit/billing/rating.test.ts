import { expect, it } from "vitest";
import { metered } from "../../support/prices";
import { product, Scenario } from "../scenario";

const tiers = [
  { up_to: 100, unit_cost_cents: 10, flat_cents: 500 },
  { up_to: null, unit_cost_cents: 4, flat_cents: 50 },
];

it.each([
  [
    "per unit",
    { unit_cost_cents: 0.015 },
    [
      [100, 2],
      [1000.5, 15],
      [0, 0],
    ],
  ],
  [
    "graduated",
    { model: "graduated", tiers },
    [
      [0, 500],
      [100, 1500],
      [100.5, 1552],
      [150, 1750],
    ],
  ],
  [
    "volume",
    { model: "volume", tiers },
    [
      [0, 500],
      [100, 1500],
      [101, 454],
    ],
  ],
  [
    "package",
    { model: "package", package_size: 100, unit_cost_cents: 300 },
    [
      [0, 0],
      [100, 300],
      [101, 600],
    ],
  ],
])("rates usage by the model %s", (_, pricing, cases) => {
  const setup = { at: "2027-01-01", product: product(metered("calls", pricing)) };
  const totals = cases.flatMap(
    ([quantity]) => new Scenario(setup).use(quantity).advance("2027-02-01").totals,
  );
  expect(totals).toEqual(cases.map(([, cents]) => cents));
});
