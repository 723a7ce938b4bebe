import { MollieAccount } from "./mollie.mjs";
import { StripeAccount } from "./stripe.mjs";
import { parseForm } from "./stripe-params.mjs";

export const KINDS = { stripe: StripeAccount, mollie: MollieAccount };

/** Has the account that owns the request's key answer it: Stripe's under /v1, and Mollie's under /v2. */
export async function answerApi(accounts, { method, url, headers, body }) {
  const Kind = url.pathname.startsWith("/v1/") ? StripeAccount : MollieAccount;
  const key = headers.get("authorization")?.replace("Bearer ", "");
  const account = accounts.find((candidate) => candidate instanceof Kind && candidate.keys.has(key));
  // It quotes the key in full, so that a test would see it if such a message got out.
  if (!account) return new Kind(url.origin).error(401, `Invalid API key provided: ${key}`);
  const params =
    Kind === StripeAccount
      ? parseForm(body || url.search)
      : body
        ? JSON.parse(body)
        : Object.fromEntries(url.searchParams);
  const idempotencyKey = headers.get("idempotency-key") ?? undefined;
  const reply = await account.answer({ method, path: url.pathname, params, idempotencyKey });
  return reply?.status === 503 ? account.error(503, `No server is free for ${key}`) : reply;
}
