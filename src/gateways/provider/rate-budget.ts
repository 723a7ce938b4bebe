import { DurableObject } from "cloudflare:workers";
import type { Env } from "../../env";

/** Calls are spaced `interval` ms apart, after a first `burst` of them. */
export type RateLimit = { interval: number; burst: number };

/**
 * Rate-limits the calls to one account at a provider, across all requests and queue consumers. It stores nothing,
 * because it is evicted only when nobody is calling.
 */
export class RateBudgetObject extends DurableObject<Env> {
  /** When the turns given out so far would all have been used, had they been evenly spaced. */
  #spentUntil = 0;

  /** How many ms the caller must wait for their turn, or null, with no turn taken, if that is over `patience`. */
  take({ interval, burst }: RateLimit, patience: number): number | null {
    const now = Date.now();
    const spentUntil = Math.max(this.#spentUntil, now) + interval;
    const wait = Math.max(0, spentUntil - burst * interval - now);
    if (wait > patience) return null;
    this.#spentUntil = spentUntil;
    return wait;
  }

  /** Gives out no turn for the next `pause` ms, because the provider has asked for fewer calls. */
  hold({ interval, burst }: RateLimit, pause: number): void {
    this.#spentUntil = Math.max(this.#spentUntil, Date.now() + pause + (burst - 1) * interval);
  }
}
