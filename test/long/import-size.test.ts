import { describe, expect, test } from "vitest";
import { costOf } from "../support/d1";
import { csvOf, imported, upload } from "../support/files";
import { CARD, setUp } from "../support/import";

describe("size", () => {
  test("10,000 rows stay within D1's limits, and read no more for each row as the tables grow", async () => {
    const { shop, rows } = await setUp();
    const cost = await costOf(async () =>
      expect(await imported(shop, rows(10_000, CARD))).toEqual({ created: 10_000, skipped: 0 }),
    );
    expect(cost.calls).toBeLessThan(200);
    expect(cost.read / 10_000).toBeLessThan(60);
    expect((await shop.mrr()).amount_cents).toBe(20_000_000);
  });

  test("more is refused before anything is looked up", async () => {
    const { shop, rows } = await setUp();
    for (const file of [
      csvOf(rows(10_001)),
      "x".repeat(10_000_001),
      `${csvOf(rows(1))}${",".repeat(9_000_000)}x`,
    ]) {
      const { calls } = await costOf(async () => expect((await upload(shop, file)).status).toBe(413));
      expect(calls).toBeLessThanOrEqual(1);
    }
  });
});
