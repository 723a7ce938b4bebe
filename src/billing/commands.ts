import type { Time } from "./core/calendar";
import type { Coupon, FeatureGrant, Price } from "./model/catalogue";
import type { GatewayReport } from "./model/outcome";
import type { GatewayCheckoutSession, LostCharge } from "./model/payment";
import type { GatewayName } from "./model/payment-method";
import type { Offer } from "./model/signup";
import type { Amendment } from "./subscriptions/changes/amendment";
import type { PlanChange } from "./subscriptions/changes/plan-change";

/** Everything that can be asked of an existing subscription. */
export type Command =
  // Time and the outside world
  | { type: "catch_up" }
  | { type: "collect" }
  | { type: "record"; reports: GatewayReport[] }
  | { type: "recheck"; paymentId: number }
  | { type: "recover"; charge: LostCharge }
  | { type: "notified"; at: Time }
  // Terms
  | { type: "override_features"; features: FeatureGrant[] | null }
  | { type: "override_price"; price: Price }
  | ({ type: "change" } & PlanChange)
  | { type: "withdraw_change" }
  | { type: "add_item"; offer: Offer }
  | { type: "set_coupon"; coupon: Coupon | null }
  | ({ type: "amend" } & Amendment)
  // Life cycle
  | { type: "cancel" }
  | { type: "cancel_payments"; paymentId: number }
  | { type: "revoke" }
  | { type: "end"; prorate: boolean }
  | { type: "delete" }
  | { type: "cancel_items"; itemIds: number[]; when: "now" | "period_end" }
  | { type: "revoke_items"; itemIds: number[] }
  | { type: "pause"; until: Time | null }
  | { type: "unpause" }
  | { type: "renew_now" }
  // Money
  | { type: "charge"; invoiceId: number }
  | { type: "pay_offline"; invoiceId: number; reference: string | null }
  | { type: "void"; invoiceId: number }
  | { type: "credit"; invoiceId: number; amountCents: number | null; description: string }
  | { type: "refund"; paymentId: number; amountCents: number | null; reason: string | null }
  | { type: "cancel_payment"; paymentId: number; force: boolean }
  | { type: "open_page"; invoiceId: number; gateway: GatewayName; page: Omit<GatewayCheckoutSession, "url"> }
  | { type: "close_pages"; invoiceId?: number | null }
  | { type: "select_payment"; gateway: GatewayName; page: Omit<GatewayCheckoutSession, "url"> }
  | { type: "complete_purchase"; paymentId: number };

/** The invoices, payments and refunds that a command names, which must be loaded however old they are. */
export function recordsNamedBy(command: Command): number[] {
  if (command.type === "record") return command.reports.map(({ id }) => id);
  if (command.type === "recover")
    return [command.charge.paymentId ?? [], command.charge.invoiceId ?? []].flat();
  if ("paymentId" in command) return [command.paymentId];
  return "invoiceId" in command && command.invoiceId ? [command.invoiceId] : [];
}

/**
 * The command that withdraws any open checkout session or waiting charge, which must run before this one can settle or
 * charge the same invoice.
 */
export function sessionClosingCommandFor(command: Command): Command | null {
  switch (command.type) {
    case "charge":
    case "pay_offline":
    case "void":
      return { type: "close_pages", invoiceId: command.invoiceId };
    case "complete_purchase":
      return { type: "close_pages", invoiceId: null };
    case "renew_now":
    case "amend":
      return { type: "close_pages" };
    default:
      return null;
  }
}

/**
 * Whether the command changes the customer or the payment method. Its own decision cannot charge the new one,
 * which was not loaded.
 */
export function changesPayer(command: Command): boolean {
  if (command.type !== "amend" || command.collectLater) return false;
  return command.customerId !== undefined || command.attributes?.paymentMethodId !== undefined;
}

/** Whether carrying the command out a second time changes nothing more. */
export function isRepeatable({ type }: Command): boolean {
  return ["catch_up", "collect", "record", "recheck", "recover", "notified"].includes(type);
}

/** Whether the command cancels or ends the subscription. */
export function stops(command: Command): boolean {
  if (command.type === "amend") return command.active === false;
  return ["cancel", "cancel_payments", "end", "delete"].includes(command.type);
}
