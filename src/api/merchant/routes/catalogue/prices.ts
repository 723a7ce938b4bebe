import { z } from "zod";
import { isFree } from "../../../../billing/catalogue/items";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { currency, idOf, shownTime, text, timeOrNull } from "../../../../http/fields";
import { parseJson } from "../../../../http/middleware/body";
import { type Route, route } from "../../../../http/routing/route";
import type { PriceRecord } from "../../../../store/catalogue/catalogue";
import { plans, prices, pricingTables } from "../../../../store/schema/catalogue";
import { createRecord, findRecord, findRecords, updateRecord } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";
import { components, pricingDataSchema } from "../../shapes/components";

const priceSchema = z
  .object({
    id: z.string(),
    planId: z.string(),
    currency: z.string(),
    taxInclusive: z.boolean(),
    pricingData: pricingDataSchema,
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Price" });

const price: Resource<typeof prices, z.infer<typeof priceSchema>> = {
  kind: "price",
  table: prices,
  name: "price",
  schema: priceSchema,
  present: ({ currency, taxInclusive, pricingData, ...row }) => ({
    id: formatId("price", row.id),
    planId: formatId("plan", row.planId),
    currency,
    taxInclusive,
    pricingData,
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

const tableSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    planIds: z.array(z.string()),
    active: z.boolean(),
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "PricingTable" });

const pricingTable: Resource<typeof pricingTables, z.infer<typeof tableSchema>> = {
  kind: "pricingTable",
  table: pricingTables,
  name: "pricing table",
  schema: tableSchema,
  present: (row) => ({
    id: formatId("pricingTable", row.id),
    name: row.name,
    planIds: row.planIds.map((id) => formatId("plan", id)),
    active: row.active,
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

const tableDetails = z.object({
  name: text(),
  planIds: z.array(idOf("plan")).max(100),
  active: z.boolean().optional(),
});

async function requirePlans(store: Store, planIds: number[] = []): Promise<void> {
  const known = await findRecords(store, plans, planIds);
  for (const [index, id] of planIds.entries()) orNotFound(known.get(id), "Plan", `planIds.${index}`);
}

export const priceRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/prices",
    summary: "Create a price",
    description: "A price never changes. To charge something else, create another.",
    access: { permission: "create.price" },
    body: z.object({
      planId: idOf("plan"),
      currency,
      taxInclusive: z.boolean().default(false),
      pricingData: z.strictObject({ components }),
    }),
    status: 201,
    reply: z.object({ price: priceSchema }),
    async handle({ caller: { store, now }, body, bytes }) {
      orNotFound(await findRecord(store, plans, { id: body.planId }), "Plan", "planId");
      const { pricingData: asWritten } = parseJson(bytes) as Pick<PriceRecord, "pricingData">;
      const values = {
        ...body,
        ...body.pricingData,
        pricingData: asWritten,
        free: isFree([body.pricingData]),
        createdAt: now,
      };
      return { price: price.present(await createRecord(store, prices, values)) };
    },
  }),
  ...readRoutes(price, { filters: { planId: idOf("plan").optional() } }),
  archiveRoute(price, "Those who pay it go on paying it, and nobody new can take it."),
  route({
    method: "post",
    path: "/api/pricing-tables",
    summary: "Create a pricing table",
    access: { permission: "create.pricing-table" },
    body: tableDetails,
    status: 201,
    reply: z.object({ pricingTable: tableSchema }),
    async handle({ caller: { store, now }, body }) {
      await requirePlans(store, body.planIds);
      return {
        pricingTable: pricingTable.present(
          await createRecord(store, pricingTables, { ...body, active: body.active ?? true, createdAt: now }),
        ),
      };
    },
  }),
  ...readRoutes(pricingTable),
  route({
    method: "patch",
    path: "/api/pricing-tables/{id}",
    summary: "Change a pricing table",
    access: { permission: "update.pricing-table" },
    params: idParam("pricingTable"),
    body: tableDetails.partial(),
    reply: z.object({ pricingTable: tableSchema }),
    async handle({ caller: { store }, params, body }) {
      await requirePlans(store, body.planIds);
      return {
        pricingTable: pricingTable.present(
          orNotFound(await updateRecord(store, pricingTables, params.id, body), "Pricing table"),
        ),
      };
    },
  }),
  archiveRoute(pricingTable, "Its free plan is no longer given out."),
];
