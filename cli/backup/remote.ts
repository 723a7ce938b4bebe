// The database in a Cloudflare account, through wrangler's export and import. Both stream to and from a file.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { NoAnswer } from "../api";
import { openAccount, parseOutput } from "../cloudflare/account";
import { type Deployment, deploymentFile } from "../cloudflare/deployments";
import type { WorkerConfig } from "../cloudflare/worker-config";
import { runWrangler } from "../cloudflare/wrangler";
import { Failure } from "../failure";
import { readJson } from "../state";
import { adminTokenFor } from "../target";
import type { Database } from "./database";
import { mendExport } from "./mend";
import { writeParts } from "./parts";
import { readBackup } from "./read";
import { withScratchFolder } from "./scratch";

/** D1 imports up to 5 GB at once. Smaller parts show progress, and need little disk. */
const PART_BYTES = 100_000_000;

/** The remote database of this name. `givenUrl` is its Worker's address, in place of the one that `deploy` kept. */
export async function remoteDatabase(
  config: WorkerConfig,
  name: string,
  { stateDir, givenUrl }: { stateDir: string; givenUrl: string | undefined },
): Promise<Database> {
  const account = await openAccount(config);
  const title = `the database ${name} in account ${account.id}`;
  const kept = readJson<Deployment>(deploymentFile(stateDir, account.id, config.name));
  const d1 = (command: string, ...args: string[]): Promise<string> =>
    runWrangler(["d1", command, name, "--remote", "--config", config.path, ...args], {
      env: { CLOUDFLARE_ACCOUNT_ID: account.id },
    });
  const execute = (sql: string): Promise<string> => d1("execute", "--json", "--command", sql);
  const query = async <Row>(sql: string): Promise<Row[]> =>
    parseOutput<{ results: Row[] }[]>(await execute(sql)).flatMap(({ results }) => results);

  return {
    title,
    execute,
    query,
    snapshot: (migrations) =>
      withScratchFolder(tmpdir(), async (folder) => {
        const file = join(folder, "export.sql");
        console.error(`Exporting ${title}. D1 answers no queries until that is done.`);
        await d1("export", "--skip-confirmation", "--output", file);
        const { db } = await readBackup(file, "D1's export", migrations);
        await mendExport(db, { query });
        return db;
      }),

    async prepareRestore() {
      if ((await account.databaseNames()).includes(name)) return;
      throw new Failure(
        `Account ${account.id} has no database ${name}. Run \`perennial deploy\` first, with ENCRYPTION_KEY set to the original key.`,
      );
    },

    load: (statements, onRows) =>
      withScratchFolder(tmpdir(), async (folder) => {
        const file = join(folder, "part.sql");
        for await (const rows of writeParts(statements, file, PART_BYTES)) {
          await d1("execute", "--yes", "--file", file);
          onRows(rows);
        }
      }),

    keptSecrets: () => kept?.secrets ?? {},

    async withWorker(use) {
      const url = givenUrl ?? kept?.url;
      if (!url) return `No deployment is kept in ${stateDir}, and no --url was given.`;
      try {
        await use(url, adminTokenFor(url, stateDir));
        return undefined;
      } catch (error) {
        if (error instanceof NoAnswer) return error.message;
        throw error;
      }
    },
  };
}
