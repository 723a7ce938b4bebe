import { DurableObject } from "cloudflare:workers";
import type { ProviderName } from "../../billing/model/payment-method";
import type { Env } from "../../env";
import { retrying } from "../../trouble";
import type { ProviderAccount } from "./account";

/** Calls are spaced `interval` ms apart, after a first `burst` of them. */
export type RateLimit = { interval: number; burst: number };

const RATE_LIMITS: Record<ProviderName, RateLimit> = {
  // At most 25 calls in any second, which is Stripe's limit for one endpoint, and for all of a sandbox.
  stripe: { interval: 50, burst: 5 },
  // Mollie sets each account's limit as it sees fit. This is a modest guess, and a 429 slows it further.
  mollie: { interval: 100, burst: 10 },
};

/** A batch of the billing run is sized to get its turns within this long, which is half of what it would wait. */
const BATCH_WINDOW = 10_000;

/**
 * Rate-limits the calls to one account at a provider, across all requests and queue consumers. It stores nothing,
 * because it is evicted only when nobody is calling.
 */
export class RateBudgetObject extends DurableObject<Env> {
  /** When the turns given out so far would all have been used, had they been evenly spaced: all, and those of requests. */
  readonly #spentUntil = { all: 0, requests: 0 };
  /** When each merchant that bills through this account last asked for its share. */
  readonly #billing = new Map<number, number>();

  /**
   * How many ms the caller must wait for their turn, or null, with no turn taken, if that is over `patience`. A request
   * queues only behind other requests, and the turns of background work move back to make up for it.
   */
  take({ interval, burst }: RateLimit, patience: number, background = false): number | null {
    const now = Date.now();
    const next = (spentUntil: number): number => Math.max(spentUntil, now) + interval;
    const { all, requests } = this.#spentUntil;
    const wait = Math.max(0, next(background ? all : requests) - burst * interval - now);
    if (wait > patience) return null;
    Object.assign(this.#spentUntil, { all: next(all), requests: background ? requests : next(requests) });
    return wait;
  }

  /** Gives out no turn for the next `pause` ms, because the provider has asked for fewer calls. */
  hold({ interval, burst }: RateLimit, pause: number): void {
    const until = Date.now() + pause + (burst - 1) * interval;
    const { all, requests } = this.#spentUntil;
    Object.assign(this.#spentUntil, { all: Math.max(all, until), requests: Math.max(requests, until) });
  }

  /** How many calls a merchant's billing run can count on in the next batch window. */
  share({ interval }: RateLimit, merchantId: number): number {
    const now = Date.now();
    this.#billing.set(merchantId, now);
    for (const [id, askedAt] of this.#billing) if (now - askedAt > 2 * BATCH_WINDOW) this.#billing.delete(id);
    return BATCH_WINDOW / interval / this.#billing.size;
  }
}

/** One account's rate budget. */
export type RateBudget = {
  take(patience: number, background?: boolean): Promise<number | null>;
  hold(pause: number): Promise<void>;
  share(merchantId: number): Promise<number>;
};

/** The budget of an account. A call that is repeated wastes at most a turn. */
export function rateBudgetOf(
  env: Env,
  { type, mode, account, tag }: Pick<ProviderAccount, "type" | "mode" | "account" | "tag">,
): RateBudget {
  const limit = RATE_LIMITS[type];
  const stub = (): DurableObjectStub<RateBudgetObject> =>
    env.RATE_BUDGETS.getByName(
      `${type}/${mode}/${account ?? tag}`,
    ) as unknown as DurableObjectStub<RateBudgetObject>;
  return {
    take: (patience, background) => retrying(() => stub().take(limit, patience, background)),
    hold: (pause) => retrying(() => stub().hold(limit, pause)),
    share: (merchantId) => retrying(() => stub().share(limit, merchantId)),
  };
}
