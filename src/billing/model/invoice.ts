import type { Time } from "../core/calendar";
import type { Decimal } from "../core/money";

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

/** How a line is taxed. With `included`, its amount already holds the tax. */
export type Taxation = { rates: { name: string; percent: Decimal }[]; included: boolean };

export type Line = {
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
  amountDueCents: number;
  /** Credit notes, and refunds on their way to becoming one. Never more than the total. */
  creditedCents: number;
  paidAt: Time | null;
  /** Null when nothing is to be collected automatically. */
  dunning: Dunning | null;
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
