// A Cloudflare account, as far as a deploy needs it. Everything goes through wrangler.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Failure } from "./failure.mjs";
import { runWrangler } from "./wrangler.mjs";

/** Wrangler may print a notice, about a proxy for one, ahead of the JSON that it was asked for. */
const parseOutput = (text) => JSON.parse(text.slice(text.search(/^[[{]/m)));

/** Signs in if need be, and gives the operations on the account that this configuration deploys to. */
export async function openAccount(config) {
  const id = await findAccountId(config);
  const wrangler = (args, options) =>
    runWrangler([...args, "--config", config.path], {
      ...options,
      env: { CLOUDFLARE_ACCOUNT_ID: id, ...options?.env },
    });

  return {
    id,

    /** The names of the Worker's secrets. Only a Worker known not to exist has none; any other failure throws. */
    async secretNames() {
      const listed = await wrangler(["secret", "list", "--format", "json"], {
        absentIf: /Worker "[^"]+".* not found/,
      });
      return listed === undefined ? [] : parseOutput(listed).map(({ name }) => name);
    },

    databaseNames: async () => parseOutput(await wrangler(["d1", "list", "--json"])).map(({ name }) => name),
    createDatabase: (name, location) =>
      wrangler(["d1", "create", name, ...(location ? ["--location", location] : [])]),
    migrate: (name) => wrangler(["d1", "migrations", "apply", name, "--remote"]),

    async wasMigrated(name) {
      const query = "SELECT name FROM sqlite_master WHERE name = 'd1_migrations'";
      const [{ results }] = parseOutput(
        await wrangler(["d1", "execute", name, "--remote", "--json", "--command", query]),
      );
      return results.length > 0;
    },

    hasQueue: async (name) =>
      (await wrangler(["queues", "info", name], { absentIf: /Queue "[^"]+" does not exist/ })) !== undefined,
    createQueue: (name) => wrangler(["queues", "create", name]),

    putSecrets: (secrets) => withSecretsFile(secrets, (file) => wrangler(["secret", "bulk", file])),

    /** Uploads the Worker together with these secrets, keeping its others. Gives the addresses that it answers on. */
    upload: (secrets, vars) =>
      withSecretsFile(secrets, async (file) => {
        const report = `${file}.report`;
        // It has the terminal because a new account is asked to choose its workers.dev subdomain.
        await wrangler([...deployArgs(config, vars), "--secrets-file", file], {
          show: true,
          env: { WRANGLER_OUTPUT_FILE_PATH: report },
        });
        const entries = readFileSync(report, "utf8")
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line));
        const upload = entries.find(({ type }) => type === "deploy");
        // Wrangler also exits with 0 when one of its questions is answered with no.
        if (!upload?.version_id) throw new Failure("The Worker was not uploaded.");
        return upload.targets ?? [];
      }),
  };
}

/** Bundles and checks the Worker as an upload would. Needs no account. */
export function buildOnly(config, vars) {
  return runWrangler([...deployArgs(config, vars), "--dry-run", "--config", config.path], { show: true });
}

function deployArgs(config, vars) {
  return [
    "deploy",
    "--keep-vars",
    ...config.buildArgs,
    ...vars.flatMap((pair) => ["--var", pair.replace("=", ":")]),
  ];
}

async function findAccountId(config) {
  const named = config.accountId || process.env.CLOUDFLARE_ACCOUNT_ID;
  // A narrow API token may be refused the list of accounts.
  if (named && process.env.CLOUDFLARE_API_TOKEN) return named;

  const whoami = () => runWrangler(["whoami", "--json"], { absentIf: /"loggedIn":\s*false/ });
  let user = await whoami();
  if (!user && process.stdin.isTTY) {
    await runWrangler(["login"], { show: true });
    user = await whoami();
  }
  if (!user)
    throw new Failure("Not signed in to Cloudflare. Run this in a terminal, or set CLOUDFLARE_API_TOKEN.");

  const { accounts } = parseOutput(user);
  if (named || accounts.length === 1) return named || accounts[0].id;
  const choices = accounts.map(({ id, name }) => `\n  ${id}  ${name}`).join("");
  throw new Failure(`Set CLOUDFLARE_ACCOUNT_ID to the account to deploy to.${choices}`);
}

/** Secrets reach wrangler in a private file, since other users can read a command line. */
async function withSecretsFile(secrets, use) {
  const folder = mkdtempSync(join(tmpdir(), "perennial-"));
  try {
    const file = join(folder, "secrets.json");
    writeFileSync(file, JSON.stringify(secrets), { mode: 0o600 });
    return await use(file);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
