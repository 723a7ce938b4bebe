import { z } from "zod";
import { refuse } from "../../billing/core/refusal";
import { taxRates } from "../../store/schema/catalogue";
import { listRecords } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { createRecord } from "../../store/write/records";
import type { Caller } from "../caller";
import { country, percent, text } from "../fields";

/** A decision loads all the rates of its customer's country. */
const MAX_PER_COUNTRY = 200;

export const taxRateInput = z.object({ name: text(), country, region: text().nullish(), percent });

/** Creates a tax rate. It applies to every later invoice whose billing address it matches. */
export async function createTaxRate(
  caller: Caller,
  input: z.infer<typeof taxRateInput>,
): Promise<Row<typeof taxRates>> {
  const inForce = { country: input.country, archivedAt: null };
  const { rows } = await listRecords(caller.store, taxRates, { limit: MAX_PER_COUNTRY }, inForce);
  if (rows.length === MAX_PER_COUNTRY)
    refuse("invalid_request", `A country has at most ${MAX_PER_COUNTRY} tax rates`, "country");
  return createRecord(caller, taxRates, { ...input, createdAt: caller.now });
}
