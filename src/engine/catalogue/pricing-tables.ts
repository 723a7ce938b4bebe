import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import { plans, pricingTables } from "../../store/schema/catalogue";
import { findRecords } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import type { Store } from "../../store/store";
import { createRecord, updateRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { idOf, text } from "../fields";

export const pricingTableInput = z.object({
  name: text(),
  planIds: z.array(idOf("plan")).max(100),
  active: z.boolean().optional(),
});

async function requirePlans(store: Store, planIds: number[] = []): Promise<void> {
  const known = await findRecords(store, plans, planIds);
  for (const [index, id] of planIds.entries()) orNotFound(known.get(id), "Plan", `planIds.${index}`);
}

type PricingTableInput = z.infer<typeof pricingTableInput>;

/** Creates a pricing table, which is active unless the input says otherwise. */
export async function createPricingTable(
  caller: Caller,
  { active = true, ...input }: PricingTableInput,
): Promise<Row<typeof pricingTables>> {
  await requirePlans(caller.store, input.planIds);
  return createRecord(caller, pricingTables, { ...input, active, createdAt: caller.now });
}

/** Changes the details that are given. */
export async function updatePricingTable(
  { store }: Caller,
  id: number,
  input: Partial<PricingTableInput>,
): Promise<Row<typeof pricingTables>> {
  await requirePlans(store, input.planIds);
  return orNotFound(await updateRecord(store, pricingTables, id, input), "Pricing table");
}
