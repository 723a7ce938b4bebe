import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound, refuse } from "../../../../billing/core/refusal";
import type { Campaign } from "../../../../billing/model/catalogue";
import { PLEDGE_CURRENCY } from "../../../../billing/pledges/pledge";
import { cents, shownTime, text, time, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { campaigns } from "../../../../store/schema/catalogue";
import { createRecord, findRecord, updateRecord } from "../../../../store/sql/records";
import { idParam, type Resource, readRoutes } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    title: z.string(),
    description: z.string().nullable(),
    currency: z.string(),
    goalCents: z.int().nullable(),
    raisedCents: z.int().describe("Payments received, less refunds and chargebacks"),
    auxiliary: z.boolean(),
    startsAt: shownTime.nullable(),
    endsAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Campaign" });

const campaign: Resource<typeof campaigns, z.infer<typeof schema>> = {
  kind: "campaign",
  table: campaigns,
  name: "campaign",
  schema,
  present: ({ title, description, goalCents, raisedCents, auxiliary, ...row }) => ({
    id: formatId("campaign", row.id),
    title,
    description,
    currency: PLEDGE_CURRENCY,
    goalCents,
    raisedCents,
    auxiliary,
    startsAt: timeOrNull(row.startsAt),
    endsAt: timeOrNull(row.endsAt),
    createdAt: isoTime(row.createdAt),
  }),
};

const details = z.object({
  title: text(),
  description: z.string().max(2000).nullish(),
  goalCents: cents.nullish(),
  auxiliary: z.boolean().optional().describe("An auxiliary campaign receives only the pledges that name it"),
  startsAt: time.nullish(),
  endsAt: time.nullish(),
});

function checkDates({ startsAt, endsAt }: Partial<Campaign>): void {
  if ((endsAt ?? Infinity) <= (startsAt ?? -Infinity))
    refuse("invalid_request", "endsAt must be after startsAt", "endsAt");
}

const reply = z.object({ campaign: schema });

export const campaignRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/campaigns",
    summary: "Create a campaign",
    description: "Pledges that name no campaign pay into the newest running one that is not auxiliary.",
    access: { permission: "create.campaign" },
    body: details,
    status: 201,
    reply,
    async handle({ caller: { store, now }, body }) {
      checkDates(body);
      const values = { auxiliary: false, ...body, raisedCents: 0, createdAt: now };
      return { campaign: campaign.present(await createRecord(store, campaigns, values)) };
    },
  }),
  ...readRoutes(campaign),
  route({
    method: "patch",
    path: "/api/campaigns/{id}",
    summary: "Change a campaign",
    description: "Set `endsAt` to close it. What it has received stays with it.",
    access: { permission: "update.campaign" },
    params: idParam("campaign"),
    body: details.partial(),
    reply,
    async handle({ caller: { store }, params: { id }, body }) {
      checkDates({ ...orNotFound(await findRecord(store, campaigns, { id }), "Campaign"), ...body });
      return {
        campaign: campaign.present(orNotFound(await updateRecord(store, campaigns, id, body), "Campaign")),
      };
    },
  }),
];
