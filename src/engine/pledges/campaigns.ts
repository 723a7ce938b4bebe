import { z } from "zod";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { Campaign } from "../../billing/model/catalogue";
import { campaigns } from "../../store/schema/catalogue";
import { findRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { cents, text, time } from "../fields";

export const campaignInput = z.object({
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

type CampaignInput = z.infer<typeof campaignInput>;

/** Creates a campaign, which has raised nothing yet. */
export async function createCampaign(caller: Caller, input: CampaignInput): Promise<Row<typeof campaigns>> {
  checkDates(input);
  return createRecord(caller, campaigns, {
    auxiliary: false,
    ...input,
    raisedCents: 0,
    createdAt: caller.now,
  });
}

/** Changes the details that are given. What the campaign has raised stays with it. */
export async function updateCampaign(
  { store }: Caller,
  id: number,
  input: Partial<CampaignInput>,
): Promise<Row<typeof campaigns>> {
  checkDates({ ...orNotFound(await findRecord(store, campaigns, { id }), "Campaign"), ...input });
  return orNotFound(await updateRecord(store, campaigns, id, input), "Campaign");
}
