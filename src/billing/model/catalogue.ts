import type { Time } from "../core/calendar";
import type { Decimal } from "../core/money";
import type { Recurrence } from "../core/recurrence";

/** A fee billed in advance. Without a recurrence it is billed once. */
export type FixedComponent = { type: "fixed"; amountCents: number; recurrence: Recurrence | null };

/** One step of a tiered price. `upTo` is inclusive, and null on the last. */
export type Tier = { upTo: Decimal | null; unitCents: Decimal; flatCents: number };

export type UsageModel =
  | { model: "per_unit"; unitCents: Decimal }
  | { model: "package"; packageCents: Decimal; packageSize: Decimal }
  | { model: "graduated" | "volume"; tiers: Tier[] };

/** A meter's price, billed in arrears. */
export type UsageComponent = { type: "usage"; meter: string; recurrence: Recurrence } & UsageModel;

export type Component = FixedComponent | UsageComponent;

export type Price = {
  id: number;
  planId: number;
  currency: string;
  taxInclusive: boolean;
  components: Component[];
};

/** Units of a meter that a plan includes in each period. The API and the stored items call these `credits`. */
export type Allowance = { meter: string; amount: Decimal };

/** A feature that a plan or an override gives. A null value falls back to the next source. */
export type FeatureGrant = { featureId: number; value: string | null };

export type Feature = {
  id: number;
  slug: string;
  type: "boolean" | "number" | "string";
  defaultValue: string | null;
};

export type Plan = { id: number; name: string; credits: Allowance[]; trialDays: number };

export type Discount = { percent: Decimal } | { cents: number; currency: string };

export type Coupon = {
  id: number;
  code: string;
  discount: Discount;
  duration: "once" | "repeating" | "forever";
  /** How many plan periods it lasts; null is for ever. */
  periods: number | null;
  maxRedemptions: number | null;
  redemptions: number;
  expiresAt: Time | null;
  archivedAt: Time | null;
};

export type TaxRate = { name: string; country: string; region: string | null; percent: Decimal };

export type Campaign = { id: number; auxiliary: boolean; startsAt: Time | null; endsAt: Time | null };
