import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { PLEDGE_CURRENCY } from "../../../../billing/pledges/pledge";
import { campaignInput, createCampaign, updateCampaign } from "../../../../engine/pledges/campaigns";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { campaigns } from "../../../../store/schema/catalogue";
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
  permission: "pull.campaigns",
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

const reply = z.object({ campaign: schema });

export const campaignRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/campaigns",
    summary: "Create a campaign",
    description: "Pledges that name no campaign pay into the newest running one that is not auxiliary.",
    access: { permission: "create.campaign" },
    body: campaignInput,
    status: 201,
    reply,
    handle: async ({ caller, body }) => ({ campaign: campaign.present(await createCampaign(caller, body)) }),
  }),
  ...readRoutes(campaign),
  route({
    method: "patch",
    path: "/api/campaigns/{id}",
    summary: "Change a campaign",
    description: "Set `endsAt` to close it. What it has received stays with it.",
    access: { permission: "update.campaign" },
    params: idParam("campaign"),
    body: campaignInput.partial(),
    reply,
    handle: async ({ caller, params, body }) => ({
      campaign: campaign.present(await updateCampaign(caller, params.id, body)),
    }),
  }),
];
