import { sql } from "drizzle-orm";
import type { FeatureGrant } from "../../billing/model/catalogue";
import type { FeatureCatalogue } from "../../billing/usage/entitlements";
import { features, plans } from "../schema/catalogue";
import { subscriptions } from "../schema/subscriptions";
import type { FeatureRecord } from "./catalogue";

export type CatalogueColumns = { plan_features: string | null; features: string | null };

const planIds = sql`(select ${subscriptions.planId} union all select value ->> 'planId' from json_each(${subscriptions.state}, '$.terms.addOns'))`;

export const CATALOGUE = sql`
  (select json_group_array(json_array(id, json(features))) from ${plans} where id in ${planIds}) as plan_features,
  (select json_group_array(json_object('id', id, 'slug', slug, 'displayName', display_name, 'type', type, 'defaultValue', default_value))
    from ${features} where archived_at is null and id in (
      select granted.value ->> 'featureId' from ${plans}, json_each(${plans.features}) as granted where ${plans.id} in ${planIds}
      union all select value ->> 'featureId' from json_each(${subscriptions.state}, '$.terms.featureOverrides'))) as features`;

export function catalogueIn(rows: Partial<CatalogueColumns>[]): FeatureCatalogue<FeatureRecord> {
  const granted = rows.flatMap((row): [number, FeatureGrant[]][] => JSON.parse(row.plan_features ?? "[]"));
  const known = rows.flatMap((row): FeatureRecord[] => JSON.parse(row.features ?? "[]"));
  return { planFeatures: new Map(granted), features: new Map(known.map((feature) => [feature.id, feature])) };
}
