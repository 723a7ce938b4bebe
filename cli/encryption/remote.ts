import { setTimeout as sleep } from "node:timers/promises";
import { openAccount } from "../cloudflare/account";
import { type Deployment, deploymentFile } from "../cloudflare/deployments";
import type { WorkerConfig } from "../cloudflare/worker-config";
import { Failure } from "../failure";
import { readJson, writeJson } from "../state";
import { adminTokenFor, parseUrl } from "../target";
import type { Installation } from "./installation";

/** The Worker that this configuration deploys. Its Durable Objects keep old secrets for a while after a change. */
export async function remoteInstallation(
  stateDir: string,
  config: WorkerConfig,
  { urlFlag, waitSeconds }: { urlFlag: string | undefined; waitSeconds: number },
): Promise<Installation> {
  const account = await openAccount(config);
  const file = deploymentFile(stateDir, account.id, config.name);
  const read = (): Deployment => readJson<Deployment>(file) ?? { secrets: {} };
  const address = urlFlag ?? read().url ?? config.vars.PUBLIC_URL ?? process.env.PERENNIAL_URL;
  if (!address) throw new Failure(`Give the address of the Worker ${config.name} with --url.`);
  const url = parseUrl(address, "The Worker's address");
  const adminToken = adminTokenFor(url, stateDir);

  return {
    file,
    kept: () => read().secrets,
    keep(changes) {
      const deployment = read();
      const entries = Object.entries({ ...deployment.secrets, ...changes });
      writeJson(file, {
        ...deployment,
        secrets: Object.fromEntries(entries.filter(([, key]) => key !== null)),
      });
    },
    connect: async () => ({ url, adminToken }),
    async setKeys(change) {
      // The keys were checked at `url`, but are changed by name. If those are two Workers, this must not replace a
      // key that nobody holds. Nor may it go on with no such Worker, which wrangler would create.
      const needed = change.ENCRYPTION_KEY ? "SPARE_ENCRYPTION_KEY" : "ENCRYPTION_KEY";
      if (!(await account.secretNames()).includes(needed)) {
        throw new Failure(
          `The Worker ${config.name} has no ${needed}, so it is not the one at ${url}. Check --config and --url.`,
        );
      }
      await account.putSecrets(change);
    },
    async settle() {
      console.log(`Waiting ${waitSeconds} seconds for the keys to reach every part of the Worker`);
      await sleep(waitSeconds * 1000);
    },
    close: async () => {},
  };
}
