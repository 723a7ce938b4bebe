import { createMollieClient, MollieApiError, type MollieClient, type Page } from "@mollie/api-client";
import { toMajor } from "../../billing/core/money";
import type { Transaction } from "../../billing/model/payment";
import { messageOf } from "../../log";
import type { GatewayContext } from "../gateway";
import { type ProviderAccount, webhookUrlOf } from "../provider/account";
import { type Call, callsTo, type ProviderError } from "../provider/calls";
import type { RateLimit } from "../provider/rate-budget";
import type { ProviderListPage } from "../provider/search";

/** Mollie sets each account's limit as it sees fit. This is a modest guess, and a 429 slows it further. */
const RATE_LIMIT: RateLimit = { interval: 100, burst: 10 };

/** The most that Mollie puts on a page. */
export const PAGE_LIMIT = 250;

const LOOPBACK = /^(localhost|.+\.localhost|127\.[\d.]+|\[::1\])$/;

/** Mollie's client for one account, and what is needed to use it. Every request goes through `call`. */
export type MollieConnection = {
  api: MollieClient;
  call: Call;
  tag: string;
  now: GatewayContext["now"];
  webhookUrl: string | undefined;
};

function providerErrorOf(error: unknown): ProviderError {
  if (!(error instanceof MollieApiError)) return { message: messageOf(error) };
  const { statusCode: status, message, field } = error;
  return { status, message, field, keyClash: status === 400 && /idempoten/i.test(message) };
}

/** Sets up the client. */
export function connectToMollie(context: GatewayContext, account: ProviderAccount): MollieConnection {
  const { env, now } = context;
  const base = account.apiBase ?? env.MOLLIE_API_BASE;
  const api = createMollieClient({ apiKey: account.secrets.key, apiEndpoint: base && `${base}/v2/` });
  const webhookUrl = webhookUrlOf(context, account);
  // Mollie refuses a payment whose webhook it cannot reach. A local server learns of results by asking.
  const unreachable = !base && LOOPBACK.test(new URL(webhookUrl).hostname);
  return {
    api,
    call: callsTo(env, account, RATE_LIMIT, providerErrorOf),
    tag: account.tag,
    now,
    webhookUrl: unreachable ? undefined : webhookUrl,
  };
}

/** An amount as Mollie writes it. */
export function amountOf({ amountCents, currency }: Pick<Transaction, "amountCents" | "currency">): {
  currency: string;
  value: string;
} {
  return { currency, value: toMajor(amountCents, currency) };
}

/** One of Mollie's lists, as a search reads it. */
export function listPageOf<T>(page: Page<T>): ProviderListPage<T> {
  return { entries: page, next: page.nextPageCursor };
}
