// What `backup` and `restore` both take: a file, and which database.
import { readWorkerConfig } from "../cloudflare/worker-config";
import type { Flags, Options } from "../command";
import { Failure } from "../failure";
import { stateDirFromEnv } from "../state";
import { parseUrl } from "../target";
import type { Database } from "./database";
import { localDatabase } from "./local";
import { type Migration, readMigrations } from "./migrations";
import { remoteDatabase } from "./remote";

/** The options that choose the database. */
export const databaseOptions = {
  local: { type: "boolean" },
  remote: { type: "boolean" },
  config: { type: "string" },
} satisfies Options;

type DatabaseFlags = Flags<typeof databaseOptions> & { url?: string };

/** Checks the arguments of a command, and returns the file that they name. */
export function fileArgument(
  command: string,
  { local, remote, url }: DatabaseFlags,
  words: string[],
): string {
  const [file, ...others] = words;
  if (!file || others.length > 0)
    throw new Failure(`Give one file, as in: perennial ${command} perennial.sql --local`);
  if (local === remote) {
    throw new Failure(
      "Give either --local, for the data in STATE_DIR, or --remote, for your Cloudflare account.",
    );
  }
  if (local && url !== undefined) throw new Failure("--url goes only with --remote.");
  return file;
}

/** The database that the options choose, and this version's migrations for it. */
export async function chosenDatabase(
  flags: DatabaseFlags,
): Promise<{ database: Database; migrations: Migration[] }> {
  const config = readWorkerConfig(flags.config);
  const [name, ...others] = config.databases;
  if (!name || others.length > 0) throw new Failure(`${config.path} must name exactly one D1 database.`);
  const stateDir = stateDirFromEnv();
  const givenUrl = flags.url === undefined ? undefined : parseUrl(flags.url, "--url");
  return {
    migrations: readMigrations(config.migrationsDir),
    database: flags.local
      ? localDatabase(config, name, stateDir)
      : await remoteDatabase(config, name, { stateDir, givenUrl }),
  };
}
