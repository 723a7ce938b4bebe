// A Cloudflare account, as far as a deploy needs it. Everything goes through wrangler.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Failure } from "../failure";
import { readText } from "../state";
import { withOwnRateLimits } from "./rate-limits";
import type { WorkerConfig } from "./worker-config";
import { absentIf, type RunOptions, runWrangler } from "./wrangler";

/** Wrangler may print a notice, about a proxy for one, ahead of the JSON that it was asked for. */
export function parseOutput<T>(text: string): T {
  return JSON.parse(text.slice(text.search(/^[[{]/m)));
}

function namesIn(text: string): string[] {
  return parseOutput<{ name: string }[]>(text).map(({ name }) => name);
}

/** Null deletes a secret. */
type Secrets = Record<string, string | null>;

/** An entry of the report that wrangler writes of an upload. */
type ReportEntry = { type: string; version_id?: string; targets?: string[]; code?: number };

/** Cloudflare's error code for "CPU limits are not supported for the Free plan". */
const FREE_PLAN = 100328;

/** What a deploy can do in a Cloudflare account. */
export type Account = {
  id: string;
  /** The names of the Worker's secrets. Only a Worker known not to exist has none; any other failure throws. */
  secretNames(): Promise<string[]>;
  databaseNames(): Promise<string[]>;
  createDatabase(name: string, location: string | undefined): Promise<unknown>;
  migrate(name: string): Promise<unknown>;
  hasMerchants(name: string): Promise<boolean>;
  hasQueue(name: string): Promise<boolean>;
  createQueue(name: string): Promise<unknown>;
  /** Makes all of these changes in one request. */
  putSecrets(secrets: Secrets): Promise<unknown>;
  /** Uploads the Worker together with these secrets, keeping its others. Returns the addresses that it answers on. */
  upload(secrets: Secrets, vars: string[]): Promise<string[]>;
};

/** Signs in if need be, and gives the operations on the account that this configuration deploys to. */
export async function openAccount(config: WorkerConfig): Promise<Account> {
  const id = await findAccountId(config);
  const wrangler = (args: string[], options?: RunOptions, path = config.path): Promise<string> =>
    runWrangler([...args, "--config", path], {
      ...options,
      env: { CLOUDFLARE_ACCOUNT_ID: id, ...options?.env },
    });

  return {
    id,
    async secretNames() {
      const listed = await wrangler(["secret", "list", "--format", "json"]).catch(
        absentIf(/Worker "[^"]+".* not found/),
      );
      return listed === undefined ? [] : namesIn(listed);
    },

    databaseNames: async () => namesIn(await wrangler(["d1", "list", "--json"])),
    createDatabase: (name, location) =>
      wrangler(["d1", "create", name, ...(location ? ["--location", location] : [])]),
    migrate: (name) => wrangler(["d1", "migrations", "apply", name, "--remote"]),

    async hasMerchants(name) {
      const query = "SELECT 1 FROM merchants LIMIT 1";
      const found = await wrangler(["d1", "execute", name, "--remote", "--json", "--command", query]).catch(
        absentIf(/no such table: merchants/),
      );
      return found !== undefined && parseOutput<{ results: unknown[] }[]>(found)[0]?.results.length !== 0;
    },

    hasQueue: async (name) =>
      (await wrangler(["queues", "info", name]).catch(absentIf(/Queue "[^"]+" does not exist/))) !==
      undefined,
    createQueue: (name) => wrangler(["queues", "create", name]),

    putSecrets: (secrets) => withSecretsFile(secrets, (file) => wrangler(["secret", "bulk", file])),
    upload: (secrets, vars) =>
      withSecretsFile(secrets, async (file) => {
        const report = `${file}.report`;
        // It has the terminal because a new account is asked to choose its workers.dev subdomain.
        const options = { show: true, env: { WRANGLER_OUTPUT_FILE_PATH: report } };
        await withOwnRateLimits(config, (path) =>
          wrangler([...deployArgs(config, vars), "--secrets-file", file], options, path),
        ).catch((error) => {
          if (!readReport(report).some(({ code }) => code === FREE_PLAN)) throw error;
          throw new Failure(
            "This account is on the Workers Free plan, whose limits are too low for billing, so the Worker was not " +
              `uploaded. Choose Workers Paid at https://dash.cloudflare.com/${id}/workers/plans and deploy again.`,
          );
        });
        const upload = readReport(report).find(({ type }) => type === "deploy");
        // Wrangler also exits with 0 when one of its questions is answered with no.
        if (!upload?.version_id) throw new Failure("The Worker was not uploaded.");
        return upload.targets ?? [];
      }),
  };
}

function readReport(file: string): ReportEntry[] {
  const lines = readText(file)?.split("\n") ?? [];
  return lines.filter((line) => line !== "").map((line) => JSON.parse(line));
}

/** Bundles and checks the Worker as an upload would. Needs no account. */
export function buildOnly(config: WorkerConfig, vars: string[]): Promise<unknown> {
  return runWrangler([...deployArgs(config, vars), "--dry-run", "--config", config.path], { show: true });
}

function deployArgs(config: WorkerConfig, vars: string[]): string[] {
  return [
    "deploy",
    "--keep-vars",
    ...config.buildArgs,
    ...vars.flatMap((pair) => ["--var", pair.replace("=", ":")]),
  ];
}

async function findAccountId(config: WorkerConfig): Promise<string> {
  const named = config.accountId || process.env.CLOUDFLARE_ACCOUNT_ID;
  // A narrow API token may be refused the list of accounts.
  if (named && process.env.CLOUDFLARE_API_TOKEN) return named;

  const whoami = (): Promise<string | undefined> =>
    runWrangler(["whoami", "--json"]).catch(absentIf(/"loggedIn":\s*false/));
  let user = await whoami();
  if (!user && process.stdin.isTTY) {
    await runWrangler(["login"], { show: true });
    user = await whoami();
  }
  if (!user)
    throw new Failure("Not signed in to Cloudflare. Run this in a terminal, or set CLOUDFLARE_API_TOKEN.");

  if (named) return named;
  const { accounts } = parseOutput<{ accounts: { id: string; name: string }[] }>(user);
  if (accounts.length === 1 && accounts[0]) return accounts[0].id;
  const choices = accounts.map(({ id, name }) => `\n  ${id}  ${name}`).join("");
  throw new Failure(`Set CLOUDFLARE_ACCOUNT_ID to the account to deploy to.${choices}`);
}

/** Secrets reach wrangler in a private file, since other users can read a command line. */
async function withSecretsFile<T>(secrets: Secrets, use: (file: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "perennial-"));
  try {
    const file = join(folder, "secrets.json");
    writeFileSync(file, JSON.stringify(secrets), { mode: 0o600 });
    return await use(file);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
