import type { Time } from "../../billing/core/calendar";
import { type Decimal, exact, formatMoney } from "../../billing/core/money";
import type { Line, Party, TaxLine } from "../../billing/model/invoice";
import type { Taxation } from "../../billing/model/tax";
import { formatDate } from "../../i18n/dates";
import type { CreditNoteRecord, InvoiceRecord } from "../../store/invoices/invoices";

/** A figure below the lines. A `sum` adds up those above it, and an `aside` is no part of any sum. */
export type Total = { label: string; amount: string; kind: "part" | "sum" | "aside" };

/** An invoice or a credit note as text to print. The HTML and the PDF are both made from it, so they cannot differ. */
export type DocumentView = {
  title: string;
  filename: string;
  issuedAt: Time;
  issuer: string;
  status: { label: string; tone: "good" | "warn" | "bad" | "plain" } | null;
  headline: string;
  facts: { label: string; value: string }[];
  parties: { label: string; name: string; details: string[] }[];
  lines: { description: string; note: string; amount: string }[];
  totals: Total[];
  footer: string;
};

type Stored = InvoiceRecord | CreditNoteRecord;

const STATUSES = {
  open: { label: "Open", tone: "warn" },
  paid: { label: "Paid", tone: "good" },
  void: { label: "Void", tone: "plain" },
  uncollectible: { label: "Uncollectible", tone: "bad" },
} as const satisfies Record<InvoiceRecord["status"], DocumentView["status"]>;

const REASONS = {
  proration: "Unused time",
  usage: "Corrected usage",
  refund: "Refund",
  adjustment: "Adjustment",
} as const satisfies Record<CreditNoteRecord["reason"], string>;

/** A set amount of tax is kept as a fraction, which may have no end in decimals. */
function percentOf(percent: Decimal): string {
  return `${exact(percent).round(4).toString()}%`;
}

function partyOf(label: string, party: Party): DocumentView["parties"][number] {
  const { name, email, addressLine1, addressLine2, postalCode, city, region, country, taxId } = party;
  const [first = "Guest", ...details] = [
    name,
    addressLine1,
    addressLine2,
    [postalCode, city].filter(Boolean).join(" "),
    region,
    country && /^[A-Z]{2}$/.test(country)
      ? new Intl.DisplayNames("en", { type: "region" }).of(country)
      : country,
    email,
    taxId && `Tax ID ${taxId}`,
  ].flatMap((line) => line || []);
  return { label, name: first, details };
}

function ratesOf({ rates, included }: Taxation): string {
  const named = rates.map(({ name, percent }) => `${name} ${percentOf(percent)}`).join(" + ");
  return named === "" ? "No tax" : included ? `${named} included` : named;
}

function periodOf({ periodStart, periodEnd }: Line): string {
  return periodEnd > periodStart
    ? `${formatDate(periodStart)} – ${formatDate(periodEnd)}`
    : formatDate(periodStart);
}

/** The parts that are not zero. */
function parts(currency: string, entries: [label: string, cents: number][]): Total[] {
  return entries
    .filter(([, cents]) => cents !== 0)
    .map(([label, cents]) => ({ label, amount: formatMoney(cents, currency), kind: "part" }));
}

function totalsOf(stored: Stored, totalLabel: string): Total[] {
  const { currency, subtotalCents, discountCents, taxes, totalCents } = stored;
  const money = (cents: number): string => formatMoney(cents, currency);
  const taxOf = ({ name, percent, included, baseCents, taxCents }: TaxLine): Total => ({
    label: `${included ? "Includes " : ""}${name} ${percentOf(percent)} on ${money(baseCents)}`,
    amount: money(taxCents),
    kind: included ? "aside" : "part",
  });
  return [
    { label: "Subtotal", amount: money(subtotalCents), kind: "part" },
    ...parts(currency, [["Discount", -discountCents]]),
    ...taxes.filter(({ included }) => !included).map(taxOf),
    { label: totalLabel, amount: money(totalCents), kind: "sum" },
    ...taxes.filter(({ included }) => included).map(taxOf),
  ];
}

