import { quoted, unreadable } from "./faults";

/** Reads a file from its start, a piece at a time. It is called again for each pass over the file. */
export type ByteSource = () => Iterable<Uint8Array>;

/** How many bytes a source should yield at a time. */
export const CHUNK_BYTES: number = 256 * 1024;

/** Western words never have this many special letters in a row. Cyrillic, Greek and Chinese text does when misread. */
const OTHER_SCRIPT = /[^\p{ASCII}\s–—…•]{4,60}/u;

/** A file that is already in memory. */
export function sourceOf(bytes: Uint8Array): ByteSource {
  return function* () {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  };
}

/** Yields the file's text without its byte-order mark. With `fatal`, a byte that the encoding lacks throws. */
export function* decode(source: ByteSource, encoding: string, fatal = false): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: false });
  for (const bytes of source()) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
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

function isValid(source: ByteSource, encoding: string): boolean {
  try {
    for (const _piece of decode(source, encoding, true));
    return true;
  } catch (error) {
    // A TypeError is a bad byte, and a RangeError an unknown encoding. Anything else is about reading the file.
    if (error instanceof TypeError || error instanceof RangeError) return false;
    throw error;
  }
}

/** The first short text that matches, and the line that it is on. */
function search(pieces: Iterable<string>, pattern: RegExp): { text: string; line: number } | null {
  const lineBreaksIn = (text: string): number => text.length - text.replaceAll("\n", "").length;
  let [line, overlap] = [1, ""];
  for (const piece of pieces) {
    const text = overlap + piece;
    const match = pattern.exec(text);
    if (match) return { text: match[0], line: line + lineBreaksIn(text.slice(0, match.index)) };
    overlap = text.slice(-3);
    line += lineBreaksIn(text.slice(0, -3));
  }
  return null;
}

/**
 * The file's encoding. One that does not show it is UTF-8 if it is valid as that, and otherwise in `charset`,
 * or in the Windows-1252 that spreadsheets write. `charsetAdvice` tells the user how to name a charset.
 */
export function detectEncoding(source: ByteSource, charset?: string, charsetAdvice = ""): string {
  const [head = new Uint8Array()] = source();
  const marked = markedEncoding(head);
  if (marked)
    return isValid(source, marked)
      ? marked
      : unreadable(1, `The file starts as ${marked}, but holds other bytes. Save it again.`);
  if (isValid(source, "utf-8")) return "utf-8";
  // Clients say UTF-8 by habit, whatever the file holds.
  if (charset && !/^utf-?8$/i.test(charset))
    return isValid(source, charset)
      ? charset
      : unreadable(1, "The file cannot be read in the charset that its Content-Type names.");
  if (search(decode(source, "utf-8"), /[À-ÿ]/))
    unreadable(
      1,
      "The file mixes UTF-8 with another encoding, which would garble names. Save all of it as UTF-8.",
    );

  const garbled = search(decode(source, "windows-1252"), OTHER_SCRIPT);
  if (!garbled) return "windows-1252";
  return unreadable(
    garbled.line,
    `${quoted(garbled.text)} does not look like Windows-1252. Save the file as UTF-8${charsetAdvice}.`,
  );
}
