// A file's text, a piece at a time, in whichever encoding a spreadsheet saved it.
import { createReadStream } from "node:fs";

/** UTF-16 by its byte-order mark or its zero bytes, UTF-8 if the whole file is valid as that, else Windows-1252. */
export async function detectEncoding(file) {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  let isFirst = true;
  try {
    for await (const bytes of createReadStream(file)) {
      const utf16 = isFirst && utf16Order(bytes);
      if (utf16) return utf16;
      isFirst = false;
      utf8.decode(bytes, { stream: true });
    }
    utf8.decode();
    return "utf-8";
  } catch (error) {
    if (error.code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    return "windows-1252";
  }
}

function utf16Order(bytes) {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  const zero = bytes.subarray(0, 256).indexOf(0);
  if (zero >= 0) return zero % 2 ? "utf-16le" : "utf-16be";
}

/** Yields the text without its byte-order mark. */
export async function* decode(file, encoding) {
  const decoder = new TextDecoder(encoding);
  for await (const bytes of createReadStream(file)) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
}
