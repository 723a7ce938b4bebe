import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Feature, FeatureGrant } from "../../billing/model/catalogue";
import { features } from "../../store/schema/catalogue";
import { findRecord, findRecords } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import type { Store } from "../../store/store";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { text } from "../fields";

/** A feature's value is text whatever its type. */
export const featureValue: z.ZodType<string> = z.string().max(1000);

export const featureType = z.enum(["boolean", "number", "string"]);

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

export const featureInput = z.object({
  slug: text(100),
  displayName: text(),
  featureType,
  featureValue: featureValue.nullish().describe("The default"),
});

/** A feature's slug and type never change. */
export const featureChanges = z.object({
  displayName: text().optional(),
  featureValue: featureValue.nullish(),
});

/** Creates a feature that plans can then grant. */
export async function createFeature(
  caller: Caller,
  input: z.infer<typeof featureInput>,
): Promise<Row<typeof features>> {
  const { slug, displayName, featureType: type, featureValue: defaultValue } = input;
  checkFeatureValue({ slug, type }, defaultValue, "featureValue");
  return createRecord(caller, features, { slug, displayName, type, defaultValue, createdAt: caller.now });
}

/** Changes a feature's name or default value. */
export async function updateFeature(
  { store }: Caller,
  id: number,
  { displayName, featureValue: defaultValue }: z.infer<typeof featureChanges>,
): Promise<Row<typeof features>> {
  const feature = orNotFound(await findRecord(store, features, { id }), "Feature");
  checkFeatureValue(feature, defaultValue, "featureValue");
  return orNotFound(await updateRecord(store, features, id, { displayName, defaultValue }), "Feature");
}
