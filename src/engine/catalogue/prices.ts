import { z } from "zod";
import { isFree } from "../../billing/catalogue/items";
import { orNotFound, refuse } from "../../billing/core/refusal";
import type { PlanRecord, PriceRecord } from "../../store/catalogue/catalogue";
import { plans, prices } from "../../store/schema/catalogue";
import { findRecord, findRecords } from "../../store/sql/records";
import { createRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { currency, idOf } from "../fields";
import { components } from "./components";

/** A price and the plan that it belongs to. */
export type PlanPrice = { price: PriceRecord; plan: PlanRecord };

/** A price that was asked for, and the field that named it. */
export type PriceRequest = { priceId: number; field: string };

/** Looks up prices that are on sale, with their plans. Returns them in the order asked. */
export async function findPricesOnSale<const T extends readonly PriceRequest[]>(
  { store, idempotency }: Caller,
  wanted: T,
): Promise<{ [K in keyof T]: PlanPrice }> {
  const pricesById = await findRecords(
    store,
    prices,
    wanted.map(({ priceId }) => priceId),
  );
  const plansById = await findRecords(
    store,
    plans,
    [...pricesById.values()].map(({ planId }) => planId),
  );
  const planPrices = wanted.map(({ priceId, field }) => {
    const price = orNotFound(pricesById.get(priceId), "Price", field);
    const plan = orNotFound(plansById.get(price.planId), "Plan", field);
    if ((price.archivedAt !== null || plan.archivedAt !== null) && !idempotency.resumed)
      refuse("invalid_request", "The price or its plan has been archived", field);
    return { price, plan };
  });
  return planPrices as { [K in keyof T]: PlanPrice };
}

export const priceInput = z.object({
  planId: idOf("plan"),
  currency,
  taxInclusive: z.boolean().default(false),
  pricingData: z.strictObject({ components }),
});

/** Creates a price, which never changes. `asWritten` is its `pricingData` before parsing, kept to be shown back. */
export async function createPrice(
  caller: Caller,
  { pricingData, ...input }: z.infer<typeof priceInput>,
  asWritten: PriceRecord["pricingData"],
): Promise<PriceRecord> {
  orNotFound(await findRecord(caller.store, plans, { id: input.planId }), "Plan", "planId");
  return createRecord(caller, prices, {
    ...input,
    components: pricingData.components,
    pricingData: asWritten,
    free: isFree([pricingData]),
    createdAt: caller.now,
  });
}
