import { createInterface } from "node:readline";
import { formatMoney } from "../../src/billing/core/money";
import { ADMIN_HELP, type Admin, adminOf, pagesOf, URL_OPTION } from "../admin";
import type { paths } from "../client/paths.mjs";
import type { Flags, Options } from "../command";
import { Failure } from "../failure";
import { count } from "../progress";
import { table } from "../table";

export const help: string = `Usage: perennial resume [options]

Resumes billing. After a restore, it first shows what the providers took since, and asks to go on.

Options:
  --yes        Do not ask
  --force      Go on although a provider cannot be read. Its customers may then be charged twice
${ADMIN_HELP}`;

export const options = {
  ...URL_OPTION,
  yes: { type: "boolean" },
  force: { type: "boolean" },
} satisfies Options;

type ReplyOf<Path extends "/api/admin/status" | "/api/admin/lost-charges"> =
  paths[Path]["get"]["responses"][200]["content"]["application/json"];

const WHAT_FOLLOWS = `A charge for a renewal or an open invoice pays that invoice, which is not charged again. So does one for a
change, if you make that change again within a week. The audit will report the others.

All else that happened since the restore point is lost: customers, signups, plan changes, cancellations,
usage and saved methods. Make the cancellations and changes again before you go on, or those customers
will be renewed on their old terms.`;

/** Prints the lost charges page by page, and then their totals. */
async function showLostCharges(admin: Admin): Promise<void> {
  const totals = new Map<string, number>();
  let [seen, unread] = [0, 0];
  for await (const { gateway, charges } of pagesOf<ReplyOf<"/api/admin/lost-charges">>(
    admin,
    "/api/admin/lost-charges",
  )) {
    if (gateway?.error)
      console.log(`${gateway.merchantId}: ${gateway.type} cannot be read: ${gateway.error}`);
    const rows = charges.map(
      ({ chargedAt, reference, amountCents, currency, subscriptionId, invoiceNumber, purpose }) => [
        `${gateway?.merchantId} ${gateway?.type}`,
        chargedAt,
        reference,
        formatMoney(amountCents, currency),
        subscriptionId ?? "a lost subscription",
        [invoiceNumber && `invoice ${invoiceNumber}`, purpose].filter(Boolean).join(", "),
      ],
    );
    if (rows.length > 0) console.log(table(rows));
    for (const { amountCents, currency } of charges)
      totals.set(currency, (totals.get(currency) ?? 0) + amountCents);
    seen += charges.length;
    if (gateway?.error) unread += 1;
  }
  const sums = [...totals].map(([currency, cents]) => formatMoney(cents, currency)).join(" and ");
  console.log(
    `\nCharges that the providers made since the restore point: ${count(seen)}${sums && `, for ${sums}`}${unread > 0 ? `, not counting those of the accounts that could not be read` : ""}\n\n${WHAT_FOLLOWS}\n`,
  );
}

/** The end of the input is a no. */
async function confirm(question: string): Promise<boolean> {
  process.stdout.write(`${question} [y/N] `);
  const lines = createInterface({ input: process.stdin });
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return /^y(es)?$/i.test(value.trim());
}

/** The server keeps how far a recovery has got, so one that is stopped goes on at the next run. */
export async function run({ url, yes, force }: Flags<typeof options>): Promise<void> {
  const admin = adminOf(url);
  const { paused } = await admin.get<ReplyOf<"/api/admin/status">>("/api/admin/status");
  if (!paused) return console.log("Billing is not paused.");
  if (paused.reason === "restored" || paused.reason === "rewound") {
    await showLostCharges(admin);
    if (!yes && !(await confirm("Resume billing?")))
      throw new Failure("Billing stays paused. To resume without being asked, add --yes.");
  }
  while (!(await admin.post<{ resumed: boolean }>("/api/admin/resume", { force })).resumed)
    process.stderr.write(".");
  console.log("\nBilling is running.");
}
