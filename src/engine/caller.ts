import type { Actor } from "../billing/model/subscription";
import { SYSTEM } from "../billing/model/subscription";
import type { Env } from "../env";
import type { GatewayContext } from "../gateways/gateway";
import type { IdempotencyScope } from "../store/idempotency/scope";
import { NO_IDEMPOTENCY } from "../store/idempotency/scope";
import type { Merchant } from "../store/merchants/merchants";
import { timeOf } from "../store/merchants/merchants";
import type { Store } from "../store/store";

/** Who is asking the engine for something, on which merchant's behalf, and what time it is for them. */
export type Caller = GatewayContext & { actor: Actor; idempotency: IdempotencyScope };

/** Perennial itself, acting for a merchant outside any request of theirs. */
export function systemCaller(env: Env, store: Store, merchant: Merchant): Caller {
  return {
    env,
    store,
    merchant,
    now: timeOf(merchant, Date.now()),
    actor: SYSTEM,
    idempotency: NO_IDEMPOTENCY,
  };
}
