import type { MiddlewareHandler } from "hono";
import type { App, RequestContext } from "../context";
import { Problem } from "../problem";

/** The binding's period in wrangler.toml. It does not say how much of it is left. */
const PERIOD_SECONDS = 60;

/** One subscriber holds a whole /64 of IPv6 addresses, so they count as one. */
export function networkOf(address: string): string {
  if (!address.includes(":") || address.includes(".")) return address;
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

/**
 * Counts a request to a public route against its client's allowance with this merchant, and refuses it
 * with 429 once that is used up. Requests that turn out to be for no merchant share an allowance too.
 */
export async function limitRate(c: RequestContext, merchantId: number | null): Promise<void> {
  const client = networkOf(c.req.header("cf-connecting-ip") ?? "unknown");
  const { success } = await c.env.PUBLIC_RATE_LIMIT.limit({ key: `${merchantId} ${client}` });
  if (success) return;
  c.header("Retry-After", String(PERIOD_SECONDS));
  throw new Problem(429, "rate_limited", "Too many requests; try again in a minute");
}

/** The same as middleware, for a route whose merchant is known from its credential. */
export const rateLimit: MiddlewareHandler<App> = async (c, next) => {
  await limitRate(c, c.var.merchant?.id ?? null);
  await next();
};
