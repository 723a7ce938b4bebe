import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import {
  createFeature,
  featureChanges,
  featureInput,
  featureType,
  updateFeature,
} from "../../../../engine/catalogue/features";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { features } from "../../../../store/schema/catalogue";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";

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
  permission: "pull.features",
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
    body: featureInput,
    status: 201,
    reply: z.object({ feature: schema }),
    handle: async ({ caller, body }) => ({ feature: feature.present(await createFeature(caller, body)) }),
  }),
  ...readRoutes(feature),
  route({
    method: "patch",
    path: "/api/features/{id}",
    summary: "Change a feature's name or default",
    access: { permission: "update.feature" },
    params: idParam("feature"),
    body: featureChanges,
    reply: z.object({ feature: schema }),
    handle: async ({ caller, params, body }) => ({
      feature: feature.present(await updateFeature(caller, params.id, body)),
    }),
  }),
  archiveRoute(feature, "delete.feature", "Nobody is entitled to it any more."),
];
