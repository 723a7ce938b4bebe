import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createTaxRate, taxRateInput } from "../../../../engine/catalogue/tax-rates";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { taxRates } from "../../../../store/schema/catalogue";
import { archiveRoute, type Resource, readRoutes } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    name: z.string(),
    country: z.string(),
    region: z.string().nullable(),
    percent: z.number(),
    archivedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "TaxRate" });

const taxRate: Resource<typeof taxRates, z.infer<typeof schema>> = {
  kind: "taxRate",
  table: taxRates,
  name: "tax rate",
  permission: "pull.tax-rates",
  schema,
  present: ({ name, country, region, ...row }) => ({
    id: formatId("taxRate", row.id),
    name,
    country,
    region,
    percent: Number(row.percent),
    archivedAt: timeOrNull(row.archivedAt),
    createdAt: isoTime(row.createdAt),
  }),
};

export const taxRateRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/tax-rates",
    summary: "Create a tax rate",
    description: "Every rate that matches a billing address applies to it.",
    access: { permission: "create.tax-rate" },
    body: taxRateInput,
    status: 201,
    reply: z.object({ taxRate: schema }),
    handle: async ({ caller, body }) => ({ taxRate: taxRate.present(await createTaxRate(caller, body)) }),
  }),
  ...readRoutes(taxRate),
  archiveRoute(
    taxRate,
    "delete.tax-rate",
    "It applies to no further invoice. To change a rate, archive it and create another.",
  ),
];
