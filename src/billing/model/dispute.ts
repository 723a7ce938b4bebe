import type { Time } from "../core/calendar";
import type { GatewayName } from "./payment-method";

export const DISPUTE_STATUSES = [
  "inquiry", // The bank asks questions, and has taken nothing.
  "open",
  "won",
  "lost",
  "closed", // An inquiry that went no further.
  "prevented", // Settled before it became a dispute, perhaps by an automatic refund.
] as const;

/** The customer contests a `dispute`. A `return` is a debit that their bank could not pay after all. */
export const DISPUTE_TYPES = ["dispute", "return"] as const;

/** What a gateway says of one dispute. */
export type DisputeReport = {
  reference: string;
  type: (typeof DISPUTE_TYPES)[number];
  /** The provider's or the bank's code. */
  reason: string;
  status: (typeof DISPUTE_STATUSES)[number];
  amountCents: number;
  /** Whether the money has been taken from the merchant, and not given back. */
  withdrawn: boolean;
  /** The part that has been given back, if the bank keeps the rest. */
  reinstatedCents?: number | null;
  /** Whether the method may no longer be charged. */
  blocksMethod: boolean;
};

/** A bank's claim on a payment that had succeeded. */
export type Dispute = Omit<DisputeReport, "reference" | "withdrawn" | "reinstatedCents"> & {
  id: number;
  subscriptionId: number;
  customerId: number;
  invoiceId: number | null;
  paymentId: number;
  gateway: GatewayName;
  currency: string;
  /** Null for a chargeback that version 1 stored, until the gateway is next asked about it. */
  reference: string | null;
  withdrawnAt: Time | null;
  reinstatedAt: Time | null;
  reinstatedCents: number | null;
  createdAt: Time;
  updatedAt: Time;
};

/** Whether the bank holds the dispute's money. */
export function isWithdrawn({ withdrawnAt, reinstatedAt }: Dispute): boolean {
  return withdrawnAt !== null && reinstatedAt === null;
}
