// The backup file: a line that names it, SQL, and a line with the checksum of all that came before.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Failure } from "../failure";
import { progressBar } from "../progress";
import { manifest } from "../project";
import { countRows, dump } from "./dump";
import { MARK_LOADED, markStarted } from "./marker";
import { withScratchFolder } from "./scratch";
import type { Sqlite } from "./sqlite";

const HEADER = "-- Perennial backup";
const TRAILER = "-- End of backup. SHA-256: ";
const TRAILER_BYTES = TRAILER.length + 64 + 1;

/** Writes the database to a private file, which appears only once it is whole. Returns the number of rows. */
export function writeBackup(db: Sqlite, file: string): Promise<number> {
  return withScratchFolder(dirname(file), async (folder) => {
    const draft = join(folder, "unfinished");
    const output = await open(draft, "wx", 0o600);
    const hash = createHash("sha256");
    const writeLine = (line: string): Promise<void> => {
      const bytes = Buffer.from(`${line}\n`);
      hash.update(bytes);
      return output.appendFile(bytes);
    };
    const total = countRows(db);
    const bar = progressBar("Writing", total);
    try {
      await writeLine(`${HEADER} made by version ${manifest.version} at ${new Date().toISOString()}`);
      // With these marks, a backup that is loaded by another tool also leaves billing paused.
      await writeLine(markStarted("unixepoch() * 1000"));
      for (const { sql, rows } of dump(db)) {
        await writeLine(sql);
        bar.advance(rows);
      }
      await writeLine(MARK_LOADED);
      await output.appendFile(`${TRAILER}${hash.digest("hex")}\n`);
      await output.sync();
    } finally {
      bar.end();
      await output.close();
    }
    await rename(draft, file);
    return total;
  });
}

/** Whether the file is one that `writeBackup` wrote. Fails if it is, and has since been cut off or changed. */
export async function verifyChecksum(file: string, size: number): Promise<boolean> {
  const bodyBytes = Math.max(size - TRAILER_BYTES, 0);
  const head = await textAt(file, 0);
  const tail = await textAt(file, bodyBytes);
  if (!tail.startsWith(TRAILER)) {
    if (!head.includes(HEADER)) return false;
    throw new Failure("it was cut off or changed, and no longer ends with its checksum");
  }
  const hash = createHash("sha256");
  for await (const bytes of createReadStream(file, { end: Math.max(bodyBytes - 1, 0) })) hash.update(bytes);
  if (tail !== `${TRAILER}${hash.digest("hex")}\n`)
    throw new Failure("it is damaged, and does not match its checksum");
  return true;
}

async function textAt(file: string, start: number): Promise<string> {
  return (
    await createReadStream(file, { start, end: start + TRAILER_BYTES - 1, encoding: "latin1" }).toArray()
  ).join("");
}
