import { randomUUID } from "node:crypto";
import { appendFile, writeFile } from "node:fs/promises";
import type { Statement } from "./dump";

/**
 * Writes the statements to `file`, about `partBytes` at a time. Yields the number of rows in each part while the file
 * holds that part.
 */
export async function* writeParts(
  statements: Iterable<Statement>,
  file: string,
  partBytes: number,
): AsyncGenerator<number> {
  let [bytes, rows] = [0, 0];
  for (const statement of statements) {
    // D1 knows an import by its hash, and must not take this part for one of an earlier restore.
    if (bytes === 0) await writeFile(file, `-- ${randomUUID()}\n`);
    await appendFile(file, `${statement.sql}\n`);
    bytes += Buffer.byteLength(statement.sql);
    rows += statement.rows;
    if (bytes < partBytes) continue;
    yield rows;
    [bytes, rows] = [0, 0];
  }
  if (bytes > 0) yield rows;
}
