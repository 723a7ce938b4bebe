import { z } from "zod";
import { EXPORTS, exportRecords, MAX_EXPORT_ROWS, permissionToExport } from "../../../engine/export";
import { wholeNumber } from "../../../http/fields";
import { exportDownload, NEXT_CURSOR_HEADER } from "../../../http/responses/csv";
import { type Route, route } from "../../../http/routing/route";
import { paging } from "../resource";

const query = z.object({
  limit: wholeNumber(1, MAX_EXPORT_ROWS)
    .optional()
    .describe("The most rows to send: 100,000 unless fewer are asked for"),
  cursor: paging.cursor.describe(`The ${NEXT_CURSOR_HEADER} header of the file before`),
});

/** Customers, subscriptions and invoices as CSV files. */
export const exportRoutes: Route[] = EXPORTS.map((name) =>
  route({
    method: "get",
    path: `/api/exports/${name}`,
    summary: `Export ${name} as CSV`,
    description: `Oldest first. If more follow, the reply has an ${NEXT_CURSOR_HEADER} header.`,
    access: { permission: permissionToExport(name) },
    query,
    produces: "text/csv",
    handle: async ({ caller, query }) => exportDownload(await exportRecords(caller, name, query)),
  }),
);
