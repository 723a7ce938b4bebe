import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BadFile } from "../../src/csv/faults";
import { ApiError, type Detail, poster } from "../api";
import type { Flags, Options } from "../command";
import { type Part, readParts } from "../csv-parts";
import { Failure } from "../failure";
import { count, progressBar } from "../progress";
import { stateDirFromEnv } from "../state";
import { targetUrl } from "../target";

export const help: string = `Usage: perennial import FILE [options]

Imports subscribers from a CSV file of any size. Nobody is charged or emailed. One bad row
means that nothing is written. Ids that are already there are skipped, so it is safe to repeat.

Columns: id, email, name, price_id, start_date, paid_until, and optionally quantity, ended_at,
gateway, payment_token. Stripe's subscription export is read too, given --price.

Options:
  --dry-run                   Check the file and write nothing
  --date-order dmy|mdy        How to read a date such as 03/04/2026
  --price STRIPE_ID=price_12  The price that stands for one of Stripe's; repeat for each
  --url URL                   The server (PERENNIAL_URL, or else the local one)
  --key KEY                   The merchant's secret key (better given as PERENNIAL_KEY)`;

export const takesArguments = true;

export const options = {
  "dry-run": { type: "boolean" },
  "date-order": { type: "string" },
  price: { type: "string", multiple: true, default: [] },
  url: { type: "string" },
  key: { type: "string" },
} satisfies Options;

const RETRY_DELAYS_MS = [500, 2000];

type Counts = { created: number; skipped: number };

type SendPart = (text: string, dryRun: boolean) => Promise<Counts>;

const resumeHint = (created: number): string =>
  `${count(created)} were created before this. Run the same command to carry on.`;

/** A request that is repeated skips what is already there, so a passing fault is retried. */
function sender(flags: Flags<typeof options>): SendPart {
  const { url, key = process.env.PERENNIAL_KEY, price, "date-order": dateOrder } = flags;
  if (dateOrder !== undefined && !["dmy", "mdy"].includes(dateOrder))
    throw new Failure(`--date-order must be dmy or mdy, not "${dateOrder}".`);
  const badPrice = price.find((pair) => !/^[^=:,]+=[^=:,]+$/.test(pair));
  if (badPrice !== undefined)
    throw new Failure(`--price must look like STRIPE_ID=price_12, not "${badPrice}".`);
  if (!key) throw new Failure("Set PERENNIAL_KEY to the merchant's secret key, or pass --key.");

  const post = poster(targetUrl(url, stateDirFromEnv()), key);
  const prices = price.map((pair) => pair.replace("=", ":")).join(",");
  return async (text, dryRun) => {
    const query = new URLSearchParams({
      ...(dryRun && { dryRun: "true" }),
      ...(dateOrder && { dateOrder }),
      ...(prices && { prices }),
    });
    const attempt = async (): Promise<Counts> =>
      (await post<{ import: Counts }>(`/api/imports?${query}`, text)).import;
    for (const delay of RETRY_DELAYS_MS) {
      try {
        return await attempt();
      } catch (error) {
        if (error instanceof ApiError && error.status < 500 && error.status !== 429) throw error;
        await sleep(delay);
      }
    }
    return attempt();
  };
}

/** Counts the file, and finds the ids that come again in a later part, which no one request could see. */
function survey(parts: Iterable<Part>): { partCount: number; rowCount: number; repeats: Detail[] } {
  let [partCount, rowCount] = [0, 0];
  const repeats: Detail[] = [];
  const earlier = new Map<string | undefined, number>();
  for (const { rows } of parts) {
    partCount += 1;
    rowCount += rows.length;
    for (const { number, id } of rows.filter(({ id }) => earlier.has(id)))
      repeats.push({ row: number, column: "id", message: `Row ${earlier.get(id)} has the same id.` });
    for (const { number, id } of rows) if (id && !earlier.has(id)) earlier.set(id, number);
  }
  return { partCount, rowCount, repeats };
}

/** The bad rows that the server found in a part, numbered as in the whole file. Any other error is thrown. */
function badRows(error: unknown, { rowInFile }: Part): Detail[] {
  if (!(error instanceof ApiError && error.status === 400 && error.details.some(({ row }) => row)))
    throw error;
  return error.details.map(({ row, column, field, message }) => ({
    row: row && rowInFile(row),
    column: column ?? field,
    message: message.replace(/(?<=\b[Rr]ow )\d+/g, (named) => String(rowInFile(Number(named)))),
  }));
}

/** A dry run goes on past a bad part, to report every bad row. A real one stops there. */
async function sendAll(
  parts: Iterable<Part>,
  send: SendPart,
  { rowCount, dryRun }: { rowCount: number; dryRun: boolean },
): Promise<Counts & { problems: Detail[] }> {
  let [created, skipped] = [0, 0];
  let problems: Detail[] = [];
  const bar = progressBar(dryRun ? "Checking" : "Importing", rowCount);
  try {
    for (const part of parts) {
      try {
        const counts = await send(part.text, dryRun);
        created += counts.created;
        skipped += counts.skipped;
      } catch (error) {
        problems = problems.concat(badRows(error, part));
        if (!dryRun) break;
      }
      bar.advance(part.rows.length);
    }
    return { created, skipped, problems };
  } catch (error) {
    if (error instanceof Error && !dryRun && created > 0) error.message += `\n${resumeHint(created)}`;
    throw error;
  } finally {
    bar.end();
  }
}

function refuseIfAny(problems: Detail[], outcome: string): void {
  if (problems.length === 0) return;
  const describe = ({ row, column, message }: Detail): string =>
    `  ${[row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(", ")}: ${message}`;
  // Every part reports a fault in the header.
  const lines = [...new Set(problems.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)).map(describe))];
  const heading = lines.length === 1 ? "1 problem" : `${count(lines.length)} problems`;
  throw new Failure(`The file has ${heading}:\n${lines.join("\n")}\n${outcome}`);
}

/** Each request is all or nothing, so a file of several parts is checked whole beforehand. */
async function importFile(file: string, send: SendPart, onlyCheck: boolean): Promise<string> {
  const parts = readParts(file);
  const { partCount, rowCount, repeats } = survey(parts);
  if (rowCount === 0) throw new Failure(`${file} has no rows below its header.`);

  if (onlyCheck || partCount > 1) {
    const { created, skipped, problems } = await sendAll(parts, send, { rowCount, dryRun: true });
    refuseIfAny([...problems, ...repeats], "Nothing was written.");
    if (onlyCheck)
      return `Dry run: would create ${count(created)} and skip ${count(skipped)}. Nothing was written.`;
  }
  const { created, skipped, problems } = await sendAll(parts, send, { rowCount, dryRun: false });
  refuseIfAny(problems, created ? resumeHint(created) : "Nothing was written.");
  return `Created ${count(created)}, and skipped ${count(skipped)} that were already there.`;
}

/** Imports the file. */
export async function run(flags: Flags<typeof options>, [file, another]: string[]): Promise<void> {
  if (file === undefined || another !== undefined)
    throw new Failure("Name one file, as in: perennial import subscribers.csv");
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Failure(`There is no file ${file}.`);
  try {
    console.log(await importFile(file, sender(flags), flags["dry-run"] ?? false));
  } catch (error) {
    if (error instanceof BadFile) refuseIfAny(error.faults, "Nothing was written.");
    throw error;
  }
}
