import { ADMIN_HELP, adminOf, pagesOf, URL_OPTION } from "../admin";
import type { paths } from "../client/paths.mjs";
import type { Flags, Options } from "../command";
import { messageOf } from "../failure";
import { count } from "../progress";
import { table } from "../table";

export const help: string = `Usage: perennial status [options]

Shows how billing is going, and exits with 1 if something needs a person.

Options:
  --json       Print it as JSON
${ADMIN_HELP}`;

export const options = { ...URL_OPTION, json: { type: "boolean" } } satisfies Options;

type Status = paths["/api/admin/status"]["get"]["responses"][200]["content"]["application/json"];

function sizeOf({ bytes, limitBytes }: Status["database"]): string {
  if (bytes === null) return "cannot be reached";
  return `${count(Math.ceil(bytes / 1e6))} MB, ${Math.floor((100 * bytes) / limitBytes)}% of its limit`;
}

function describe({ paused, lastTickAt, lastBatchAt, database, merchants, problems }: Status): string {
  const deployment = table([
    ["Billing", paused ? `paused since ${paused.since} (${paused.reason})` : "running"],
    [
      "Last run",
      `${lastTickAt ?? "none yet"}${lastBatchAt ? `, and the last batch ended at ${lastBatchAt}` : ""}`,
    ],
    ["Database", sizeOf(database)],
  ]);
  const each = table([
    ["Merchant", "Backlog", "Parked", "Stuck payments", "Failing webhooks", "Last audit"],
    ...merchants.map(
      ({ id, name, backlog, parkedSubscriptions, stuckPayments, failingWebhooks, lastAudit }) => [
        `${id} ${name}`,
        ...[backlog, parkedSubscriptions, stuckPayments, failingWebhooks].map(count),
        lastAudit ? `${lastAudit.finishedAt}, found ${count(lastAudit.violationCount)}` : "none yet",
      ],
    ),
  ]);
  const verdict =
    problems.length === 0
      ? ["Nothing needs a person."]
      : ["Needs a person:", ...problems.map((problem) => `  ${problem}`)];
  return [deployment, each, verdict.join("\n")].join("\n\n");
}

/** The status of all merchants as one. */
async function statusAt(url: string | undefined): Promise<Status> {
  const pages: Status[] = [];
  for await (const page of pagesOf<Status>(adminOf(url), "/api/admin/status")) pages.push(page);
  return pages.reduce((all, page) => ({
    ...page,
    ok: all.ok && page.ok,
    problems: [...new Set([...all.problems, ...page.problems])],
    merchants: [...all.merchants, ...page.merchants],
  }));
}

/** Prints the status. A monitor gets JSON also when the server cannot be asked. */
export async function run({ url, json }: Flags<typeof options>): Promise<void> {
  const status = await statusAt(url).catch((error) => {
    if (json) console.log(JSON.stringify({ ok: false, problems: [messageOf(error)] }, null, 2));
    throw error;
  });
  console.log(json ? JSON.stringify(status, null, 2) : describe(status));
  if (!status.ok) process.exitCode = 1;
}
