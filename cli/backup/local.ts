// The database in the state folder. Wrangler holds a whole export or import in memory, so this opens the file itself.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { WorkerConfig } from "../cloudflare/worker-config";
import { runWrangler } from "../cloudflare/wrangler";
import { Failure, messageOf } from "../failure";
import { refuseIfInUse, startServer } from "../local/server";
import { keepLocalSecrets, localSecrets } from "../secrets";
import type { Database } from "./database";
import { openSqlite, type Sqlite } from "./sqlite";

const LOCK_WAIT_MS = 10_000;

/** The local database of this name. */
export function localDatabase(config: WorkerConfig, name: string, stateDir: string): Database {
  const title = `the database in ${stateDir}`;

  const inTransaction = async <T>(use: (db: Sqlite) => T | Promise<T>): Promise<T> => {
    const db = openSqlite(findFile(stateDir), { timeout: LOCK_WAIT_MS });
    try {
      db.exec("BEGIN IMMEDIATE");
      const result = await use(db);
      db.exec("COMMIT");
      return result;
    } catch (error) {
      throw new Failure(`Could not write to ${title}: ${messageOf(error)}.`);
    } finally {
      db.close();
    }
  };

  return {
    title,
    async snapshot() {
      const db = openSqlite(findFile(stateDir), { readOnly: true, timeout: LOCK_WAIT_MS });
      // The file has a write-ahead log, so a transaction reads one moment while a running server goes on writing.
      db.exec("BEGIN");
      return db;
    },

    async prepareRestore() {
      await refuseIfInUse(stateDir);
      keepLocalSecrets(stateDir, undefined);
      // Wrangler creates the file when it is first used.
      const local = ["--config", config.path, "--local", "--persist-to", join(stateDir, "data")];
      await runWrangler(["d1", "execute", name, "--command", "SELECT 1", ...local]);
    },

    execute: (sql) => inTransaction((db) => db.exec(sql)),
    query: <Row>(sql: string) => inTransaction((db) => db.prepare<Row>(sql).all()),
    load: (statements, onRows) =>
      inTransaction(async (db) => {
        for (const { sql, rows } of statements) {
          db.exec(sql);
          onRows(rows);
          // Lets the command notice that it has been told to end.
          await nextTurn();
        }
      }),

    keptSecrets: () => localSecrets(stateDir),

    async withWorker(use) {
      const server = await startServer({ stateDir, config: config.path });
      await use(server.url, server.adminToken).finally(server.stop);
      return undefined;
    },
  };
}

function findFile(stateDir: string): string {
  const folder = join(stateDir, "data/v3/d1/miniflare-D1DatabaseObject");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const [file, ...others] = names.filter((name) => /^[0-9a-f]{64}\.sqlite$/.test(name));
  if (!file)
    throw new Failure(`There is no database in ${stateDir}. Set STATE_DIR to the server's state folder.`);
  if (others.length > 0)
    throw new Failure(`${folder} holds several databases. Move away those that are not in use.`);
  return join(folder, file);
}
