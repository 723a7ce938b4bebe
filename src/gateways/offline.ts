import { refuse } from "../billing/core/refusal";
import type { Outcome } from "../billing/model/outcome";
import type { Transaction } from "../billing/model/payment";
import type { Answers, Gateway } from "./gateway";

async function cannotCollect(transactions: Transaction[]): Answers {
  return transactions.map(
    (): Outcome => ({ status: "canceled", message: "Offline payments are recorded, not collected" }),
  );
}

async function noTrace(transactions: Transaction[]): Answers<null> {
  return transactions.map(() => null);
}

/** Money that moves by the merchant's own means, such as a bank transfer. Perennial only keeps the record. */
export const offline: Gateway = {
  keyLifetime: Infinity,
  acceptMethod: async (token) => ({ token, payer: null, label: "Offline" }),
  openSetup: async () => refuse("invalid_request", "The offline gateway has no hosted page", "gateway"),
  findSetup: async () => null,
  charge: cannotCollect,
  openPages: cannotCollect,
  closePages: cannotCollect,
  findPayments: noTrace,
  refund: async (refunds) => refunds.map(() => ({ status: "succeeded", reference: null })),
  findRefunds: noTrace,
};
