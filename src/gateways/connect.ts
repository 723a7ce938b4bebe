import type { GatewayName } from "../billing/model/payment";
import { refuse } from "../billing/refusal";
import type { Gateway, GatewayContext } from "./gateway";
import { offline } from "./offline";
import { sandbox } from "./sandbox";

/** The merchant's gateway of that name, or a refusal if they cannot use it. */
export async function connect(name: GatewayName, context: GatewayContext): Promise<Gateway> {
  if (name === "offline") return offline;
  if (name === "sandbox") {
    if (context.merchant.mode === "live")
      refuse("invalid_request", "A live merchant cannot use the sandbox gateway", "gateway");
    return sandbox(context);
  }
  return refuse("gateway_not_connected", `The ${name} gateway is not connected`, "gateway");
}

/**
 * Whose hosted page a customer is sent to when nobody has said: the gateway of the method that they
 * have, or else the one that the merchant has connected.
 */
export async function hostedGateway(
  context: GatewayContext,
  current: GatewayName | null,
): Promise<GatewayName> {
  if (current && current !== "offline") return current;
  if (context.merchant.mode === "sandbox") return "sandbox";
  return refuse("gateway_not_connected", "No gateway with a payment page is connected", "gateway");
}
