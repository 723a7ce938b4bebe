import { type DrizzleD1Database, drizzle } from "drizzle-orm/d1";
import type { Env } from "../env";

/** The database, or a session on it that may be served by a replica. */
export type Connection = Pick<D1Database, "prepare" | "batch">;

/** One merchant's records. Every query but the directory's takes one of these. */
export type Store = {
  readonly merchantId: number;
  readonly d1: Connection;
  readonly db: DrizzleD1Database;
};

/** Drizzle, on a connection. */
export function queriesOn(connection: Connection): DrizzleD1Database {
  return drizzle(connection as D1Database, { casing: "snake_case" });
}

/** The database that holds a merchant's rows. Today there is one for all merchants. */
export function databaseOf(env: Env, _merchantId: number): D1Database {
  return env.DB;
}

/** Opens a merchant's store. */
export function storeOf(env: Env, merchantId: number, d1: Connection = databaseOf(env, merchantId)): Store {
  let db: DrizzleD1Database | undefined;
  return {
    merchantId,
    d1,
    get db() {
      db ??= queriesOn(d1);
      return db;
    },
  };
}
