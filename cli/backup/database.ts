import type { Statement } from "./dump";
import type { Migration } from "./migrations";
import type { Sqlite } from "./sqlite";

/** The database that is backed up or restored: the local one, or the one in a Cloudflare account. */
export type Database = {
  /** What messages call it. */
  title: string;
  /** The whole database as it was at one moment. The caller closes it. */
  snapshot(migrations: Migration[]): Promise<Sqlite>;
  /** Fails unless the database can be restored into now. */
  prepareRestore(): Promise<void>;
  /** Runs a few short statements in one transaction. */
  execute(sql: string): Promise<unknown>;
  query<Row>(sql: string): Promise<Row[]>;
  /** Runs any number of statements in order, and tells `onRows` of the rows that have gone in. */
  load(statements: Iterable<Statement>, onRows: (count: number) => void): Promise<void>;
  /** The Worker's secrets, as far as they are kept in the state folder. */
  keptSecrets(): Record<string, string>;
  /** Calls `use` with the Worker that serves the database. If none can be reached, returns the reason instead. */
  withWorker(use: (url: string, adminToken: string) => Promise<void>): Promise<string | undefined>;
};
