import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { checkedGrants } from "../../../../engine/catalogue/prices";
import { decimal, idOf, shownTime, text, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { plans } from "../../../../store/schema/catalogue";
import { createRecord, updateRecord } from "../../../../store/sql/records";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";
import { featureValue } from "./features";

/** The length of a trial. */
export const trialDays: z.ZodType<number> = z.int().min(0).max(3650);

const grant = z
  .object({ featureId: idOf("feature"), featureValue: featureValue.nullish() })
  .transform(({ featureId, featureValue }) => ({ featureId, value: featureValue ?? null }));

const details = z.object({
  planName: text(),
  planDescription: z.string().max(2000).nullish(),
  features: z.array(grant).max(200).optional(),
  credits: z
    .array(z.object({ meter: text(100), amount: decimal(9) }))
    .max(20)
    .optional(),
  trialDays: trialDays.optional(),
  service: text().nullish(),
  type: text().nullish(),
  sku: text().nullish(),
});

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
    body: details,
    status: 201,
    reply: z.object({ plan: schema }),
    async handle({ caller: { store, now }, body }) {
      const {
        planName: name,
        planDescription: description,
        credits = [],
        trialDays = 0,
        service,
        type,
        sku,
      } = body;
      const features = await checkedGrants(store, body.features ?? [], "features");
      const values = { name, description, features, credits, trialDays, service, type, sku, createdAt: now };
      return { plan: plan.present(await createRecord(store, plans, values)) };
    },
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
    body: details.partial(),
    reply: z.object({ plan: schema }),
    async handle({
      caller: { store },
      params,
      body: { planName: name, planDescription: description, ...rest },
    }) {
      const features = rest.features && (await checkedGrants(store, rest.features, "features"));
      return {
        plan: plan.present(
          orNotFound(
            await updateRecord(store, plans, params.id, { ...rest, name, description, features }),
            "Plan",
          ),
        ),
      };
    },
  }),
  archiveRoute(plan, "Its subscribers keep it, and nobody new can take it."),
];
