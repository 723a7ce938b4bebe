import type { Actor } from "../billing/model/subscription";
import type { GatewayContext } from "../gateways/gateway";
import type { IdempotencyScope } from "../store/idempotency/scope";

/** Who is asking the engine for something, on which merchant's behalf, and what time it is for them. */
export type Caller = GatewayContext & { actor: Actor; idempotency: IdempotencyScope };
