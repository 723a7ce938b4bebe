import { createMollieClient, MollieApiError, type MollieClient, type Page } from "@mollie/api-client";
import { fromMajor, toMajor } from "../../billing/core/money";
import type { Transaction } from "../../billing/model/payment";
import { messageOf } from "../../log";
import { digest } from "../../secrets";
import type { GatewayContext } from "../gateway";
import { isLoopback, type ProviderAccount, webhookUrlOf } from "../provider/account";
import { type Call, callsTo, type ProviderError } from "../provider/calls";
import type { RequestMetadata } from "../provider/metadata";
import { metadataFor } from "../provider/metadata";
import type { ProviderListPage } from "../provider/search";

/** The most that Mollie puts on a page. */
export const PAGE_LIMIT = 250;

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
  const unreachable = !base && isLoopback(webhookUrl);
  return {
    api,
    call: callsTo(context, account, providerErrorOf),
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

/** An amount of Mollie's in minor units. Some of its lists show money that went back as negative. */
export function centsOf({ value, currency }: { value: string; currency: string }): number {
  return Math.abs(fromMajor(value, currency) ?? 0);
}

/** Mollie asks for an idempotency key in the form of a version 4 UUID. The same text always gives the same one. */
export async function uuidFrom(key: string): Promise<string> {
  const hex = Array.from(await digest(key), (byte) => byte.toString(16).padStart(2, "0")).join("");
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** The idempotency key and metadata of a payment or a refund. One that version 1 started keeps its key. */
export async function keyAndMetadata(
  { tag }: MollieConnection,
  kind: "payment" | "refund",
  transaction: Transaction,
): Promise<RequestMetadata> {
  const { idempotencyKey, metadata } = metadataFor(tag, kind, transaction);
  return {
    idempotencyKey: transaction.requestFormat ? await uuidFrom(idempotencyKey) : idempotencyKey,
    metadata,
  };
}
