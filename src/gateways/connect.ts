import { refuse } from "../billing/core/refusal";
import type { GatewayName } from "../billing/model/payment-method";
import type { GatewayRecord } from "../store/payments/gateways";
import { connectedGateways } from "../store/payments/gateways";
import type { Gateway, GatewayContext } from "./gateway";
import { offline } from "./offline";
import { type ProviderAccount, secretsOf } from "./provider/account";
import type { Provider } from "./provider/provider";
import { providerGateway } from "./provider/provider-gateway";
import { sandbox } from "./sandbox";

/** Loads the provider's client, which is too large to evaluate when the Worker starts. */
export async function providerFor(context: GatewayContext, account: ProviderAccount): Promise<Provider> {
  switch (account.type) {
    case "stripe":
      return (await import("./stripe")).stripe(context, account);
    case "mollie":
      return (await import("./mollie")).mollie(context, account);
  }
}

/** The client for a gateway that the merchant has connected. */
export async function providerOf(context: GatewayContext, record: GatewayRecord): Promise<Provider> {
  return providerFor(context, { ...record, secrets: await secretsOf(context.env, record) });
}

/** The merchant's gateway of that name, or a refusal if they cannot use it. It serves for one piece of work. */
export async function connect(name: GatewayName, context: GatewayContext): Promise<Gateway> {
  if (name === "offline") return offline;
  if (name === "sandbox") {
    if (context.merchant.mode === "live")
      refuse("invalid_request", "A live merchant cannot use the sandbox gateway", "gateway");
    return sandbox(context);
  }
  const record =
    (await connectedGateways(context.store)).find(({ type }) => type === name) ??
    refuse("gateway_not_connected", `The ${name} gateway is not connected`, "gateway");
  return providerGateway(await providerOf(context, record), context, record);
}

/**
 * Whose checkout session a customer is sent to when nobody has said: the gateway of the method that they
 * have, or else the one that the merchant connected first. Null if the merchant has none.
 */
export async function hostedGateway(
  context: GatewayContext,
  current: GatewayName | null,
): Promise<GatewayName | null> {
  if (current === "sandbox") return current;
  const connected = await connectedGateways(context.store);
  const provider = connected.find(({ type }) => type === current) ?? connected[0];
  if (provider) return provider.type;
  return context.merchant.mode === "sandbox" ? "sandbox" : null;
}
