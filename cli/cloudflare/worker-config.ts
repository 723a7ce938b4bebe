import { dirname, join, resolve } from "node:path";
import { parse } from "smol-toml";
import { Failure, messageOf } from "../failure";
import { root } from "../project";
import { readText } from "../state";

/** What the command needs to know from a wrangler.toml. */
export type WorkerConfig = {
  path: string;
  name: string;
  accountId: string | undefined;
  vars: Record<string, string>;
  crons: string[];
  databases: string[];
  migrationsDir: string;
  queues: string[];
  buildArgs: string[];
};

type QueueBinding = { queue: string; dead_letter_queue?: string };

/** The parts of the file that are read. Wrangler validates it. */
type WranglerToml = {
  name: string;
  account_id?: string;
  tsconfig?: string;
  vars?: Record<string, string>;
  triggers?: { crons?: string[] };
  d1_databases?: { database_name: string; migrations_dir?: string }[];
  ratelimits?: { namespace_id: string }[];
  queues?: { producers?: QueueBinding[]; consumers?: QueueBinding[] };
};

/** Reads a wrangler.toml: Perennial's own, unless another is named. */
export function readWorkerConfig(file: string = join(root, "wrangler.toml")): WorkerConfig {
  const path = resolve(file);
  const config = parseWranglerToml(path);
  const { producers = [], consumers = [] } = config.queues ?? {};
  const queues = [...producers, ...consumers].flatMap((entry) => [entry.queue, entry.dead_letter_queue]);
  return {
    path,
    name: config.name,
    accountId: config.account_id,
    vars: config.vars ?? {},
    crons: config.triggers?.crons ?? [],
    databases: (config.d1_databases ?? []).map((database) => database.database_name),
    migrationsDir: resolve(dirname(path), config.d1_databases?.[0]?.migrations_dir ?? "migrations"),
    queues: [...new Set(queues.filter((queue) => queue !== undefined))],
    // The bundler ignores a tsconfig.json under node_modules unless told of it, and JSX then compiles for React.
    buildArgs: [
      "--tsconfig",
      config.tsconfig ? resolve(dirname(path), config.tsconfig) : join(root, "tsconfig.json"),
    ],
  };
}

/** The whole of a wrangler.toml. */
export function parseWranglerToml(path: string): WranglerToml {
  const text = readText(path);
  if (text === undefined) throw new Failure(`There is no file ${path}.`);
  try {
    return parse(text) as WranglerToml;
  } catch (error) {
    throw new Failure(`${path} is not valid TOML: ${messageOf(error)}`);
  }
}
