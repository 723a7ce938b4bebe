import { readWorkerConfig } from "../cloudflare/worker-config";
import type { Flags, Options } from "../command";
import { localInstallation } from "../encryption/local";
import { remoteInstallation } from "../encryption/remote";
import { recover, rotate } from "../encryption/rotation";
import { Failure } from "../failure";
import { stateDirFromEnv } from "../state";

export const help: string = `Usage: perennial rotate-key --local|--remote [options]

Replaces ENCRYPTION_KEY and re-encrypts the stored secrets. A deployment keeps serving throughout.
If it is interrupted, run it again.

Options:
  --local             The data in STATE_DIR. Stop \`perennial dev\` first
  --remote            The deployment in your Cloudflare account
  --recover           Keep the key, and re-encrypt restored data that needs a retired one
  --wait SECONDS      How long a change of keys takes to reach all of a deployment (300)
  --url URL           The deployment's address (the one that \`perennial deploy\` kept)
  --config FILE       Another wrangler.toml

Environment:
  NEW_ENCRYPTION_KEY  The new key (made up, except in CI)
  OLD_ENCRYPTION_KEY  For --recover: a retired key that is not kept in STATE_DIR
  ENCRYPTION_KEY, ADMIN_TOKEN
                      The deployment's current ones, if they are not kept in STATE_DIR
  STATE_DIR           Where the secrets are kept (.perennial)`;

export const options = {
  local: { type: "boolean", default: false },
  remote: { type: "boolean", default: false },
  recover: { type: "boolean" },
  wait: { type: "string", default: "300" },
  url: { type: "string" },
  config: { type: "string" },
} satisfies Options;

/** Rotates the key, or with --recover brings restored data under the current one. */
export async function run(flags: Flags<typeof options>): Promise<void> {
  if (flags.local === flags.remote) throw new Failure("Give either --local or --remote.");
  if (flags.local && flags.url !== undefined) throw new Failure("--url goes with --remote.");
  if (!/^\d{1,5}$/.test(flags.wait))
    throw new Failure(`--wait must be a number of seconds, not "${flags.wait}".`);

  const stateDir = stateDirFromEnv();
  const installation = flags.local
    ? localInstallation(stateDir, flags.config)
    : await remoteInstallation(stateDir, readWorkerConfig(flags.config), {
        urlFlag: flags.url,
        waitSeconds: Number(flags.wait),
      });
  try {
    await (flags.recover ? recover(installation) : rotate(installation));
  } finally {
    await installation.close();
  }
}
