import { Refusal, refuse } from "../../billing/core/refusal";
import type { Failure, Outcome } from "../../billing/model/outcome";
import type { Payment, Refund, Transaction } from "../../billing/model/payment";
import { fanOut } from "../../fan-out";
import { logError, messageOf } from "../../log";
import type { GatewayRecord } from "../../store/payments/gateways";
import type { Answers, Charge, Gateway, GatewayContext } from "../gateway";
import { savedMethodFromImport } from "../tokens";
import { CallFailure, isRejection, isServerError } from "./calls";
import { Payers } from "./payers";
import type { Provider } from "./provider";

const NEVER_OPENED: Outcome = { status: "canceled", message: "The payment page was never opened" };

const METHOD_GONE: Failure = {
  status: "failed",
  reference: null,
  code: "payment_method_unusable",
  message: "The saved payment method can no longer be used",
  hard: true,
};

/** A failed call is never a decline: each provider's table has already picked those out. */
function outcomeOf(error: unknown): Outcome {
  const message = messageOf(error);
  if (!(error instanceof CallFailure)) {
    logError("gateway.failed", error, {});
    return { status: "unknown", message };
  }
  if (error.kind === "held_back") return { status: "deferred", message, heldBack: true };
  const notTakenUp = error.kind === "postponed" || error.kind === "unauthorized" || error.kind === "rejected";
  return { status: notTakenUp ? "deferred" : "unknown", message };
}

/** Gets an outcome for each transaction, a few at a time. A failure of one does not affect the others. */
function each<T extends Transaction, Answer>(
  answer: (transaction: T) => Promise<Answer>,
): (transactions: T[]) => Answers<Answer | Outcome> {
  return (transactions) => fanOut(transactions, (transaction) => answer(transaction).catch(outcomeOf));
}

/**
 * Sends a transaction, and looks it up if the answer cannot be trusted. A resend gets the first reply again, which
 * may be out of date or an error that hid a charge. A rejection that names no object says nothing about an earlier
 * try.
 */
function confirmed<T extends Transaction>(
  send: (transaction: T) => Promise<Outcome>,
  find: (transaction: T) => Promise<Outcome | null>,
): (transaction: T) => Promise<Outcome> {
  return async (transaction) => {
    const answer = await send(transaction).catch(outcomeOf);
    const reference = "reference" in answer ? answer.reference : null;
    const first = transaction.status === "pending" && (reference !== null || answer.status === "unknown");
    if (first || answer.status === "deferred") return answer;
    try {
      const found = await find({ ...transaction, reference });
      // The error that the request got says more than the object that it left behind.
      const bothFailed = answer.status === "failed" && found?.status === "failed";
      return found && !bothFailed ? found : answer;
    } catch (error) {
      return reference === null ? { status: "unknown", message: messageOf(error) } : answer;
    }
  };
}

/** For a call that someone is waiting on, and that leaves nothing to be settled. */
export async function orRefuse<T>(call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    if (error.kind === "unauthorized") return refuse("gateway_credentials", error.message);
    return refuse(error.kind === "rejected" ? "gateway_refused" : "gateway_unavailable", error.message);
  }
}

/** Makes a gateway of a provider's API. */
export function providerGateway(
  provider: Provider,
  { store }: GatewayContext,
  record: GatewayRecord,
): Gateway {
  const payers = new Payers(store, record, provider);

  async function findPayment(payment: Payment): Promise<Outcome | null> {
    const payer = payment.reference ? null : await payers.used(payment);
    const reference = payer ? await provider.searchPayment(payment, payer) : payment.reference;
    return reference ? provider.readPayment(payment, reference) : null;
  }

  async function charge(payment: Charge): Promise<Outcome> {
    const token = payment.token ?? "";
    try {
      return await provider.charge(payment, token, await payers.toCharge(payment, token));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The merchant has to correct a token that cannot be found, so it does not start dunning for the customer.
      return provider.tracesEveryToken ? METHOD_GONE : { status: "canceled", message: error.message };
    }
  }

  async function openPage(payment: Charge): Promise<Outcome> {
    const { page } = payment;
    if (!page) return NEVER_OPENED;
    try {
      return await payers.as(payment.customerId, (payer) => provider.openPage(payment, page, payer));
    } catch (error) {
      // Nobody was given the page's address, so it is safe to give up and let them ask for another.
      if (isRejection(error) || isServerError(error)) return { status: "canceled", message: error.message };
      throw error;
    }
  }

  async function refund(transaction: Refund): Promise<Outcome> {
    try {
      return await provider.refund(transaction, transaction.paymentReference ?? "");
    } catch (error) {
      if (!isRejection(error)) throw error;
      const { message, about } = error;
      return { status: "failed", reference: null, code: about.code ?? "refund_refused", message, hard: true };
    }
  }

  const findRefund = (transaction: Refund): Promise<Outcome | null> =>
    provider.findRefund(transaction, transaction.paymentReference ?? "");

  return {
    keyLifetime: provider.keyLifetime,
    enrol: (customer) => orRefuse(payers.of(customer.id)),
    acceptMethod: async (token, customer) =>
      orRefuse(payers.claim(savedMethodFromImport(record.type, token), customer)),
    openSetup: (setup) => orRefuse(payers.as(setup.customer.id, (payer) => provider.openSetup(setup, payer))),
    findSetup: (reference) => orRefuse(provider.findSetup(reference)),
    charge: each(confirmed(charge, findPayment)),
    openPages: each(confirmed(openPage, findPayment)),
    closePages: each(async (payment: Payment) =>
      payment.reference ? provider.closePage(payment, payment.reference) : NEVER_OPENED,
    ),
    findPayments: each(findPayment),
    refund: each(confirmed(refund, findRefund)),
    findRefunds: each(findRefund),
  };
}
