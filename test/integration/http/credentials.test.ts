import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { rowsOf } from "../../support/d1";
import { call, openShop, sandboxAt } from "../../support/shop";

describe("merchants and credentials", () => {
  it("need the admin token to be created", async () => {
    const shop = await openShop({ mode: "sandbox" });
    for (const token of [undefined, "wrong", shop.key]) {
      expect(
        (await call("POST", "/api/merchants", { token, body: { name: "X", mode: "live" } })).status,
      ).toBe(401);
    }
    expect((await call("GET", "/api/subscriptions", { token: env.ADMIN_TOKEN })).status).toBe(401);
  });

  it("keep the sandbox's tools from a live merchant", async () => {
    const shop = await openShop({ mode: "live" });
    const { id } = await shop.customer({ token: null });
    expect((await shop.request("POST", "/api/clock/advance", { to: "2200-01-01" })).status).toBe(403);
    expect(
      (
        await shop.request("POST", `/api/customers/${id}/payment-methods`, {
          gateway: "sandbox",
          token: "ok",
        })
      ).status,
    ).toBe(400);
  });

  it("hold only their own permissions, are stored hashed, and stop when revoked", async () => {
    const shop = await openShop({ mode: "live" });
    const { key } = await shop.post("/api/keys", { name: "Reader", permissions: ["pull.subscriptions"] });
    const statusOf = async (method, path, body) =>
      (await call(method, path, { token: key.secret, body })).status;
    expect([
      await statusOf("GET", "/api/subscriptions"),
      await statusOf("GET", "/api/customers"),
      await statusOf("POST", "/api/tokens", { permissions: ["*"] }),
    ]).toEqual([200, 403, 403]);
    expect(JSON.stringify([await rowsOf(shop), await shop.all("keys")])).not.toContain(key.secret);
    await shop.delete(`/api/keys/${key.id}`);
    expect(await statusOf("GET", "/api/subscriptions")).toBe(401);
  });

  it("let a sandbox's unfrozen clock run on from where it was moved to, and leave tokens to the real one", async () => {
    const shop = await openShop({ mode: "sandbox" });
    const token = await shop.token({ permissions: "*", expiresIn: 600 });
    await shop.advance("2200-01-01");
    await vi.waitFor(
      async () =>
        expect((await call("GET", "/api/merchant", { token })).body.merchant.now).toMatch(
          /^2200-01-01T00:0\d:(?!00)/,
        ),
      30_000,
    );
  });

  it("carry a bookmark for a client that accepts replicas", async () => {
    const shop = await sandboxAt("2027-04-01");
    const written = await shop.request(
      "POST",
      "/api/plans",
      { planName: "New" },
      { "X-D1-Bookmark": "first-unconstrained" },
    );
    const read = await shop.request("GET", "/api/plans", undefined, {
      "X-D1-Bookmark": written.headers.get("x-d1-bookmark"),
    });
    expect(read.body.plans).toEqual([written.body.plan]);
    expect(read.headers.get("x-d1-bookmark") >= written.headers.get("x-d1-bookmark")).toBe(true);
    expect((await shop.request("GET", "/api/plans", undefined, { "X-D1-Bookmark": "nonsense" })).status).toBe(
      400,
    );
  });
});
