import { env } from "cloudflare:workers";
import { call } from "../shop";

export const ADA = { email: "ada@example.com", name: "Ada" };

/** A request that can be sent again and again under one key. */
export function keyed(token, method, path, body, key = crypto.randomUUID()) {
  return () => call(method, path, { token, body, headers: { "Idempotency-Key": key } });
}

export const run = (query, ...values) =>
  env.DB.prepare(query)
    .bind(...values)
    .run();
