import type { Actor } from "../billing/model/subscription";
import type { GatewayContext } from "../gateways/gateway";

/** Who is asking the engine for something, on which merchant's behalf, and what time it is for them. */
export type Caller = GatewayContext & { actor: Actor };
