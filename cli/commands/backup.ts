import { statSync } from "node:fs";
import { dirname } from "node:path";
import { chosenDatabase, databaseOptions, fileArgument } from "../backup/arguments";
import { writeBackup } from "../backup/file";
import { isHalfRestored } from "../backup/marker";
import { hasTable } from "../backup/schema";
import { ranOnModernNode } from "../cloudflare/modern-node";
import type { Flags, Options } from "../command";
import { Failure } from "../failure";
import { count } from "../progress";

export const help: string = `Usage: perennial backup FILE (--local | --remote) [options]

Writes the whole database, as it is at one moment, to a file that \`perennial restore\` loads.
The file does not hold ENCRYPTION_KEY. Keep a copy of that too.

Options:
  --local        The data in STATE_DIR (.perennial), whether or not its server is running
  --remote       The database in your Cloudflare account. It answers no queries while D1 exports it
  --config FILE  Another wrangler.toml`;

export const takesArguments = true;

export const options = databaseOptions satisfies Options;

/** Writes the backup. A file that is already there is replaced only by a whole one. */
export async function run(flags: Flags<typeof options>, words: string[]): Promise<void> {
  const file = fileArgument("backup", flags, words);
  const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });
  if (!statOf(dirname(file))?.isDirectory()) throw new Failure(`There is no folder ${dirname(file)}.`);
  if (statOf(file)?.isFile() === false) throw new Failure(`${file} is not a file. Name the file to write.`);
  if (await ranOnModernNode()) return;

  const { database, migrations } = await chosenDatabase(flags);
  const snapshot = await database.snapshot(migrations);
  try {
    if (isHalfRestored(snapshot)) {
      throw new Failure(
        `A restore into ${database.title} has not finished, so there is nothing whole to back up.`,
      );
    }
    if (!hasTable(snapshot, "d1_migrations")) throw new Failure(`There is nothing in ${database.title}.`);
    const rows = await writeBackup(snapshot, file);
    console.log(`Backed up ${count(rows)} rows of ${database.title} to ${file}.`);
    console.log("Keep ENCRYPTION_KEY too: it is not in the file, and gateway and webhook secrets need it.");
  } finally {
    snapshot.close();
  }
}
