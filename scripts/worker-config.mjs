import { dirname, join, resolve } from "node:path";
import { parse } from "smol-toml";
import { Failure } from "./failure.mjs";
import { root } from "./project.mjs";
import { readText } from "./state.mjs";

/** What the scripts need to know from a wrangler.toml, Perennial's own unless another is named. */
export function readWorkerConfig(file = join(root, "wrangler.toml")) {
  const path = resolve(file);
  const config = parseFile(path);
  const { producers = [], consumers = [] } = config.queues ?? {};
  const queues = [...producers, ...consumers].flatMap((entry) => [entry.queue, entry.dead_letter_queue]);
  return {
    path,
    name: config.name,
    accountId: config.account_id,
    vars: config.vars ?? {},
    crons: config.triggers?.crons ?? [],
    databases: (config.d1_databases ?? []).map((database) => database.database_name),
    queues: [...new Set(queues.filter(Boolean))],
    // The bundler ignores a tsconfig.json under node_modules unless told of it, and JSX then compiles for React.
    buildArgs: [
      "--tsconfig",
      config.tsconfig ? resolve(dirname(path), config.tsconfig) : join(root, "tsconfig.json"),
    ],
  };
}

function parseFile(path) {
  const text = readText(path);
  if (text === undefined) throw new Failure(`There is no file ${path}.`);
  try {
    return parse(text);
  } catch (error) {
    throw new Failure(`${path} is not valid TOML: ${error.message}`);
  }
}
