import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { refuse } from "../../../../billing/core/refusal";
import { country, percent, shownTime, text, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { taxRates } from "../../../../store/schema/catalogue";
import { createRecord, listRecords } from "../../../../store/sql/records";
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

/** A decision loads all the rates of its customer's country. */
const MAX_PER_COUNTRY = 200;

export const taxRateRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/tax-rates",
    summary: "Create a tax rate",
    description: "Every rate that matches a billing address applies to it.",
    access: { permission: "create.tax-rate" },
    body: z.object({ name: text(), country, region: text().nullish(), percent }),
    status: 201,
    reply: z.object({ taxRate: schema }),
    async handle({ caller: { store, now }, body }) {
      const { rows } = await listRecords(
        store,
        taxRates,
        { limit: MAX_PER_COUNTRY },
        { country: body.country, archivedAt: null },
      );
      if (rows.length === MAX_PER_COUNTRY)
        refuse("invalid_request", `A country has at most ${MAX_PER_COUNTRY} tax rates`, "country");
      return { taxRate: taxRate.present(await createRecord(store, taxRates, { ...body, createdAt: now })) };
    },
  }),
  ...readRoutes(taxRate),
  archiveRoute(taxRate, "It applies to no further invoice. To change a rate, archive it and create another."),
];
