// Runs many seeds of the simulation in workerd. See docs/reliability.md for the options.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { parse } from "smol-toml";

const root = fileURLToPath(new URL("../..", import.meta.url));
const read = (path) => readFileSync(root + path, "utf8");

function option(name, fallback) {
  const value = Number(process.env[name] ?? fallback);
  if (Number.isSafeInteger(value) && value >= 1) return value;
  console.error(`${name} must be a whole number from 1 up`);
  process.exit(2);
}

const firstSeed = option("SEED", 1);
const seeds = option("SEEDS", process.env.SEED ? 1 : 200);
const steps = option("STEPS", 500);
const gateway = process.env.GATEWAY ?? "sandbox";
const shortcut = Boolean(process.env.SHORTCUT);

/** A cron tick looks at every merchant, so the database is replaced before earlier seeds slow it down. */
const SEEDS_PER_DATABASE = 10;

const config = parse(read("wrangler.toml"));
const migrations = readdirSync(`${root}migrations`)
  .filter((name) => name.endsWith(".sql"))
  .flatMap((name) => read(`migrations/${name}`).split("--> statement-breakpoint"));

/** The simulation prints no documents, so their libraries are left out. */
const withoutUnused = {
  name: "without-unused",
  setup({ onResolve, onLoad }) {
    const filter = /^(pdf-lib|@pdf-lib\/)|\.ttf$/;
    onResolve({ filter }, ({ path }) => ({ path, namespace: "unused" }));
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {}" }));
  },
};

const { outputFiles } = await build({
  entryPoints: [`${root}test/simulation/worker.ts`],
  bundle: true,
  write: false,
  format: "esm",
  conditions: ["workerd", "worker", "browser"],
  external: ["cloudflare:*", "node:*"],
  // As wrangler bundles Mollie's client.
  alias: {
    "node-fetch": "unenv/npm/node-fetch",
    ...Object.fromEntries(["crypto", "https", "url", "util"].map((name) => [name, `node:${name}`])),
  },
  plugins: [withoutUnused],
  logLevel: "error",
});

async function startRuntime() {
  const runtime = new Miniflare(
    convertV4MiniflareOptions({
      cf: false,
      // workerd reports each reset of a Durable Object, and there are thousands.
      handleStructuredLogs: () => {},
      workers: [
        {
          name: "simulation",
          modulesRoot: root,
          modules: [{ type: "ESModule", path: `${root}worker.js`, contents: outputFiles[0].text }],
          compatibilityDate: config.compatibility_date,
          compatibilityFlags: config.compatibility_flags,
          d1Databases: ["DB"],
          durableObjects: Object.fromEntries(
            [...config.durable_objects.bindings, { name: "SHORTCUT", class_name: "Shortcut" }].map(
              ({ name, class_name }) => [name, { className: class_name, useSQLite: true }],
            ),
          ),
          bindings: Object.fromEntries(
            ["ADMIN_TOKEN", "TOKEN_SECRET", "ENCRYPTION_KEY"].map((name) => [name, crypto.randomUUID()]),
          ),
        },
      ],
    }),
  );
  const ask = async (body) => {
    const response = await runtime.dispatchFetch("http://localhost/", {
      method: "POST",
      body: JSON.stringify({ ...body, shortcut }),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  await ask({ statements: migrations });
  return { ask, stop: () => runtime.dispose() };
}

const totals = { steps: 0, books: {}, faults: {} };
const failed = [];

function add(sums, figures) {
  for (const [name, figure] of Object.entries(figures)) sums[name] = (sums[name] ?? 0) + figure;
}

async function runSeed(runtime, seed) {
  const began = Date.now();
  const result = await runtime.ask({ seed, steps, sabotage: process.env.SABOTAGE, gateway });
  if (process.env.TRACE) console.log(result.trace.join("\n"));
  for (const { results } of process.env.SQL
    ? await runtime.ask({ statements: process.env.SQL.split(";") })
    : [])
    for (const row of results) console.log(JSON.stringify(row));
  if (result.failure) {
    failed.push(seed);
    console.log(`seed ${seed}: FAILED after ${result.steps} steps\n  ${result.failure}`);
    console.log(`  Replay it with: GATEWAY=${gateway} SEED=${seed} STEPS=${steps} TRACE=1 npm run simulate`);
    return;
  }
  totals.steps += result.steps;
  add(totals.books, result.books);
  add(totals.faults, result.faults);
  const { days, invoices } = result.books;
  const seconds = ((Date.now() - began) / 1000).toFixed(1);
  console.log(
    `seed ${seed}: ${result.steps} steps, ${days} days, ${invoices} invoices, digest ${result.digest}, ${seconds} s (${totals.steps} in all)`,
  );
}

for (let done = 0; done < seeds; ) {
  const runtime = await startRuntime();
  try {
    do await runSeed(runtime, firstSeed + done);
    while (++done < seeds && done % SEEDS_PER_DATABASE !== 0);
  } finally {
    await runtime.stop();
  }
}

console.table({ ...totals.books, ...Object.fromEntries(Object.entries(totals.faults).sort()) });
console.log(`${totals.steps} steps ran clean, in ${seeds - failed.length} of ${seeds} seeds.`);
if (failed.length > 0) {
  console.log(`Failed: ${failed.join(", ")}`);
  process.exitCode = 1;
}
