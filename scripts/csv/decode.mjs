// A file's text, a piece at a time, in whichever encoding a spreadsheet saved it.
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { Failure } from "../failure.mjs";

/** UTF-16 by its byte-order mark or its zero bytes, UTF-8 if the whole file is valid as that, else Windows-1252. */
export async function detectEncoding(file) {
  const head = await buffer(createReadStream(file, { end: 255 }));
  const startsWith = (hex) => head.toString("hex").startsWith(hex);
  const zeros = head.filter((byte) => byte === 0).length;

  if (startsWith("504b0304")) throw new Failure(`${file} is a workbook or a zip file. Save it as CSV.`);
  if (startsWith("fffe")) return "utf-16le";
  if (startsWith("feff")) return "utf-16be";
  if (zeros > head.length / 4) return head.indexOf(0) % 2 ? "utf-16le" : "utf-16be";
  if (await isUtf8(file)) return "utf-8";
  if (startsWith("efbbbf"))
    throw new Failure(`${file} is marked as UTF-8, but holds other bytes. Save it again.`);
  await requireWestern(file);
  return "windows-1252";
}

/** The server gets UTF-8 and could no longer tell, so another code page has to be caught here. */
async function requireWestern(file) {
  for await (const piece of decode(file, "windows-1252")) {
    const [garbled] = /[^\p{ASCII}\s–—…•]{4,60}|Ã[¡-¿]/u.exec(piece) ?? [];
    if (garbled)
      throw new Failure(`${file} does not look like Windows-1252 ("${garbled}"). Save it as UTF-8.`);
  }
}

/** Yields the text without its byte-order mark. */
export async function* decode(file, encoding, options) {
  const decoder = new TextDecoder(encoding, options);
  for await (const bytes of createReadStream(file)) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
}

async function isUtf8(file) {
  try {
    for await (const _piece of decode(file, "utf-8", { fatal: true }));
    return true;
  } catch (error) {
    if (error.code === "ERR_ENCODING_INVALID_ENCODED_DATA") return false;
    throw error;
  }
}
