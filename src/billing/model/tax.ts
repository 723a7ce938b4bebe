import type { Decimal } from "../core/money";

/** How a line is taxed. With `included`, its amount already holds the tax. */
export type Taxation = { rates: { name: string; percent: Decimal }[]; included: boolean };
