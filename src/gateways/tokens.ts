import { refuse } from "../billing/core/refusal";
import type { GatewayName, SavedMethod } from "../billing/model/payment-method";
import { sandboxMethod } from "./sandbox";

/** Stripe also charges its older cards and sources wherever it takes a payment method. */
const FORMATS = {
  stripe: {
    pattern: /^(?:(cus_\w{1,100})\/)?((?:pm|card|src)_\w{1,100})$/,
    rule: "A Stripe token is a payment method, as pm_… or cus_…/pm_…",
    label: "Stripe",
  },
  mollie: {
    pattern: /^(?:(cst_\w{1,100})\/)?(mdt_\w{1,100})$/,
    rule: "A Mollie token is a mandate, as cst_…/mdt_… or mdt_…",
    label: "Mollie",
  },
};

/** Reads a token without asking its gateway, or refuses one that cannot be right. */
export function savedMethodFromImport(gateway: GatewayName, token: string): SavedMethod {
  if (gateway === "offline") return { token, payer: null, label: "Offline" };
  if (gateway === "sandbox") return sandboxMethod(token);
  const { pattern, rule, label } = FORMATS[gateway];
  const [, payer = null, method] = pattern.exec(token) ?? [];
  return { token: method ?? refuse("invalid_request", rule, "token"), payer, label, pendingCall: "describe" };
}
