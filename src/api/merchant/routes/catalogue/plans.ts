import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createPlan, planInput, updatePlan } from "../../../../engine/catalogue/plans";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { plans } from "../../../../store/schema/catalogue";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    planName: z.string(),
    planDescription: z.string().nullable(),
    features: z.array(z.object({ featureId: z.string(), featureValue: z.string().nullable() })),
    credits: z.array(z.object({ meter: z.string(), amount: z.number() })),
    trialDays: z.int(),
    service: z.string().nullable(),
    type: z.string().nullable(),
    sku: z.string().nullable(),
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Plan" });

const plan: Resource<typeof plans, z.infer<typeof schema>> = {
  kind: "plan",
  table: plans,
  name: "plan",
  permission: "pull.plans",
  schema,
  present: ({ trialDays, service, type, sku, ...row }) => ({
    id: formatId("plan", row.id),
    planName: row.name,
    planDescription: row.description,
    features: row.features.map(({ featureId, value }) => ({
      featureId: formatId("feature", featureId),
      featureValue: value,
    })),
    credits: row.credits.map(({ meter, amount }) => ({ meter, amount: Number(amount) })),
    trialDays,
    service,
    type,
    sku,
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

export const planRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/plans",
    summary: "Create a plan",
    access: { permission: "create.plan" },
    body: planInput,
    status: 201,
    reply: z.object({ plan: schema }),
    handle: async ({ caller, body }) => ({ plan: plan.present(await createPlan(caller, body)) }),
  }),
  ...readRoutes(plan),
  route({
    method: "patch",
    path: "/api/plans/{id}",
    summary: "Change a plan",
    description:
      "New features reach its subscribers at once. A new name, credits or trial apply to those who join later.",
    access: { permission: "update.plan" },
    params: idParam("plan"),
    body: planInput.partial(),
    reply: z.object({ plan: schema }),
    handle: async ({ caller, params, body }) => ({
      plan: plan.present(await updatePlan(caller, params.id, body)),
    }),
  }),
  archiveRoute(plan, "delete.plan", "Its subscribers keep it, and nobody new can take it."),
];
