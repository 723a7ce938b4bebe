import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse, stringify } from "smol-toml";
import { startServer } from "../../cli/server.mjs";

export const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export async function withServer(options, work) {
  const server = await startServer(options);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

/** The same, on Perennial's own configuration with another Worker of this folder as its entry. */
export async function withWorker(main, options, work) {
  const folder = mkdtempSync(join(tmpdir(), "perennial-bench-"));
  const config = { ...parse(readFileSync(path("../../wrangler.toml"), "utf8")), main: path(main) };
  for (const database of config.d1_databases) database.migrations_dir = path("../../migrations");
  writeFileSync(join(folder, "wrangler.toml"), stringify(config));
  return withServer({ ...options, config: join(folder, "wrangler.toml") }, work).finally(() =>
    rmSync(folder, { recursive: true }),
  );
}
