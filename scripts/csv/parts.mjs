// Cuts a CSV file of any size into parts that the import route takes, each a whole CSV file in itself.
import Papa from "papaparse";
import { Failure } from "../failure.mjs";
import { decode, detectEncoding } from "./decode.mjs";
import { splitRows } from "./rows.mjs";

/** The most that one request may hold. */
const LIMITS = { rows: 10_000, bytes: 10_000_000 };

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_WITHIN_ROWS = 100;

/** Columns of Perennial's format and of Stripe's export. A row with two of them is the header. */
const KNOWN_COLUMNS = /^(id|(customer)?(email|name)|priceid|plan|startdate|paiduntil|quantity)$/;

const isBlank = (text) => /^[\s,;|"]*$/.test(text);
const cellsOf = (text, delimiter) => Papa.parse(text.replace(/[\r\n]+$/, ""), { delimiter }).data[0] ?? [];
const columnsOf = (text, delimiter) =>
  cellsOf(text, delimiter).map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ""));

/**
 * Looks a file over and gives `parts()`, which reads it again each time, holding one part in memory.
 * A part is `{ text, rows, ids, rowInFile }`: `text` repeats everything down to the header row, `rows` counts the
 * rows below it that are not blank, `ids()` gives their `{ row, id }`, and `rowInFile` turns a row number of
 * the part into that of the file.
 */
export async function openCsv(file, limits = LIMITS) {
  const encoding = await detectEncoding(file);
  const readRows = (delimiter) => splitRows(decode(file, encoding), delimiter, limits.bytes);
  const header = await findHeader(readRows);
  if (!header)
    throw new Failure(`${file} has no header row. It needs columns such as id, email and price_id.`);
  return { parts: () => cut(readRows(header.delimiter), header, limits) };
}

async function findHeader(readRows) {
  for (const delimiter of DELIMITERS) {
    let preamble = "";
    try {
      for await (const { number, text } of readRows(delimiter)) {
        preamble += text;
        const columns = columnsOf(text, delimiter);
        if (columns.filter((column) => KNOWN_COLUMNS.test(column)).length >= 2) {
          return { delimiter, number, preamble, idColumn: columns.indexOf("id") };
        }
        if (number === HEADER_WITHIN_ROWS) break;
      }
    } catch (error) {
      // With the wrong delimiter, quotes pair up wrongly.
      if (!(error instanceof Failure)) throw error;
    }
  }
}

async function* cut(rows, header, limits) {
  const room = limits.bytes - Buffer.byteLength(header.preamble);
  let held = [];
  let bytes = 0;
  for await (const row of rows) {
    if (row.number <= header.number) continue;
    const size = Buffer.byteLength(row.text);
    if (size > room) throw new Failure(`Row ${row.number} is too long to import.`);
    if (held.length === limits.rows || bytes + size > room) {
      yield part(header, held);
      held = [];
      bytes = 0;
    }
    if (held.length === 0 && isBlank(row.text)) continue;
    held.push(row);
    bytes += size;
  }
  if (held.length > 0) yield part(header, held);
}

function part(header, rows) {
  const filled = rows.filter(({ text }) => !isBlank(text));
  const rowsLeftOut = rows[0].number - header.number - 1;
  return {
    text: header.preamble + rows.map(({ text }) => text).join(""),
    rows: filled.length,
    ids: () =>
      filled.map(({ number, text }) => ({
        row: number,
        id: cellsOf(text, header.delimiter)[header.idColumn]?.trim(),
      })),
    rowInFile: (row) => (row > header.number ? row + rowsLeftOut : row),
  };
}
