import { type Account, buildOnly, openAccount } from "../cloudflare/account";
import { type Deployment, deploymentFile } from "../cloudflare/deployments";
import { readWorkerConfig, type WorkerConfig } from "../cloudflare/worker-config";
import type { Flags, Options } from "../command";
import { Failure } from "../failure";
import { checkLength, isCi, newSecret, SECRET_NAMES } from "../secrets";
import { readJson, stateDirFromEnv, writeJson } from "../state";
import { parseUrl } from "../target";

export const help: string = `Usage: perennial deploy [options]

Deploys Perennial to your Cloudflare account: database, queues, migrations, secrets and Worker.
Run it again to upgrade. It creates only what is missing, and never replaces a secret.

Options:
  --dry-run              Build the Worker and list the steps, without contacting Cloudflare
  --url URL              The public address, for links (the Worker's workers.dev address)
  --var NAME=VALUE       Set a variable, such as DEFAULT_MERCHANT_ID=mer_1; later deploys keep it
  --location HINT        Where to create the database: weur, eeur, apac, oc, wnam or enam
  --config FILE          Another wrangler.toml

Environment:
  CLOUDFLARE_API_TOKEN   Used instead of signing in through the browser
  CLOUDFLARE_ACCOUNT_ID  Which account, if you have several
  STATE_DIR              Where a copy of new secrets is kept (.perennial)
  ADMIN_TOKEN, TOKEN_SECRET, ENCRYPTION_KEY
                         Values for secrets that the Worker lacks (made up, except in CI)`;

export const options = {
  "dry-run": { type: "boolean" },
  url: { type: "string" },
  var: { type: "string", multiple: true, default: [] },
  location: { type: "string" },
  config: { type: "string" },
} satisfies Options;

/** Looks before each step, so a run that failed half-way is finished by the next. */
export async function run(flags: Flags<typeof options>): Promise<void> {
  const config = readWorkerConfig(flags.config);
  const givenUrl = flags.url === undefined ? undefined : parseUrl(flags.url, "--url");
  checkVars(config, flags.var, givenUrl);
  if (flags["dry-run"]) return rehearse(config, flags.var, givenUrl);

  const account = await openAccount(config);
  console.log(`Deploying ${config.name} to account ${account.id}`);
  const file = deploymentFile(stateDirFromEnv(), account.id, config.name);
  const kept = readJson<Deployment>(file) ?? { secrets: {} };
  const present = await account.secretNames();
  const databases = await account.databaseNames();

  if (!present.includes("ENCRYPTION_KEY") && !chosen("ENCRYPTION_KEY", kept)) {
    await refuseToOrphanData(
      account,
      config.databases.filter((name) => databases.includes(name)),
    );
  }
  const missing = SECRET_NAMES.filter((name) => !present.includes(name));
  if (isCi()) refuseToMakeUp(missing.filter((name) => !chosen(name, kept)));
  const secrets = Object.fromEntries(missing.map((name) => [name, chosen(name, kept) ?? newSecret()]));
  // Kept before anything is made: Cloudflare never gives a secret back.
  Object.assign(kept.secrets, secrets);
  writeJson(file, kept);

  await createResources(account, config, databases, flags.location);
  for (const name of config.databases) {
    console.log(`Migrating ${name}`);
    await account.migrate(name);
  }
  console.log(
    missing.length > 0 ? `Uploading the Worker with ${missing.join(", ")}` : "Uploading the Worker",
  );
  const targets = await account.upload(secrets, flags.var);

  const url = config.vars.PUBLIC_URL ?? givenUrl ?? kept.url ?? addressAmong(targets);
  // A secret, though it is none: it can be set once the upload has told the address, and outlives later uploads.
  if (givenUrl || !(config.vars.PUBLIC_URL || present.includes("PUBLIC_URL"))) {
    if (!url)
      throw new Failure("The Worker is uploaded, but its address is not known. Run this again with --url.");
    console.log(`Setting PUBLIC_URL to ${url}`);
    await account.putSecrets({ PUBLIC_URL: url });
  }
  writeJson(file, { ...kept, url });

  console.log(`\nPerennial is deployed${url ? ` at ${url}` : ""}`);
  if (missing.length === 0) return;
  console.log(`Back up ${file}, the only readable copy of its secrets. Then create a merchant:

  npx perennial merchant create "Your company" --mode live --url ${url}`);
}

