import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import type { PlanRecord } from "../../store/catalogue/catalogue";
import { plans } from "../../store/schema/catalogue";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { decimal, idOf, text } from "../fields";
import { checkedGrants, featureValue } from "./features";

/** The length of a trial. */
export const trialDays: z.ZodType<number> = z.int().min(0).max(3650);

const grant = z
  .object({ featureId: idOf("feature"), featureValue: featureValue.nullish() })
  .transform(({ featureId, featureValue }) => ({ featureId, value: featureValue ?? null }));

export const planInput = z.object({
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

type PlanInput = z.infer<typeof planInput>;

/** Creates a plan. It can be sold once it has a price. */
export async function createPlan(caller: Caller, input: PlanInput): Promise<PlanRecord> {
  const { planName: name, planDescription: description, credits = [], trialDays = 0, ...rest } = input;
  const features = await checkedGrants(caller.store, input.features ?? [], "features");
  return createRecord(caller, plans, {
    ...rest,
    name,
    description,
    features,
    credits,
    trialDays,
    createdAt: caller.now,
  });
}

/** Changes a plan. New features reach its subscribers at once, and the rest applies to those who join later. */
export async function updatePlan(
  { store }: Caller,
  id: number,
  input: Partial<PlanInput>,
): Promise<PlanRecord> {
  const { planName: name, planDescription: description, ...rest } = input;
  const features = input.features && (await checkedGrants(store, input.features, "features"));
  return orNotFound(await updateRecord(store, plans, id, { ...rest, name, description, features }), "Plan");
}
