import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Feature, FeatureGrant } from "../../billing/model/catalogue";
import {
  type CouponRecord,
  codeKeyOf,
  type PlanRecord,
  type PriceRecord,
} from "../../store/catalogue/catalogue";
import { coupons, features, plans, prices } from "../../store/schema/catalogue";
import { findRecord, findRecords } from "../../store/sql/records";
import type { Store } from "../../store/store";

/** A price and the plan that it belongs to. */
export type PlanPrice = { price: PriceRecord; plan: PlanRecord };

/** A price that was asked for, and the field that named it. */
export type PriceRequest = { priceId: number; field: string };

/** Looks up prices that are on sale, with their plans. Returns them in the order asked. */
export async function findPricesOnSale<const T extends readonly PriceRequest[]>(
  store: Store,
  wanted: T,
): Promise<{ [K in keyof T]: PlanPrice }> {
  const pricesById = await findRecords(
    store,
    prices,
    wanted.map(({ priceId }) => priceId),
  );
  const plansById = await findRecords(
    store,
    plans,
    [...pricesById.values()].map(({ planId }) => planId),
  );
  const planPrices = wanted.map(({ priceId, field }) => {
    const price = orNotFound(pricesById.get(priceId), "Price", field);
    const plan = orNotFound(plansById.get(price.planId), "Plan", field);
    if ((price.archivedAt !== null || plan.archivedAt !== null) && !store.resumed)
      refuse("invalid_request", "The price or its plan has been archived", field);
    return { price, plan };
  });
  return planPrices as { [K in keyof T]: PlanPrice };
}

/** The coupon with this code, in any letter case. */
export async function findCoupon(store: Store, code: string, field: string): Promise<CouponRecord> {
  return orNotFound(await findRecord(store, coupons, { codeKey: codeKeyOf(code) }), "Coupon", field);
}

/** Refuses a value that is not of the feature's type. */
export function checkFeatureValue(
  { slug, type }: Pick<Feature, "slug" | "type">,
  value: string | null | undefined,
  field: string,
): void {
  if (value === null || value === undefined) return;
  if (type === "boolean" && value !== "true" && value !== "false") {
    refuse("invalid_request", `The value of ${slug} must be "true" or "false"`, field);
  }
  if (type === "number" && !/^-?\d+(\.\d+)?$/.test(value))
    refuse("invalid_request", `The value of ${slug} must be a number`, field);
}

/** The grants without repeats, once each has been checked to name one of the merchant's features. */
export async function checkedGrants(
  store: Store,
  grants: FeatureGrant[],
  field: string,
): Promise<FeatureGrant[]> {
  const known = await findRecords(
    store,
    features,
    grants.map(({ featureId }) => featureId),
  );
  for (const [index, { featureId, value }] of grants.entries()) {
    checkFeatureValue(
      orNotFound(known.get(featureId), "Feature", `${field}.${index}`),
      value,
      `${field}.${index}`,
    );
  }
  return [...new Map(grants.map((grant) => [grant.featureId, grant])).values()];
}
