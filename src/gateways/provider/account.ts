import { formatId } from "../../billing/core/ids";
import { refuse } from "../../billing/core/refusal";
import type { ProviderName } from "../../billing/model/payment-method";
import type { Env } from "../../env";
import { decrypt } from "../../secrets";
import type { GatewayRecord } from "../../store/payments/gateways";
import type { GatewayContext } from "../gateway";

/** `webhookEndpoint` is the provider's id for the endpoint, if Perennial made it. */
export type Secrets = { key: string; webhookSecret?: string; webhookEndpoint?: string };

/** All that it takes to call a provider for a merchant. */
export type ProviderAccount = Pick<
  GatewayRecord,
  "type" | "tag" | "mode" | "account" | "apiBase" | "origin"
> & {
  secrets: Secrets;
};

/** Each provider's name in sentences. */
export const TITLES: Record<ProviderName, string> = { stripe: "Stripe", mollie: "Mollie" };

/** The secrets of a connected provider. */
export async function secretsOf(env: Env, { type, secrets }: GatewayRecord): Promise<Secrets> {
  const text = await decrypt(env, secrets ?? "").catch(() =>
    refuse(
      "gateway_credentials",
      `The ${TITLES[type]} credentials were stored under another ENCRYPTION_KEY; give them again, or run \`perennial rotate-key --recover\``,
    ),
  );
  return JSON.parse(text);
}

/** Where the provider is to send its webhooks. */
export function webhookUrlOf(
  { env, merchant }: Pick<GatewayContext, "env" | "merchant">,
  { type, tag, origin }: Pick<GatewayRecord, "type" | "tag" | "origin">,
): string {
  const base = (env.PUBLIC_URL ?? origin).replace(/\/+$/, "");
  return `${base}/api/gateway-webhooks/${formatId("merchant", merchant.id)}/${type}/${tag}`;
}

/** Whether only this machine can reach the address. */
export function isLoopback(url: string): boolean {
  return /^(localhost|.+\.localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);
}
