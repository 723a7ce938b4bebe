import { Failure } from "../failure";
import { startServer } from "../local/server";
import { changeLocalSecrets, localSecrets, localSecretsFile } from "../secrets";
import type { Server } from "../server.mjs";
import type { Installation } from "./installation";

/**
 * The data in a state folder, served by a server of the command's own. Wrangler reads secrets only at its start,
 * so a change of keys restarts that server, and leaves nothing to wait for.
 */
export function localInstallation(stateDir: string, config: string | undefined): Installation {
  if (!localSecrets(stateDir).ENCRYPTION_KEY)
    throw new Failure(`There is no local Perennial in ${stateDir}. Set STATE_DIR to its folder.`);
  let server: Server | undefined;
  const close = async (): Promise<void> => {
    await server?.stop();
    server = undefined;
  };
  return {
    file: localSecretsFile(stateDir),
    kept: () => localSecrets(stateDir),
    keep: (changes) => changeLocalSecrets(stateDir, changes),
    async connect() {
      server ??= await startServer({ stateDir, config });
      return server;
    },
    async setKeys(change) {
      await close();
      changeLocalSecrets(stateDir, change);
    },
    settle: async () => {},
    close,
  };
}
