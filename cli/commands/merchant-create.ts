import { adminOf } from "../admin";
import type { NewMerchant } from "../api";
import type { Flags, Options } from "../command";
import { Failure } from "../failure";

export const help: string = `Usage: perennial merchant create NAME [options]

Creates a merchant and prints its keys. The secret key is shown only this once.

Options:
  --name NAME      The name, if not given as an argument
  --mode MODE      sandbox or live (sandbox)
  --currency CODE  The merchant's main currency (USD)
  --now TIME       Freeze a sandbox's clock at this ISO 8601 time
  --url URL        The server (PERENNIAL_URL, or else the local one)
  --json           Print the reply as JSON

Environment:
  ADMIN_TOKEN      The server's admin token. Not needed where \`perennial dev\` or
                   \`perennial deploy\` has kept it in STATE_DIR (.perennial)`;

export const takesArguments = true;

export const options = {
  name: { type: "string" },
  mode: { type: "string", default: "sandbox" },
  currency: { type: "string" },
  now: { type: "string" },
  url: { type: "string" },
  json: { type: "boolean" },
} satisfies Options;

/** Creates the merchant. The server judges the values. */
export async function run(
  { name, mode, currency, now, url: urlFlag, json }: Flags<typeof options>,
  words: string[],
): Promise<void> {
  const names = name === undefined ? words : [name, ...words];
  if (names.length !== 1) throw new Failure('Give one name, as in: perennial merchant create "Acme Ltd"');

  const reply = await adminOf(urlFlag).post<NewMerchant>("/api/merchants", {
    name: names[0],
    mode,
    currency,
    now,
  });
  if (json) return console.log(JSON.stringify(reply, null, 2));
  console.log(`Created the ${mode} merchant ${reply.merchant.name} (${reply.merchant.id}).

  Secret key       ${reply.secretKey}
  Publishable key  ${reply.publishableKey}

Keep the secret key: it cannot be shown again.`);
}
