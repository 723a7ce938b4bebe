import { EXPORTS, type ExportName, exportRecords, permissionToExport } from "../../engine/export";
import { exportDownload } from "../../http/responses/csv";
import type { Html } from "../layout";
import { pageIn } from "../site";
import type { ConsoleScreen } from "./screen";

/** Downloads all the records of a list, whatever the list is filtered by. */
export function ExportLink({ of }: { of: ExportName }): Html {
  return (
    <a class="button" href={`/console/exports/${of}`}>
      Export all as CSV
    </a>
  );
}

/** The same files as the merchant API gives. */
export const exportScreens: ConsoleScreen[] = EXPORTS.map((name) => ({
  path: `/exports/${name}`,
  permission: permissionToExport(name),
  show: async (session) =>
    exportDownload(await exportRecords(session, name, { cursor: pageIn(session).cursor })),
}));
