import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { checkFeatureValue } from "../../../../engine/catalogue/prices";
import { shownTime, text, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { features } from "../../../../store/schema/catalogue";
import { createRecord, findRecord, updateRecord } from "../../../../store/sql/records";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";

/** A feature's value is text whatever its type. */
export const featureValue: z.ZodType<string> = z.string().max(1000);

const featureType = z.enum(["boolean", "number", "string"]);

const schema = z
  .object({
    id: z.string(),
    slug: z.string(),
    displayName: z.string(),
    featureType,
    featureValue: z.string().nullable(),
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Feature" });

const feature: Resource<typeof features, z.infer<typeof schema>> = {
  kind: "feature",
  table: features,
  name: "feature",
  schema,
  present: (row) => ({
    id: formatId("feature", row.id),
    slug: row.slug,
    displayName: row.displayName,
    featureType: row.type,
    featureValue: row.defaultValue,
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

export const featureRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/features",
    summary: "Create a feature",
    access: { permission: "create.feature" },
    body: z.object({
      slug: text(100),
      displayName: text(),
      featureType,
      featureValue: featureValue.nullish().describe("The default"),
    }),
    status: 201,
    reply: z.object({ feature: schema }),
    async handle({
      caller: { store, now },
      body: { slug, displayName, featureType: type, featureValue: defaultValue },
    }) {
      checkFeatureValue({ slug, type }, defaultValue, "featureValue");
      return {
        feature: feature.present(
          await createRecord(store, features, { slug, displayName, type, defaultValue, createdAt: now }),
        ),
      };
    },
  }),
  ...readRoutes(feature),
  route({
    method: "patch",
    path: "/api/features/{id}",
    summary: "Change a feature's name or default",
    access: { permission: "update.feature" },
    params: idParam("feature"),
    body: z.object({ displayName: text().optional(), featureValue: featureValue.nullish() }),
    reply: z.object({ feature: schema }),
    async handle({ caller: { store }, params: { id }, body: { displayName, featureValue: defaultValue } }) {
      checkFeatureValue(
        orNotFound(await findRecord(store, features, { id }), "Feature"),
        defaultValue,
        "featureValue",
      );
      return {
        feature: feature.present(
          orNotFound(await updateRecord(store, features, id, { displayName, defaultValue }), "Feature"),
        ),
      };
    },
  }),
  archiveRoute(feature, "Nobody is entitled to it any more."),
];
