import type { Time } from "../../billing/core/calendar";
import { Refusal } from "../../billing/core/refusal";
import type { Column, Columns, Field } from "../../csv/columns";
import { type CellError, quoted } from "../../csv/faults";
import { type DateOrder, readDate } from "./dates";
import type { TableRow } from "./rows";

/** The ways in which exports and people mark a cell as empty. */
const NOTHING = /^(null|none|n\/a|nan|nat|\\n|[-–—])$/i;

/** Null and Nan are also people's names, and a quantity that is not known must not pass for 1. */
const LITERAL: Field[] = ["name", "quantity"];

/** The most faults kept for one row, so that the reply to a file that is wrong throughout fits in memory. */
const MAX_FAULTS = 8;

const FLAGS = new Map([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, false] as const),
]);

/** A cell as its writer meant it, without padding or the guards that keep a spreadsheet from changing it. */
function plain(cell: string): string {
  if (cell === "") return cell;
  return cell
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'(?=[=+\-@＝＋－＠])/, "")
    .normalize("NFC");
}

/** One row's cells, by field. A cell that is empty or bad reads as undefined, and a bad one is noted. */
export class RowReader {
  readonly number: number;
  readonly faults: CellError[] = [];

  constructor(
    private readonly source: TableRow,
    private readonly columns: Columns,
    private readonly dateOrder: DateOrder | undefined,
  ) {
    this.number = source.number;
    if (source.damage)
      this.faults.push({ row: this.number, column: null, field: "", message: source.damage });
  }

  /** The field's heading as the file spells it. */
  heading(field: Field): string {
    return this.columns.fields.get(field)?.heading ?? field;
  }

  /** Notes what is wrong with a cell, unless something has been already. */
  fault(field: Field, message: string): undefined {
    if (this.faults.length >= MAX_FAULTS || this.faults.some((fault) => fault.field === field)) return;
    this.faults.push({ row: this.number, column: this.heading(field), field, message });
  }

  /** Notes a value that is missing. */
  require<T>(field: Field, value: T | undefined): T | undefined {
    return value ?? this.fault(field, `${this.heading(field)} is required.`);
  }

  /** Runs a rule, and notes its refusal against a cell. */
  attempt<T>(field: Field, rule: () => T): T | undefined {
    try {
      return rule();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return this.fault(field, `${error.message}.`);
    }
  }

  text(field: Field, max = 255): string | undefined {
    const cell = this.cell(this.columns.fields.get(field));
    const text = cell.length > 4 * max ? cell.trim() : plain(cell);
    if (text.length > max)
      return this.fault(field, `${this.heading(field)} is longer than ${max} characters.`);
    if (/\p{Cc}/u.test(text)) return this.fault(field, `${this.heading(field)} holds a control character.`);
    return text === "" || (!LITERAL.includes(field) && NOTHING.test(text)) ? undefined : text;
  }

  date(field: Field): Time | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    const reading = readDate(text, this.dateOrder);
    return "time" in reading ? reading.time : this.fault(field, reading.problem);
  }

  /** "2.00" is 2 and "1 000" is 1000, but "1,000" could be either. */
  wholeNumber(field: Field, min: number, max: number): number | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    const digits = text
      .normalize("NFKC")
      .replace(/[.,]00?$/, "")
      .replace(/(?<=\d)[ '’](?=\d{3}\b)/g, "");
    if (/^\+?\d+$/.test(digits) && Number(digits) >= min && Number(digits) <= max) return Number(digits);
    return this.fault(field, `${quoted(text)} is not a whole number from ${min} to ${max}, in digits alone.`);
  }

  flag(field: Field): boolean | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    return FLAGS.get(text.toLowerCase()) ?? this.fault(field, `${quoted(text)} is neither true nor false.`);
  }

  /** The metadata columns that are filled in. */
  metadata(): Record<string, string> {
    const parsedRows = [...this.columns.metadata].map(([key, column]) => [key, plain(this.cell(column))]);
    return Object.fromEntries(parsedRows.filter(([, value]) => value !== ""));
  }

  private cell(column: Column | undefined): string {
    return (column && this.source.cells[column.index]) ?? "";
  }
}
