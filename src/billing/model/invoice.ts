import type { Time } from "../core/calendar";
import type { Decimal } from "../core/money";
import type { Item, RecurringCharge, Subscription, Terms } from "./subscription";
import type { Taxation } from "./tax";

/** A seller or a buyer, as printed. */
export type Party = {
  name?: string;
  email?: string;
  addressLine1?: string;
  addressLine2?: string;
  city?: string;
  postalCode?: string;
  region?: string;
  country?: string;
  taxId?: string;
};

export const LINE_KINDS = [
  "recurring",
  "one_time",
  "proration",
  "unused_time",
  "usage",
  "usage_correction",
  "credit",
] as const;

/** What a line is for. Its description is written from this. */
export type LineDetails = {
  kind: (typeof LINE_KINDS)[number];
  /** The item's name. */
  name?: string;
  itemId?: number;
  priceId?: number;
  /** Seats or packs, or the units of a meter that were used. */
  quantity?: Decimal;
  /** The price of one unit for a whole period, if every unit has the same. */
  unitAmountCents?: Decimal;
  instalment?: { number: number; of: number };
  meter?: string;
  /** The units that allowances covered. */
  includedQuantity?: Decimal;
};

/** A line that was stored in format 1 has no details. */
export type Line = Partial<LineDetails> & {
  description: string;
  amountCents: number;
  /** This line's share of the document's discount. */
  discountCents: number;
  periodStart: Time;
  periodEnd: Time;
  taxation: Taxation;
};

/** The tax at one rate, on `baseCents` net. */
export type TaxLine = {
  name: string;
  percent: Decimal;
  included: boolean;
  baseCents: number;
  taxCents: number;
};

/** Lines and their totals. `total = subtotal - discount + the tax that is not included`. */
export type Amounts = {
  lines: Line[];
  taxes: TaxLine[];
  subtotalCents: number;
  discountCents: number;
  taxCents: number;
  totalCents: number;
};

/** What invoices and credit notes share. The number is given by the commit that stores it. */
export type Document = Amounts & {
  id: number;
  /** Missing until it has been committed. */
  number?: number;
  subscriptionId: number;
  customerId: number;
  currency: string;
  issuedAt: Time;
  seller: Party & { footer?: string };
  buyer: Party;
};

/** The progress of collecting an open invoice. */
export type Dunning = {
  /** When the invoice becomes overdue, or became so. Retries count from here. */
  overdueAt: Time;
  overdue: boolean;
  triedAt: Time | null;
  triedMethodId: number | null;
  /** How often that method has been tried. */
  tries: number;
  /** The bank accounts whose debit has failed, and how often each has been presented. */
  debits?: { token: string; tries: number }[];
  /** That method is not to be tried again for this invoice. */
  final?: boolean;
  /** The customer has disputed its payment, so no method is charged. */
  disputed?: boolean;
  /** The customer has been sent a way to pay. */
  asked?: boolean;
};

/** What is needed to undo a change whose invoice is not paid. */
export type Undo = {
  /** The subscription's count of changes once this one was made. */
  change: number;
  /** A customer made it, so the first failed charge undoes it. */
  byCustomer: boolean;
  /** If it changed the plan or the seats: what they were, and what they became. */
  plan?: Pick<Terms, "base" | "fixedTaxCents" | "ownAmount"> & {
    fees: RecurringCharge[];
    to: Pick<Item, "priceId" | "quantity">;
  };
  /** If it started a new period: the calendar that it replaced. */
  calendar?: Pick<
    Subscription,
    | "anchor"
    | "resumed"
    | "fees"
    | "billed"
    | "paidUntil"
    | "invoicedUntil"
    | "couponPeriods"
    | "periodInvoiced"
    | "periodDiscount"
    | "amountsOff"
  > & { couponId: number | null };
};

export const INVOICE_STATUSES = ["open", "paid", "void", "uncollectible"] as const;

export type Invoice = Document & {
  /** `start` opens a subscription on request; `advance` is a renewal asked for before its date. */
  reason: "start" | "renewal" | "advance" | "change" | "usage";
  /** The renewal that this invoice bills. The database allows one invoice for each. */
  boundary: Time | null;
  /** The end of the subscription period that paying this invoice pays for. */
  coversUntil: Time | null;
  dueAt: Time;
  status: (typeof INVOICE_STATUSES)[number];
  balanceAppliedCents: number;
  /** What earlier invoices left over because a provider could not take it. It is owed on top of the total. */
  carriedInCents: number | null;
  /** What this one leaves over for the customer's next. */
  carriedOutCents: number | null;
  amountDueCents: number;
  /** Credit notes, and refunds on their way to becoming one. Never more than the total. */
  creditedCents: number;
  paidAt: Time | null;
  /** Null when nothing is to be collected automatically. */
  dunning: Dunning | null;
  /** Set on the invoice of a change. */
  undo: Undo | null;
  /** The unused time that its write-off took away and has not credited, and the end that it led to, if any. */
  forfeit: { cents: number; endedAt: Time | null } | null;
};

/** A correction to an invoice. Its total is split three ways. */
export type CreditNote = Document & {
  invoiceId: number;
  reason: "proration" | "usage" | "refund" | "adjustment";
  /** Taken off what the invoice still owed. */
  appliedCents: number;
  /** Added to the customer's balance. */
  balanceCents: number;
  /** Sent back to the customer. */
  refundedCents: number;
};

/** What one credit note, or several with the same reason, took off an invoice. */
export type Credited = Pick<CreditNote, "invoiceId" | "reason" | "totalCents" | "balanceCents" | "taxes">;

export const BALANCE_REASONS = [
  "opening",
  "credit_note",
  "invoice",
  "invoice_voided",
  "overpayment",
  "refund_failed",
  "verification",
] as const;

/** One movement of a customer's balance, and the records that it comes from. */
export type BalanceMove = {
  customerId: number;
  currency: string;
  /** Negative when the balance is drawn on. */
  amountCents: number;
  reason: (typeof BALANCE_REASONS)[number];
  invoiceId: number | null;
  creditNoteId: number | null;
  paymentId: number | null;
  createdAt: Time;
};
