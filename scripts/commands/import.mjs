import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { poster } from "../api.mjs";
import { openCsv } from "../csv/parts.mjs";
import { Failure } from "../failure.mjs";
import { count, progressBar } from "../progress.mjs";
import { stateDirFromEnv } from "../state.mjs";
import { targetUrl } from "../target.mjs";

export const help = `Usage: perennial import FILE [options]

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
};

const RETRY_DELAYS_MS = [500, 2000];

/** Imports the file. Each request is all or nothing, so a file of several is checked whole beforehand. */
export async function run(flags, files) {
  if (files.length !== 1) throw new Failure("Name one file, as in: perennial import subscribers.csv");
  const [file] = files;
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Failure(`There is no file ${file}.`);
  const send = sender(flags);

  const csv = await openCsv(file);
  const { parts, rows, repeats } = await survey(csv);
  if (rows === 0) throw new Failure(`${file} has no rows below its header.`);

  if (flags["dry-run"] || parts > 1) {
    const { created, skipped, problems } = await sendAll(csv, rows, send, { dryRun: true });
    refuseIfAny([...problems, ...repeats], "Nothing was written.");
    if (flags["dry-run"]) {
      return console.log(
        `Dry run: would create ${count(created)} and skip ${count(skipped)}. Nothing was written.`,
      );
    }
  }

  const { created, skipped, problems } = await sendAll(csv, rows, send, { dryRun: false });
  refuseIfAny(problems, created ? resumeHint(created) : "Nothing was written.");
  console.log(`Created ${count(created)}, and skipped ${count(skipped)} that were already there.`);
}

const resumeHint = (created) =>
  `${count(created)} were created before this. Run the same command to carry on.`;

/** Gives `send(text, dryRun)`. A repeated request skips what is there, so a passing fault is retried. */
function sender({ url, key = process.env.PERENNIAL_KEY, price, "date-order": dateOrder }) {
  if (dateOrder !== undefined && !["dmy", "mdy"].includes(dateOrder)) {
    throw new Failure(`--date-order must be dmy or mdy, not "${dateOrder}".`);
  }
  const badPrice = price.find((pair) => !/^[^=:,]+=[^=:,]+$/.test(pair));
  if (badPrice !== undefined)
    throw new Failure(`--price must look like STRIPE_ID=price_12, not "${badPrice}".`);
  if (!key) throw new Failure("Set PERENNIAL_KEY to the merchant's secret key, or pass --key.");

  const post = poster(targetUrl(url, stateDirFromEnv()), key);
  const prices = price.map((pair) => pair.replace("=", ":")).join(",");
  return async (text, dryRun) => {
    const query = new URLSearchParams(
      Object.entries({ dryRun, dateOrder, prices }).filter(([, value]) => value),
    );
    const attempt = async () => (await post(`/api/imports?${query}`, text)).import;
    for (const delay of RETRY_DELAYS_MS) {
      try {
        return await attempt();
      } catch (error) {
        if (error.status < 500 && error.status !== 429) throw error;
        await sleep(delay);
      }
    }
    return attempt();
  };
}

/** Counts the file, and finds the ids that come again in a later part, which no one request could see. */
async function survey(csv) {
  const totals = { parts: 0, rows: 0, repeats: [] };
  const earlier = new Map();
  for await (const part of csv.parts()) {
    totals.parts++;
    totals.rows += part.rows;
    const ids = part.ids().filter(({ id }) => id);
    for (const { row, id } of ids.filter(({ id }) => earlier.has(id))) {
      totals.repeats.push({ row, column: "id", message: `Row ${earlier.get(id)} has the same id.` });
    }
    for (const { row, id } of ids) earlier.set(id, earlier.get(id) ?? row);
  }
  return totals;
}

/** A dry run goes on past a bad part, to report every bad row. A real one stops there. */
async function sendAll(csv, rows, send, { dryRun }) {
  const result = { created: 0, skipped: 0, problems: [] };
  const bar = progressBar(dryRun ? "Checking" : "Importing", rows);
  try {
    for await (const part of csv.parts()) {
      const {
        created = 0,
        skipped = 0,
        problems = [],
      } = await send(part.text, dryRun).catch((error) => badRows(error, part));
      result.created += created;
      result.skipped += skipped;
      result.problems = result.problems.concat(problems);
      if (problems.length > 0 && !dryRun) break;
      bar.advance(part.rows);
    }
    return result;
  } catch (error) {
    if (!dryRun && result.created > 0) error.message += `\n${resumeHint(result.created)}`;
    throw error;
  } finally {
    bar.end();
  }
}

function badRows(error, { rowInFile }) {
  if (error.status !== 400 || !error.details.some(({ row }) => row)) throw error;
  const problems = error.details.map(({ row, column, field, message }) => ({
    row: row && rowInFile(row),
    column: column ?? field,
    message: message.replace(/(?<=\b[Rr]ow )\d+/g, (named) => rowInFile(Number(named))),
  }));
  return { problems };
}

function refuseIfAny(problems, outcome) {
  if (problems.length === 0) return;
  const describe = ({ row, column, message }) =>
    `  ${[row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(", ")}: ${message}`;
  // Every part reports a fault in the header.
  const lines = [...new Set(problems.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)).map(describe))];
  const heading = lines.length === 1 ? "1 problem" : `${count(lines.length)} problems`;
  throw new Failure(`The file has ${heading}:\n${lines.join("\n")}\n${outcome}`);
}
