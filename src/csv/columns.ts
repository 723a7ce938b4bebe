import { BadFile, type CellError, quoted } from "./faults";

/**
 * Each field, and the headings that it goes by besides its own name: first Stripe's, then common ones.
 * Where a file has several of them, the earliest is read.
 */
const HEADINGS = {
  id: ["subscription id"],
  email: ["customer email", "email address"],
  name: ["customer name", "full name"],
  price_id: ["plan id", "plan", "price"],
  start_date: ["start", "started at", "created"],
  paid_until: ["current period end", "paid through"],
  quantity: ["qty", "seats"],
  ended_at: ["end date"],
  gateway: [],
  payment_token: ["payment method id", "default payment method"],
  status: [],
  trial_end: [],
  cancel_at: [],
  cancel_at_period_end: [],
  canceled_at: ["cancelled at"],
  paused_at: [],
  paused_until: [],
  anchor: ["billing cycle anchor"],
  current_period_start: [],
  cycles_paid: [],
  add_ons: [],
  coupon: ["coupon code", "coupon id"],
  coupon_periods_used: [],
  billing_country: ["customer address country", "country"],
  billing_region: ["customer address state"],
  tax_id: [],
  customer_id: [],
  currency: [],
  amount: [],
  interval: [],
  interval_count: [],
  discount: [],
  tax_percent: ["tax rate"],
  pause_collection: ["pause collection behavior"],
  other_terms: [],
  other_intervals: [],
} as const satisfies Record<string, string[]>;

export type Field = keyof typeof HEADINGS;

/** Where a column stands, and its heading as the file spells it. */
export type Column = { index: number; heading: string };

/** The columns that a header names. Stripe's `<key> (metadata)` columns are kept under their keys. */
export type Columns = { fields: Map<Field, Column>; metadata: Map<string, Column> };

/** A heading is repeated in every fault of its column. */
const MAX_HEADING = 100;

const FIELDS = Object.keys(HEADINGS) as Field[];
const REQUIRED: Field[] = ["id", "email", "name", "price_id", "start_date", "paid_until"];

/** A heading without its case, spacing, punctuation or "(UTC)". */
export function keyOf(heading: string): string {
  return heading
    .slice(0, MAX_HEADING)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\(utc\)|[^\p{L}\d]/gu, "");
}

const KEYS = new Map(FIELDS.map((field) => [field, [field, ...HEADINGS[field]].map(keyOf)]));
const KNOWN = new Set([...KEYS.values()].flat());

/** How many of these cells are headings that Perennial knows. */
export function countHeadings(cells: string[]): number {
  return new Set(cells.map(keyOf).filter((key) => KNOWN.has(key))).size;
}

/** Whether one letter added, dropped, changed or moved turns one into the other. */
function nearlySame(a: string, b: string): boolean {
  const shortened = (key: string): string[] => [
    key,
    ...[...key].map((_, at) => key.slice(0, at) + key.slice(at + 1)),
  ];
  return Math.abs(a.length - b.length) <= 1 && shortened(a).some((key) => shortened(b).includes(key));
}

/** The columns under the earliest of the field's headings that the file has. */
function columnsFor<C extends { key: string }>(field: Field, all: C[]): C[] {
  const key = KEYS.get(field)?.find((candidate) => all.some((column) => column.key === candidate));
  return all.filter((column) => column.key === key);
}

/** Where the header has this field, if it does. */
export function indexOfField(header: string[], field: Field): number | undefined {
  return columnsFor(
    field,
    header.map((heading, index) => ({ index, key: keyOf(heading) })),
  )[0]?.index;
}

/** Reads the header. Other columns are ignored, unless one looks like a slip for a column that is missing. */
export function columnsOf(header: string[], row: number): Columns {
  const all = header.map((heading, index) => ({
    index,
    heading: heading.trim().slice(0, MAX_HEADING).toWellFormed(),
    key: keyOf(heading),
  }));
  const fields = new Map<Field, Column>();
  const faults: CellError[] = [];
  for (const field of FIELDS) {
    const [column, twin] = columnsFor(field, all);
    const slip = all.find(({ key }) => field.length > 6 && !KNOWN.has(key) && nearlySame(key, keyOf(field)));
    const fault = (heading: string, message: string): number =>
      faults.push({ row, column: heading, field, message });
    if (twin) fault(twin.heading, `Two columns are named ${quoted(twin.heading)}. Remove one.`);
    else if (column) fields.set(field, column);
    else if (slip) fault(slip.heading, `Is ${quoted(slip.heading)} meant to be ${field}? Rename the column.`);
    // Older exports from Stripe have no names.
    else if (
      REQUIRED.includes(field) &&
      !(field === "name" && all.some(({ key }) => key === "customeremail"))
    )
      fault(field, `The column ${field} is missing.`);
  }
  if (faults.length > 0) throw new BadFile(faults);
  const metadata = all.flatMap((column): [string, Column][] =>
    /\(metadata\)$/i.test(column.heading)
      ? [[column.heading.slice(0, -"(metadata)".length).trim(), column]]
      : [],
  );
  return { fields, metadata: new Map(metadata) };
}
