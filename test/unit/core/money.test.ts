import { describe, expect, it } from "vitest";
import { exact, formatMoney, fromMajor, roundCents, toMajor } from "../../../src/billing/core/money";

describe("money", () => {
  it("rounds half away from zero", () => {
    expect(
      ["2.5", "-2.5", "2.4999", "-0.4", "1/3", "100.5"].map((value) => roundCents(exact(value))),
    ).toEqual([3, -3, 2, 0, 0, 101]);
  });

  it("gives each currency its own decimals", () => {
    expect([
      toMajor(5, "USD"),
      toMajor(500, "JPY"),
      toMajor(-1005, "KWD"),
      formatMoney(123456789, "EUR"),
    ]).toEqual(["0.05", "500", "-1.005", "EUR 1,234,567.89"]);
    expect([fromMajor("128.95", "USD"), fromMajor("1.005", "USD"), fromMajor("5", "JPY")]).toEqual([
      12895,
      null,
      5,
    ]);
  });
});
