import type { Party } from "./invoice";

/** What a merchant can choose. */
export type Settings = {
  /** Days after the first failure on which a payment is retried. Dunning ends after the last. */
  retryDays: number[];
  /** Whether a subscription carries on after one of its invoices is written off. */
  keepUnpaidSubscriptions: boolean;
  /** How long an invoice stays open when there is no method to charge. */
  paymentTermsDays: number;
  renewalNoticeHours: number;
  trialNoticeHours: number;
  /** The seller as printed on invoices. */
  invoiceDetails: Party & { footer?: string };
  /** Sites whose pages may call the browser-facing APIs, and to which a checkout may return. */
  allowedOrigins: string[];
  /** The address that emails come from. A live merchant without one sends no email. */
  emailFrom: string | null;
  /** The merchant's own identity provider, whose tokens are accepted beside Perennial's. */
  jwks: { url: string; issuer: string; audience: string } | null;
};

export const DEFAULT_SETTINGS: Settings = {
  retryDays: [1, 3, 7, 14],
  keepUnpaidSubscriptions: false,
  paymentTermsDays: 14,
  renewalNoticeHours: 24,
  trialNoticeHours: 72,
  invoiceDetails: {},
  allowedOrigins: [],
  emailFrom: null,
  jwks: null,
};
