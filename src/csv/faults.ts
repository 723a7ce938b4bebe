/** What is wrong with a file, and where. */
export type CellError = {
  /** As a spreadsheet numbers it: from 1, with titles and blank rows counted. */
  row: number;
  /** The heading as the file spells it, or null if no one column is at fault. */
  column: string | null;
  /** Perennial's name for that column, or empty. */
  field: string;
  message: string;
};

/** The file cannot be imported as it is, and nothing has been written. */
export class BadFile extends Error {
  constructor(readonly faults: CellError[]) {
    super("The file cannot be imported");
  }
}

/** The file holds more than one request may. */
export class FileTooLarge extends Error {}

/** Stops at a fault that leaves the rest of the file unreadable. */
export function unreadable(row: number, message: string): never {
  throw new BadFile([{ row, column: null, field: "", message }]);
}

/** A cell's text for a message, cut short so that ten thousand messages stay small. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}"`;
}
