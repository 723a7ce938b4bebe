import { ADMIN_HELP, adminOf, URL_OPTION } from "../admin";
import type { Flags } from "../command";

export const help: string = `Usage: perennial pause [options]

Stops all charges and refunds, for every merchant, until \`perennial resume\`.
It needs no deploy, and works while the database is down.

Options:
${ADMIN_HELP}`;

export const options = URL_OPTION;

/** Pauses billing. */
export async function run({ url }: Flags<typeof options>): Promise<void> {
  const { paused } = await adminOf(url).post<{ paused: { message: string } }>("/api/admin/pause");
  console.log(`${paused.message}.`);
}
