import type { Time } from "../core/calendar";
import type { DisputeReport } from "./dispute";
import type { SavedMethod } from "./payment-method";

/** What a gateway says of one of a payment's refunds, whoever made it. */
export type RefundReport = {
  reference: string;
  amountCents: number;
  status: "succeeded" | "processing" | "failed";
};

export type Success = {
  status: "succeeded";
  reference: string | null;
  method?: SavedMethod;
  /** All of the payment's disputes and refunds. A list is left out if the gateway was not asked for it. */
  disputes?: DisputeReport[];
  refunds?: RefundReport[];
};

export type Failure = {
  status: "failed";
  reference: string | null;
  code: string;
  message: string;
  /** No charge on this method will go through, however often it is tried. */
  hard: boolean;
  /** This charge will not go through if it is repeated, though that of another invoice may. */
  final?: boolean;
  bankDebit?: boolean;
  /** The message is written for the merchant, and is not shown to the customer. */
  internal?: boolean;
};

/**
 * No money moved and the customer is not at fault: a checkout session expired, or the gateway cannot take this
 * amount. A session that the gateway cannot expire has a `checkAt`, since it may still be paid.
 */
export type Rejection = { status: "canceled"; message: string; checkAt?: Time; belowMinimum?: boolean };

/** What a gateway said about a payment or a refund. */
export type Outcome =
  | Success
  | Failure
  | Rejection
  | { status: "processing"; reference: string; message?: string; checkAt?: Time }
  | { status: "open"; reference: string; url: string; checkAt?: Time }
  /** The call may have gone through. */
  | { status: "unknown"; message: string }
  /**
   * The gateway did not act on the call, because of an outage, a rate limit or a fault of the merchant's account. One
   * that was `heldBack` was not made, because of our own rate budget or a pause.
   */
  | { status: "deferred"; message: string; heldBack?: boolean };

/** A gateway's answer about the payment or refund with this id. */
export type GatewayReport = {
  id: number;
  outcome: Outcome;
  /** The amount charged back when the gateway was asked. If that has changed since, this answer may be out of date. */
  chargedBackBefore?: number;
};
