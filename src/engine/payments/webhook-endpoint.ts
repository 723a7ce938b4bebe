// The endpoint at the provider that sends its webhooks here. Perennial makes it if the merchant's key may.

import { providerFor } from "../../gateways/connect";
import type { ProviderAccount, Secrets } from "../../gateways/provider/account";
import { CallFailure } from "../../gateways/provider/calls";
import { log } from "../../log";
import type { Caller } from "../caller";

/** For `catch`. The gateway works without an endpoint of ours, and the merchant can make or delete one by hand. */
function noteFailure(error: unknown): null {
  if (!(error instanceof CallFailure)) throw error;
  log("gateway.endpoint_failed", { reason: error.message });
  return null;
}

/** The account's secrets, with those of a new endpoint if it has none. */
export async function withWebhookEndpoint(caller: Caller, account: ProviderAccount): Promise<Secrets> {
  if (account.secrets.webhookSecret) return account.secrets;
  const provider = await providerFor(caller, account);
  return { ...account.secrets, ...(await provider.createWebhookEndpoint?.().catch(noteFailure)) };
}

/** Deletes the account's endpoint, if Perennial made it. Its events would otherwise be refused for days. */
export async function deleteWebhookEndpoint(caller: Caller, account: ProviderAccount): Promise<void> {
  const { webhookEndpoint } = account.secrets;
  if (webhookEndpoint)
    await (await providerFor(caller, account)).deleteWebhookEndpoint?.(webhookEndpoint).catch(noteFailure);
}
