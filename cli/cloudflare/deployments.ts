import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readJson } from "../state";

/** What `deploy` remembers of a deployment, since Cloudflare never gives a secret back. */
export type Deployment = { url?: string; secrets: Record<string, string> };

const folder = (stateDir: string): string => join(stateDir, "deployments");

/** The file of one Worker in one account. */
export function deploymentFile(stateDir: string, accountId: string, workerName: string): string {
  return join(folder(stateDir), `${workerName}.${accountId}.json`);
}

/** The deployment at this address, if it was made from this state folder. */
export function deploymentAt(stateDir: string, url: string): Deployment | undefined {
  const names = existsSync(folder(stateDir)) ? readdirSync(folder(stateDir)) : [];
  return names
    .filter((name) => name.endsWith(".json"))
    .map((name) => readJson<Deployment>(join(folder(stateDir), name)))
    .find((deployment) => deployment?.url === url);
}
