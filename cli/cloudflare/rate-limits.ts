// Workers in one account that have the same `namespace_id` share their rate limit counters.

import { createHash } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "smol-toml";
import { parseWranglerToml, type WorkerConfig } from "./worker-config";

const DEFAULT_NAME = "perennial";
const DEFAULT_NAMESPACE = "7301";

/** Above the small numbers that people choose for themselves, and within 31 bits. */
function namespaceFor(workerName: string): string {
  const digest = createHash("sha256").update(workerName).digest("hex");
  return String(1_000_000 + Number.parseInt(digest.slice(0, 7), 16));
}

/**
 * Calls `use` with the path of the wrangler.toml to upload. If the Worker was renamed but still has the default
 * namespace, that is a temporary copy with a namespace derived from the name. Wrangler has no flag for this.
 */
export async function withOwnRateLimits<T>(
  config: WorkerConfig,
  use: (path: string) => Promise<T>,
): Promise<T> {
  const toml = parseWranglerToml(config.path);
  const shared = toml.ratelimits?.find(({ namespace_id }) => namespace_id === DEFAULT_NAMESPACE);
  if (!shared || config.name === DEFAULT_NAME) return use(config.path);

  shared.namespace_id = namespaceFor(config.name);
  // Beside the original, because the paths in it are relative.
  const copy = join(dirname(config.path), `.perennial-upload-${process.pid}.toml`);
  writeFileSync(copy, stringify(toml));
  try {
    return await use(copy);
  } finally {
    rmSync(copy, { force: true });
  }
}
