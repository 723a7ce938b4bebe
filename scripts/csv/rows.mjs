// Finds where rows end and leaves their text as it is, so the server judges what the user wrote.
import { Failure } from "../failure.mjs";

/**
 * Yields `{ number, text }` for each row of the pieces of text, with its line ending. Rows are numbered as a
 * spreadsheet does it: from 1, blank rows included, and a quoted line break starts no new one.
 */
export async function* splitRows(pieces, delimiter, maxLength) {
  let number = 1;
  let pending = "";
  // A quote opens a cell only at its start; elsewhere, as in 5" disk, it is an ordinary character.
  let mayOpen = true;
  let quoted = false;
  let previous = "";

  for await (const piece of pieces) {
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const char = piece[at];
      if (!quoted && (previous === "\n" || (previous === "\r" && char !== "\n"))) {
        yield { number: number++, text: pending + piece.slice(start, at) };
        pending = "";
        start = at;
      }
      if (char === '"') quoted = !quoted && mayOpen;
      else if (!quoted) mayOpen = char === delimiter || char === "\n" || char === "\r";
      previous = char;
    }
    pending += piece.slice(start);
    if (pending.length > maxLength)
      throw new Failure(`Row ${number} is too long to import. Is a quote left open?`);
  }
  if (quoted) throw new Failure(`Row ${number} opens a quote that is never closed.`);
  if (pending) yield { number, text: pending };
}
