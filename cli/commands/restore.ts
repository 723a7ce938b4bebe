import { statSync } from "node:fs";
import { chosenDatabase, databaseOptions, fileArgument } from "../backup/arguments";
import { auditAll } from "../backup/audit";
import type { Database } from "../backup/database";
import { migrate, unknownMigration } from "../backup/migrations";
import { readBackup } from "../backup/read";
import { replaceContents } from "../backup/replace";
import { keyWarning } from "../backup/sealed";
import { ranOnModernNode } from "../cloudflare/modern-node";
import type { Flags, Options } from "../command";
import { Failure, messageOf } from "../failure";
import { count } from "../progress";

export const help: string = `Usage: perennial restore FILE (--local | --remote) [options]

Loads a file from \`perennial backup\` or \`wrangler d1 export\`, applies the migrations that it lacks,
and runs the audit. The file is checked before anything is changed. Billing stays paused until
\`perennial resume\`. If a restore breaks off, run it again.

Options:
  --local        Into STATE_DIR (.perennial). Stop its server first
  --remote       Into the database in your Cloudflare account
  --force        Replace the data that is there
  --url URL      With --remote, the Worker that runs the audit (the one that \`perennial deploy\` kept)
  --config FILE  Another wrangler.toml

Environment:
  ADMIN_TOKEN    The Worker's admin token, unless \`perennial deploy\` has kept it in STATE_DIR`;

export const takesArguments = true;

export const options = {
  ...databaseOptions,
  force: { type: "boolean" },
  url: { type: "string" },
} satisfies Options;

/** Reads, checks and migrates the backup in a temporary copy, and only then touches the database. */
export async function run(flags: Flags<typeof options>, words: string[]): Promise<void> {
  const file = fileArgument("restore", flags, words);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Failure(`There is no file ${file}.`);
  if (await ranOnModernNode()) return;

  const { database, migrations } = await chosenDatabase(flags);
  const { db: copy, isRowsOnly } = await readBackup(file, file, migrations);
  try {
    const unknown = unknownMigration(copy, migrations);
    if (unknown) {
      throw new Failure(
        `${file} is from a newer version of Perennial, which has the migration ${unknown}. Upgrade, then restore it. Nothing was changed.`,
      );
    }
    if (isRowsOnly)
      console.error(`${file} holds only rows, so nothing shows whether its last rows are missing.`);
    for (const name of migrate(copy, migrations)) console.log(`Applied ${name} to the backup's data.`);

    await database.prepareRestore();
    const rows = await replaceContents(database, copy, flags.force ?? false);
    console.log(`Restored ${count(rows)} rows into ${database.title}.`);
    console.log("Billing is paused until you run `perennial resume`.");
    const warning = await keyWarning(copy, database.keptSecrets(), flags.local ? "--local" : "--remote");
    if (warning) console.error(warning);
  } finally {
    copy.close();
  }
  await audit(database);
}

async function audit(database: Database): Promise<void> {
  const obstacle = await database.withWorker(auditAll).catch((error) => {
    throw new Failure(`The data is restored, but the audit did not pass. ${messageOf(error)}`);
  });
  if (obstacle) console.error(`The audit was not run, because no Worker could be reached. ${obstacle}`);
  else console.log("The audit found nothing wrong.");
}
