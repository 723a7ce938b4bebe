import { expect, test } from "vitest";
import { savedMethodFromImport } from "../../../src/gateways/tokens";

test("an imported token is read with or without its customer", () => {
  expect(savedMethodFromImport("stripe", "cus_1/pm_2")).toMatchObject({ payer: "cus_1", token: "pm_2" });
  expect(savedMethodFromImport("stripe", "pm_2")).toMatchObject({ payer: null, token: "pm_2" });
  expect(savedMethodFromImport("mollie", "cst_1/mdt_2")).toMatchObject({ payer: "cst_1", token: "mdt_2" });
  expect(() => savedMethodFromImport("mollie", "cus_1/pm_2")).toThrow("A Mollie token is a mandate");
});
