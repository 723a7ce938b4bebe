import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));

const LIBRARIES = [
  "@mollie/api-client",
  "@cfworker/json-schema",
  "currency-codes",
  "drizzle-orm",
  "drizzle-orm/casing",
  "drizzle-orm/d1",
  "drizzle-orm/sqlite-core",
  "fast-check",
  "jose",
  "qs",
  "papaparse",
  "pdf-lib",
  "@pdf-lib/fontkit",
  "standardwebhooks",
  "stripe",
  "zod",
];

process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";
process.env.WRANGLER_SEND_METRICS = "false";

/** Tests that run in workerd, against real D1, Durable Objects and Queues. */
function inWorkerd(name, include, { isolate }) {
  return {
    root,
    cacheDir: `${root}.wrangler/vite`,
    // Wrangler bundles Mollie's client with the platform's own fetch in place of node-fetch, so the tests do too.
    resolve: { alias: { "node-fetch": "unenv/npm/node-fetch" } },
    plugins: [
      cloudflareTest(async ({ inject }) => ({
        wrangler: { configPath: `${root}wrangler.toml` },
        // Otherwise workerd prints a stack for each connection that a test cuts and each object that it resets.
        verbose: false,
        miniflare: {
          bindings: {
            ADMIN_TOKEN: crypto.randomUUID(),
            TOKEN_SECRET: crypto.randomUUID(),
            ENCRYPTION_KEY: crypto.randomUUID(),
            // With these, no test can reach a real provider.
            STRIPE_API_BASE: inject("standIns"),
            MOLLIE_API_BASE: inject("standIns"),
            FUZZ_ROUNDS: process.env.FUZZ_ROUNDS ?? "2",
            MIGRATIONS: await readD1Migrations(`${root}migrations`),
          },
        },
      })),
    ],
    test: {
      name,
      include,
      globalSetup: ["test/support/setup/site-server.ts", "test/stand-ins/global-setup.mjs"],
      setupFiles: ["test/support/setup/index.ts"],
      isolate,
      // workerd fetches modules one by one, so bundling the libraries saves seconds more.
      deps: {
        optimizer: {
          ssr: { enabled: true, include: LIBRARIES, exclude: ["crypto", "https", "url", "util"] },
        },
      },
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  };
}

export default defineConfig({
  root,
  test: {
    projects: [
      {
        root,
        test: {
          name: "unit",
          include: ["test/{unit,model}/**/*.test.ts"],
          isolate: false,
          testTimeout: 120_000,
        },
      },
      // Loading the Worker takes seconds, so each runtime serves many files. The setup file empties the database for each.
      inWorkerd("integration", ["test/integration/**/*.test.ts"], { isolate: false }),
      inWorkerd("long", ["test/long/**/*.test.ts", "test/{simulation,upgrade}/*.test.ts"], { isolate: true }),
    ],
    // One more than the cores, since the tests of retries and rate limits spend their time waiting.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    reporters: ["dot"],
    silent: "passed-only",
  },
});
