import { and, inArray, sql } from "drizzle-orm";
import { itemsOf } from "../../billing/catalogue/items";
import type { FeatureGrant } from "../../billing/model/catalogue";
import type { Terms } from "../../billing/model/subscription";
import type { FeatureCatalogue } from "../../billing/usage/entitlements";
import { type coupons, features, plans, prices, pricingTables } from "../schema/catalogue";
import { findRecords, matching } from "../sql/records";
import { compile, listOf, MERCHANT, type Row, rowsOf } from "../sql/statements";
import type { Store } from "../store";

export type PlanRecord = Row<typeof plans>;
export type PriceRecord = Row<typeof prices>;
export type CouponRecord = Row<typeof coupons>;
export type FeatureRecord = Pick<
  Row<typeof features>,
  "id" | "slug" | "displayName" | "type" | "defaultValue"
>;

/** What a coupon's code is stored and searched by, so that it matches in any letter case. */
export function codeKeyOf(code: string): string {
  return code.toUpperCase();
}

const selectFreePrice = compile<{ currency: string }>(
  () => sql`select price.* from ${pricingTables} as listed cross join json_each(listed.plan_ids) as entry
    cross join ${plans} as plan on plan.id = entry.value
    cross join ${prices} as price on price.merchant_id = ${MERCHANT} and price.plan_id = plan.id
    where listed.merchant_id = ${MERCHANT} and listed.active and listed.archived_at is null
      and plan.archived_at is null and price.archived_at is null and price.free
    order by plan.id desc, price.currency = ${sql.placeholder("currency")} desc, price.id desc limit 1`,
);

/** The free price of the newest plan in an active pricing table that has one, in `currency` if there is a choice. */
export async function findFreePrice(store: Store, currency: string): Promise<PriceRecord | undefined> {
  return rowsOf(prices, await selectFreePrice(store, { currency }).all())[0];
}

/** The plans and features that these terms refer to. */
export async function featureCatalogueFor(
  store: Store,
  terms: Terms[],
): Promise<FeatureCatalogue<FeatureRecord>> {
  const planIds = new Set(terms.flatMap(itemsOf).flatMap(({ planId }) => planId ?? []));
  const found = [...(await findRecords(store, plans, [...planIds])).values()];
  const grants: FeatureGrant[] = [
    ...found.flatMap((plan) => plan.features),
    ...terms.flatMap(({ featureOverrides }) => featureOverrides ?? []),
  ];
  return {
    planFeatures: new Map(found.map((plan) => [plan.id, plan.features])),
    features: await findRecords(store, features, [...new Set(grants.map(({ featureId }) => featureId))]),
  };
}

/** The first `limit` prices of these plans. */
export function pricesOfPlans(store: Store, planIds: number[], limit: number): Promise<PriceRecord[]> {
  const where = and(matching(store, prices), inArray(prices.planId, listOf(planIds)));
  return store.db.select().from(prices).where(where).orderBy(prices.planId, prices.id).limit(limit);
}