function checkVars(config: WorkerConfig, pairs: string[], givenUrl: string | undefined): void {
  const names = pairs.map((pair) => pair.match(/^(\w+)=/)?.[1]);
  if (names.includes(undefined)) throw new Failure("--var must look like NAME=VALUE.");
  if (names.includes("PUBLIC_URL")) throw new Failure("Set PUBLIC_URL with --url.");
  if (givenUrl && config.vars.PUBLIC_URL)
    throw new Failure(`${config.path} sets PUBLIC_URL, so leave out --url.`);
  const secret = SECRET_NAMES.find((name) => names.includes(name) || name in config.vars);
  if (secret) throw new Failure(`${secret} is a secret, and a variable of that name would replace it.`);
}

/** The value for a secret that the Worker lacks: the one that it had before, or else the environment's. */
function chosen(name: string, kept: Deployment): string | undefined {
  const value = kept.secrets[name] ?? (process.env[name] || undefined);
  if (value !== undefined) checkLength(name, value);
  return value;
}

function refuseToMakeUp(names: string[]): void {
  if (names.length === 0) return;
  throw new Failure(
    `Set ${names.join(", ")} in the environment, from your CI's secret store. A secret made up here would be lost ` +
      "with the disk. `openssl rand -hex 32` makes a good value. Nothing was changed.",
  );
}

/**
 * A database can outlive its Worker, and its gateway secrets open only with the key that sealed them.
 * One with no merchant, as a failed first deploy leaves, holds no secret.
 */
async function refuseToOrphanData(account: Account, databases: string[]): Promise<void> {
  for (const name of databases) {
    if (!(await account.hasMerchants(name))) continue;
    throw new Failure(
      `The database ${name} has been in use, but the Worker has no ENCRYPTION_KEY and no copy is kept here. ` +
        "Set ENCRYPTION_KEY to the original key. If that is lost, set it to a new one and connect each gateway again.",
    );
  }
}

async function createResources(
  account: Account,
  config: WorkerConfig,
  existingDatabases: string[],
  location: string | undefined,
): Promise<void> {
  for (const name of config.databases.filter((name) => !existingDatabases.includes(name))) {
    console.log(`Creating the database ${name}`);
    await account.createDatabase(name, location);
  }
  for (const name of config.queues) {
    if (await account.hasQueue(name)) continue;
    console.log(`Creating the queue ${name}`);
    await account.createQueue(name);
  }
}

/** A custom domain if there is one, else the workers.dev address. Schedules and queues are targets too. */
function addressAmong(targets: string[]): string | undefined {
  const domain = targets.map((target) => target.match(/^(\S+) \(custom domain/)?.[1]).find(Boolean);
  return domain
    ? `https://${domain}`
    : targets.find((target) => /^https:\/\/\S+\.workers\.dev$/.test(target));
}

async function rehearse(config: WorkerConfig, vars: string[], givenUrl: string | undefined): Promise<void> {
  await buildOnly(config, vars);
  console.log(`
Dry run: Cloudflare was not contacted. A deploy would:
  1. create the database, if missing: ${config.databases.join(", ")}
  2. create the queues, if missing: ${config.queues.join(", ")}
  3. apply the migrations that are new
  4. upload the Worker ${config.name}, adding the secrets that it lacks: ${SECRET_NAMES.join(", ")}
  5. set PUBLIC_URL to ${config.vars.PUBLIC_URL ?? givenUrl ?? "the Worker's address, unless it is set"}`);
}