function shared(
  kind: string,
  stored: Stored,
): Pick<DocumentView, "title" | "filename" | "issuedAt" | "issuer" | "parties" | "lines" | "footer"> {
  const { number, issuedAt, seller, buyer, lines, currency } = stored;
  const taxedAlike = new Set(lines.map(({ taxation }) => ratesOf(taxation))).size <= 1;
  return {
    title: `${kind} ${number}`,
    filename: `${kind} ${number}`.toLowerCase().replaceAll(" ", "-"),
    issuedAt,
    issuer: seller.name ?? "",
    parties: [partyOf("From", seller), partyOf("To", buyer)],
    lines: lines.map((line) => ({
      description: line.description,
      note: taxedAlike ? periodOf(line) : `${periodOf(line)} · ${ratesOf(line.taxation)}`,
      amount: formatMoney(line.amountCents, currency),
    })),
    footer: seller.footer ?? "",
  };
}

function headlineOf({
  status,
  currency,
  totalCents,
  amountDueCents,
  dueAt,
  ...invoice
}: InvoiceRecord): string {
  if (status === "void") return "This invoice is void. Nothing is due.";
  if (status !== "paid") return `${formatMoney(amountDueCents, currency)} due ${formatDate(dueAt)}`;
  const how = invoice.creditedCents > 0 || invoice.carriedOutCents ? "settled" : "paid";
  return `${formatMoney(totalCents, currency)} ${how} on ${formatDate(invoice.paidAt ?? invoice.issuedAt)}`;
}

/** The way from the total to what is still due. Voiding gave back any balance that was drawn. */
function settlementOf(invoice: InvoiceRecord): [label: string, cents: number][] {
  const { status, totalCents, balanceAppliedCents, amountDueCents, creditedCents } = invoice;
  if (status === "void") return [["Voided", -totalCents]];
  const [carriedIn, carriedOut] = [invoice.carriedInCents ?? 0, invoice.carriedOutCents ?? 0];
  const settledCents = totalCents + carriedIn - balanceAppliedCents - carriedOut - amountDueCents;
  return [
    ["Brought forward from earlier invoices", carriedIn],
    ["Balance applied", -balanceAppliedCents],
    [creditedCents > 0 ? "Paid or credited" : "Paid", -settledCents],
    ["Carried forward to the next invoice", -carriedOut],
  ];
}

/** What an invoice prints: all as it was issued, and how much of it is still due. */
export function invoiceView(invoice: InvoiceRecord): DocumentView {
  const { number, currency, issuedAt, dueAt, status, amountDueCents } = invoice;
  return {
    ...shared("Invoice", invoice),
    status: STATUSES[status],
    headline: headlineOf(invoice),
    facts: [
      { label: "Invoice number", value: String(number) },
      { label: "Date of issue", value: formatDate(issuedAt) },
      { label: "Date due", value: formatDate(dueAt) },
    ],
    totals: [
      ...totalsOf(invoice, "Total"),
      ...parts(currency, settlementOf(invoice)),
      { label: "Amount due", amount: formatMoney(amountDueCents, currency), kind: "sum" },
    ],
  };
}

/** What a credit note prints: the invoice that it corrects, and where the credit went. */
export function creditNoteView(note: CreditNoteRecord, invoice: InvoiceRecord): DocumentView {
  const { number, currency, issuedAt, reason, totalCents } = note;
  return {
    ...shared("Credit note", note),
    status: null,
    headline: `${formatMoney(totalCents, currency)} credited on ${formatDate(issuedAt)}`,
    facts: [
      { label: "Credit note number", value: String(number) },
      { label: "Date of issue", value: formatDate(issuedAt) },
      { label: "Corrects invoice", value: `${invoice.number} of ${formatDate(invoice.issuedAt)}` },
      { label: "Reason", value: REASONS[reason] },
    ],
    totals: [
      ...totalsOf(note, "Total credit"),
      ...parts(currency, [
        [`Taken off invoice ${invoice.number}`, note.appliedCents],
        ["Added to your balance", note.balanceCents],
        ["Refunded", note.refundedCents],
      ]),
    ],
  };
}
