import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createPrice, priceInput } from "../../../../engine/catalogue/prices";
import {
  createPricingTable,
  pricingTableInput,
  updatePricingTable,
} from "../../../../engine/catalogue/pricing-tables";
import { idOf } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import type { PriceRecord } from "../../../../store/catalogue/catalogue";
import { prices, pricingTables } from "../../../../store/schema/catalogue";
import { archiveRoute, idParam, type Resource, readRoutes } from "../../resource";
import { pricingDataSchema } from "../../shapes/components";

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
  permission: "pull.prices",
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
  permission: "pull.pricing-tables",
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

export const priceRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/prices",
    summary: "Create a price",
    description: "A price never changes. To charge something else, create another.",
    access: { permission: "create.price" },
    body: priceInput,
    status: 201,
    reply: z.object({ price: priceSchema }),
    async handle({ c, caller, body }) {
      const { pricingData } = await c.req.json<Pick<PriceRecord, "pricingData">>();
      return { price: price.present(await createPrice(caller, body, pricingData)) };
    },
  }),
  ...readRoutes(price, { filters: { planId: idOf("plan").optional() } }),
  archiveRoute(price, "delete.price", "Those who pay it go on paying it, and nobody new can take it."),
  route({
    method: "post",
    path: "/api/pricing-tables",
    summary: "Create a pricing table",
    access: { permission: "create.pricing-table" },
    body: pricingTableInput,
    status: 201,
    reply: z.object({ pricingTable: tableSchema }),
    handle: async ({ caller, body }) => ({
      pricingTable: pricingTable.present(await createPricingTable(caller, body)),
    }),
  }),
  ...readRoutes(pricingTable),
  route({
    method: "patch",
    path: "/api/pricing-tables/{id}",
    summary: "Change a pricing table",
    access: { permission: "update.pricing-table" },
    params: idParam("pricingTable"),
    body: pricingTableInput.partial(),
    reply: z.object({ pricingTable: tableSchema }),
    handle: async ({ caller, params, body }) => ({
      pricingTable: pricingTable.present(await updatePricingTable(caller, params.id, body)),
    }),
  }),
  archiveRoute(pricingTable, "delete.pricing-table", "Its free plan is no longer given out."),
];
