import { z } from "zod";
import { BadFile, FileTooLarge } from "../../../csv/faults";
import { IMPORT_LIMITS } from "../../../csv/read";
import { importSubscriptions } from "../../../engine/import";
import { flag } from "../../../http/fields";
import { Problem } from "../../../http/problem";
import { type Route, route } from "../../../http/routing/route";

const priceMap = z
  .string()
  .transform((list) => list.split(",").map((pair) => pair.split(":").map((id) => id.trim())))
  .pipe(
    z.array(z.tuple([z.string().min(1), z.string().min(1)], "must be a pair such as price_1Nx4:price_12")),
  )
  .refine((pairs) => new Map(pairs).size === new Set(pairs.map(String)).size, "maps one id to two prices")
  .transform((pairs) => new Map(pairs));

/** Every fault is listed, since mending a file one refusal at a time would take all day. */
function refuseFile(error: unknown): never {
  if (error instanceof FileTooLarge)
    throw new Problem(
      413,
      "too_many_rows",
      `${error.message}. Send it in parts, as "perennial import" does.`,
    );
  if (!(error instanceof BadFile)) throw error;
  const { faults } = error;
  const first = faults
    .slice(0, 1)
    .map(({ row, column, message }) => `Row ${row}${column ? `, column ${column}` : ""}: ${message}`);
  const more = faults.length > 1 ? ` (and ${faults.length - 1} more)` : "";
  throw new Problem(400, "invalid_request", `Nothing was imported. ${first}${more}`, faults);
}

/** Moving in from another system. */
export const importRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/imports",
    summary: "Import subscriptions from a CSV file",
    description:
      "Columns: id, email, name, price_id, start_date, paid_until, and optionally quantity, ended_at, gateway and payment_token. Stripe's subscription export is read too, given `prices`. Nobody is charged or emailed, and ids that are already there are skipped. A 400 lists each bad cell by `row` and `column`, and nothing is written. At most 10,000 rows or 10 MB.",
    access: { permission: "create.import" },
    // A misspelt dryRun must not turn into a real import.
    query: z.strictObject({
      dryRun: flag.describe("Checks the file, writes nothing and answers 200"),
      dateOrder: z.enum(["dmy", "mdy"]).optional().describe("How to read a date such as 03/04/2027"),
      prices: priceMap
        .optional()
        .describe("The old system's prices and yours: OLD_ID:price_12,OTHER_ID:price_13"),
    }),
    upload: { contentType: "text/csv", limit: IMPORT_LIMITS.bytes },
    status: 201,
    reply: z.object({ import: z.object({ created: z.int(), skipped: z.int() }) }),
    async handle({ c, caller, query, bytes }) {
      const type = c.req.header("content-type") ?? "";
      if (/^multipart\//i.test(type))
        throw new Problem(415, "unsupported_media_type", "Send the file itself as the body, not in a form");
      const charset = /charset="?([\w-]+)/i.exec(type)?.[1];
      const counts = await importSubscriptions(caller, bytes, { ...query, charset }).catch(refuseFile);
      return c.json({ import: counts }, query.dryRun ? 200 : 201);
    },
  }),
];
