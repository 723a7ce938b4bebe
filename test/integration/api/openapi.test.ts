import { expect, it } from "vitest";
import { call } from "../../support/shop";
import released from "../../upgrade/1.0.0.openapi.json";
import { breakingChanges } from "../../upgrade/compatibility";

it("keeps every operation, parameter and field of the first release, and requires no new input", async () => {
  const { body: current } = await call("GET", "/openapi.json");
  expect(breakingChanges(released, current)).toEqual([]);
});

const newPlan = ({ paths }) => paths["/api/plans"].post.requestBody.content["application/json"].schema;
const listPlans = ({ paths }) => paths["/api/plans"].get;

function breaksAfter(edit) {
  const edited = structuredClone(released);
  edit(edited);
  return breakingChanges(released, edited);
}

it.each([
  ["GET /api/plans is gone", ({ paths }) => delete paths["/api/plans"].get],
  ["GET /api/plans query.limit is gone", (document) => listPlans(document).parameters.shift()],
  [
    "GET /api/plans query.region has become required",
    (document) => listPlans(document).parameters.push({ name: "region", in: "query", required: true }),
  ],
  [
    "POST /api/plans body application/json.sku is gone",
    (document) => delete newPlan(document).properties.sku,
  ],
  [
    "POST /api/plans body application/json.sku has become required",
    (document) => newPlan(document).required.push("sku"),
  ],
  [
    "POST /api/plans body application/json.credits[].unit has become required",
    (document) => {
      const { items } = newPlan(document).properties.credits;
      items.properties.unit = { type: "string" };
      items.required.push("unit");
    },
  ],
  [
    "GET /api/plans 200 application/json.plans[].sku is gone",
    ({ components }) => delete components.schemas.Plan.properties.sku,
  ],
  [
    "GET /api/plans 200 application/json.plans[].id may now be left out",
    ({ components }) => components.schemas.Plan.required.shift(),
  ],
])("would report that %s", (message, edit) => {
  expect(breaksAfter(edit)).toContain(message);
});

it("allows a new operation, and a new optional object with required fields of its own", () => {
  const breaks = breaksAfter((document) => {
    document.paths["/api/bundles/{id}"] = document.paths["/api/plans/{id}"];
    newPlan(document).properties.badge = { type: "object", properties: { text: {} }, required: ["text"] };
  });
  expect(breaks).toEqual([]);
});
