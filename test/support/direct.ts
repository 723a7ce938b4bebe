import { env } from "cloudflare:workers";
import { app } from "../../src/app";
import { Shop, sandboxAt } from "./shop";

/** Calls the app itself. Through the test pool's entrypoint, each request is slower than the one before. */
class DirectShop extends Shop {
  async request(method, path, body) {
    const headers = { Authorization: `Bearer ${this.key}`, "Content-Type": "application/json" };
    const response = await app.request(path, { method, headers, body: JSON.stringify(body) }, env);
    const text = await response.text();
    return { status: response.status, text, body: JSON.parse(text) };
  }
}

/** A sandbox for tests that make many requests. */
export async function directSandboxAt(now) {
  const { merchant, key, publishableKey } = await sandboxAt(now);
  return new DirectShop({ merchant, secretKey: key, publishableKey });
}
