import type { Time } from "../core/calendar";

/** The gateways that a merchant connects with credentials of their own. */
export const PROVIDERS = ["stripe", "mollie"] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const GATEWAYS = ["sandbox", "offline", ...PROVIDERS] as const;
export type GatewayName = (typeof GATEWAYS)[number];

export const METHOD_TYPES = ["card", "bank_debit", "other"] as const;

/** A payment method, as its gateway knows it. */
export type SavedMethod = {
  token: string;
  /** The gateway's own id for the customer, where it has one. */
  payer: string | null;
  label: string | null;
  type?: (typeof METHOD_TYPES)[number] | null;
  /** For a card, the start of the month after its last. */
  expiresAt?: Time | null;
  /**
   * What the provider has yet to be asked: to `describe` a method that was imported or whose mandate was pending,
   * or to `detach` one that has been removed.
   */
  pendingCall?: "describe" | "detach" | null;
};

/**
 * Why a method is not charged automatically: a hard decline, a mandate that has ended, or a dispute of the payment
 * with that id.
 */
export type BlockCause = "decline" | "mandate" | `dispute:${number}`;

/** When each block began, by the real clock. Methods of one customer that have the same token have the same blocks. */
export type Blocks = Partial<Record<BlockCause, Time>>;

/** Blocks to add, and with null to lift, on a method and all that share its token. */
export type BlockChange = { methodId: number; patch: Partial<Record<BlockCause, Time | null>> };

export type PaymentMethod = SavedMethod & {
  id: number;
  customerId: number;
  gateway: GatewayName;
  billingCountry: string | null;
  billingRegion: string | null;
  blocks?: Blocks | null;
};
