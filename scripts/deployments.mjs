// What `deploy` remembers of each deployment: `{ url, secrets }`. Cloudflare never gives a secret back.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readJson } from "./state.mjs";

const folder = (stateDir) => join(stateDir, "deployments");

/** The file of one Worker in one account. */
export function deploymentFile(stateDir, accountId, workerName) {
  return join(folder(stateDir), `${workerName}.${accountId}.json`);
}

/** The deployment at this address, if it was made from this state folder. */
export function deploymentAt(stateDir, url) {
  const names = existsSync(folder(stateDir)) ? readdirSync(folder(stateDir)) : [];
  return names
    .filter((name) => name.endsWith(".json"))
    .map((name) => readJson(join(folder(stateDir), name)))
    .find((deployment) => deployment.url === url);
}
