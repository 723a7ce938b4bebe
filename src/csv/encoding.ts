import { quoted, unreadable } from "./faults";

/** Western words never have this many special letters in a row. Cyrillic, Greek and Chinese, misread, do. */
const OTHER_SCRIPT = /[^\p{ASCII}\s–—…•]{4,60}/u;

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

/** The encoding that the bytes themselves show: by a byte-order mark, or by the zeros of UTF-16. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 256);
  if (
    startsWith(head, 0x50, 0x4b, 3, 4) ||
    startsWith(head, 0xd0, 0xcf, 0x11, 0xe0) ||
    startsWith(head, 0x1f, 0x8b)
  )
    unreadable(1, "This is a workbook or a compressed file. Save it as CSV.");
  if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff))
    unreadable(1, "The file is in UTF-32. Save it as UTF-8.");
  if (startsWith(head, 0xef, 0xbb, 0xbf)) return "utf-8";
  if (startsWith(head, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(head, 0xfe, 0xff)) return "utf-16be";
  if (head.filter((byte) => byte === 0).length <= head.length / 4) return undefined;
  return head.indexOf(0) % 2 === 1 ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return null;
  }
}

/**
 * A file's text. One that does not show its encoding is UTF-8 if it is valid as that, and otherwise in
 * `charset`, or in the Windows-1252 that spreadsheets write.
 */
export function decode(bytes: Uint8Array, charset: string | undefined): string {
  const marked = markedEncoding(bytes);
  if (marked) {
    return (
      decodeAs(marked, bytes) ??
      unreadable(1, `The file starts as ${marked}, but holds other bytes. Save it again.`)
    );
  }
  const text = decodeAs("utf-8", bytes);
  if (text !== null) return text;
  // Clients say UTF-8 by habit, whatever the file holds.
  if (charset && !/^utf-?8$/i.test(charset))
    return (
      decodeAs(charset, bytes) ??
      unreadable(1, "The file cannot be read in the charset that its Content-Type names.")
    );
  if (/[À-ÿ]/.test(new TextDecoder().decode(bytes)))
    unreadable(
      1,
      "The file mixes UTF-8 with another encoding, which would garble names. Save all of it as UTF-8.",
    );
  const western = new TextDecoder("windows-1252").decode(bytes);
  const garbled = OTHER_SCRIPT.exec(western);
  if (!garbled) return western;
  const advice =
    "Save the file as UTF-8, or name its encoding, as in Content-Type: text/csv; charset=windows-1251.";
  return unreadable(
    lineAt(western, garbled.index),
    `${quoted(garbled[0])} does not look like Windows-1252. ${advice}`,
  );
}
