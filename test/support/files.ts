import { exports } from "cloudflare:workers";
import Papa from "papaparse";

/** A CSV file with every column that any of the rows has. */
export function csvOf(rows) {
  return Papa.unparse(rows, { columns: [...new Set(rows.flatMap(Object.keys))] });
}

/** The reply to importing a file, given as text, bytes or rows. */
export function upload(shop, file, query = "", headers = {}) {
  const body = Array.isArray(file) ? csvOf(file) : file;
  return shop.request("POST", `/api/imports${query}`, body, { "Content-Type": "text/csv", ...headers });
}

/** The counts of an import that must succeed. */
export async function imported(shop, file, query, headers) {
  const reply = await upload(shop, file, query, headers);
  if (reply.status >= 300) throw new Error(`The import answered ${reply.status}: ${reply.text}`);
  return reply.body.import;
}

/** The rows of an export, by heading. */
export async function exported(shop, name) {
  const { text } = await shop.request("GET", `/api/exports/${name}`);
  return Papa.parse(text, { header: true, skipEmptyLines: true }).data;
}

/** The bytes of a reply that is not text. */
export async function download(shop, path) {
  const headers = { Authorization: `Bearer ${shop.key}` };
  return (await exports.default.fetch(`https://billing.test${path}`, { headers })).bytes();
}
