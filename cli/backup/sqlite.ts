// Node's own SQLite, which Node 20 and its type declarations lack. See `ranOnModernNode`.
import { createRequire } from "node:module";

type Value = string | number | Uint8Array | null;

/** As much of `DatabaseSync` as backups use. The caller says what shape a row has. */
export type Sqlite = {
  exec(sql: string): void;
  prepare<Row>(sql: string): {
    run(...values: Value[]): unknown;
    get(...values: Value[]): Row | undefined;
    all(...values: Value[]): Row[];
    iterate(): Iterable<Row>;
  };
  close(): void;
};

type Options = { readOnly?: boolean; enableForeignKeyConstraints?: boolean; timeout?: number };

/** Opens a database file. */
export function openSqlite(file: string, options: Options = {}): Sqlite {
  const { DatabaseSync } = createRequire(import.meta.url)("node:sqlite");
  return new DatabaseSync(file, options);
}

/** A database that takes rows in any order. It lies on disk with no name, so even SIGKILL leaves nothing behind. */
export function temporarySqlite(): Sqlite {
  return openSqlite("", { enableForeignKeyConstraints: false });
}

/** A table's or a column's name, as SQL. */
export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
