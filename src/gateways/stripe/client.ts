import Stripe from "stripe";
import { messageOf } from "../../log";
import type { GatewayContext } from "../gateway";
import type { ProviderAccount } from "../provider/account";
import { type Call, callsTo, type ProviderError, TIMEOUT } from "../provider/calls";
import type { ProviderListPage } from "../provider/search";

/** Stripe's client for one account, and what is needed to use it. Every request goes through `call`. */
export type StripeConnection = { api: Stripe; call: Call; tag: string; now: GatewayContext["now"] };

/** Stripe's own words. Its client puts the request's id before them. */
export function rawMessageOf({ message, requestId }: InstanceType<typeof Stripe.errors.StripeError>): string {
  return message.replace(`[${requestId}] `, "");
}

function providerErrorOf(error: unknown): ProviderError {
  if (!(error instanceof Stripe.errors.StripeError)) return { message: messageOf(error) };
  const { code, param, statusCode } = error;
  const status = error instanceof Stripe.errors.StripeRateLimitError ? 429 : statusCode;
  const keyClash = error.rawType === "idempotency_error";
  return {
    status,
    message: rawMessageOf(error),
    code,
    field: param,
    keyClash,
    leftOver: error.payment_intent?.id,
  };
}

/** Sets up the client. It makes no retries of its own, which would escape the rate budget. */
export function connectToStripe(context: GatewayContext, account: ProviderAccount): StripeConnection {
  const { env, now } = context;
  const base = account.apiBase ?? env.STRIPE_API_BASE;
  const rebased: typeof fetch = (url, init) => {
    const { pathname, search } = new URL(String(url));
    return fetch(`${base}${pathname}${search}`, init);
  };
  const api = new Stripe(account.secrets.key, {
    httpClient: Stripe.createFetchHttpClient(base ? rebased : undefined),
    maxNetworkRetries: 0,
    timeout: TIMEOUT,
    telemetry: false,
    appInfo: { name: "Perennial" },
  });
  return { api, call: callsTo(context, account, providerErrorOf), tag: account.tag, now };
}

/** The id of something that Stripe may have expanded. */
export function idOf(value: string | { id: string } | null | undefined): string | null {
  return typeof value === "string" ? value : (value?.id ?? null);
}

/** Something that Stripe was asked to expand. */
export function expanded<T extends object>(value: string | T | null | undefined): T | null {
  return typeof value === "string" ? null : (value ?? null);
}

/** One of Stripe's lists, as a search reads it. */
export function listPageOf<T extends { id: string }>({
  data,
  has_more,
}: Stripe.ApiList<T>): ProviderListPage<T> {
  return { entries: data, next: has_more ? data.at(-1)?.id : undefined };
}
