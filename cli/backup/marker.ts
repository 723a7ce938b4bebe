// The one row of `restores` tells the Worker of a restore. It refuses writes until `loaded` is 1, and then keeps
// billing paused until `perennial resume`.
import { hasTable } from "./schema";
import type { Sqlite } from "./sqlite";

/** The first thing that a restore writes. `time` is SQL for the time in milliseconds. */
export function markStarted(time: string): string {
  return [
    "CREATE TABLE IF NOT EXISTS `restores` (`id` integer PRIMARY KEY NOT NULL, `loaded` integer NOT NULL);",
    "DELETE FROM `restores`;",
    `INSERT INTO \`restores\` (\`id\`, \`loaded\`) VALUES (${time}, 0);`,
  ].join("\n");
}

/** The last thing that a restore writes. */
export const MARK_LOADED = "UPDATE `restores` SET `loaded` = 1;";

/** Finds a row if a restore was started and has not finished. */
export const UNFINISHED_QUERY = "SELECT 1 FROM `restores` WHERE `loaded` = 0";

/** Whether the database holds only what an unfinished restore has put there. */
export function isHalfRestored(db: Sqlite): boolean {
  return hasTable(db, "restores") && db.prepare(UNFINISHED_QUERY).get() !== undefined;
}
