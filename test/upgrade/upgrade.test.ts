import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { sign } from "../../src/tokens";
import { Shop } from "../support/shop";
import dump from "./1.0.0.sql?raw";

it("migrates the first release's database, and goes on billing it", async () => {
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, 1));
  await env.DB.batch(
    ["pragma defer_foreign_keys = on", ...dump.trim().split("\n")].map((statement) =>
      env.DB.prepare(statement),
    ),
  );
  await applyD1Migrations(env.DB, env.MIGRATIONS);

  // The dump holds only the hashes of its keys.
  const shop = new Shop({
    merchant: { id: "mer_1" },
    secretKey: await sign(env, "api", { merchantId: 1, permissions: ["*"] }, 600),
  });
  expect(await shop.get("/api/entitlements/metered/feature/calls?isExtCustId=true")).toMatchObject({
    entitled: true,
    remaining: 0,
  });
  expect((await shop.mrr()).amount_cents).toBe(1000 + 500 + 1500 + 1000 + 800 + 3000);
  await shop.advance("2027-04-30");

  const billed = {};
  for (const { id, userId } of await shop.all("customers")) {
    const invoices = await shop.all("invoices", { customerId: id });
    billed[userId ?? "guest"] = invoices.map(
      ({ issuedAt, totalCents, status }) => `${issuedAt.slice(5, 10)} ${totalCents} ${status}`,
    );
  }
  expect(billed).toEqual({
    discounted: ["01-31 1210 paid", "02-28 1210 paid", "03-31 1210 paid", "04-30 2420 paid"],
    metered: ["01-31 500 paid", "02-28 500 paid", "03-31 1000 paid", "04-30 500 paid"],
    trialing: ["03-17 2000 paid", "04-17 2000 paid"],
    leaving: ["01-31 1500 paid", "02-28 1500 paid"],
    credited: ["01-31 12000 paid", "04-01 700 paid"],
    supporter: ["01-31 800 paid", "02-28 800 paid", "03-31 800 paid", "04-30 800 paid"],
    failing: ["02-05 3000 paid", "03-05 3000 uncollectible"],
    pausing: ["02-20 900 paid", "03-30 900 paid", "04-30 900 paid"],
    slow: ["03-09 4000 paid", "04-09 4000 paid"],
    guest: [],
  });
  expect(await shop.all("customers", { userId: "credited" })).toMatchObject([{ balances: { USD: 300 } }]);
  expect(await shop.all("campaigns")).toMatchObject([{ raisedCents: 3200 }]);
  expect((await shop.get("/api/audit")).audit).toMatchObject({ ok: true, violations: [] });
});
