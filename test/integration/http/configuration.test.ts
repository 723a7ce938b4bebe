import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import worker from "../../../src";

it.each(["ADMIN_TOKEN", "TOKEN_SECRET", "ENCRYPTION_KEY"])(
  "a deployment without %s refuses to serve, and names it",
  async (name) => {
    for (const path of ["/health", "/api/customers", "/v1/subscriptions", "/subscriptions", "/pay/x"]) {
      const request = new Request(`https://billing.test${path}`);
      const response = await worker.fetch(request, { ...env, [name]: undefined }, createExecutionContext());
      const text = new TextDecoder().decode(await response.arrayBuffer());
      expect([path, response.status, text]).toEqual([path, 503, expect.stringContaining(name)]);
    }
  },
);
