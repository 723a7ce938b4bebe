import { Refusal } from "../../billing/core/refusal";
import type { GatewayReport, Outcome } from "../../billing/model/outcome";
import { awaitsGateway, type Refund, type Transaction } from "../../billing/model/payment";
import type { Decision, SubscriptionState } from "../../billing/model/state";
import { purposeOf } from "../../billing/payments/recovery";
import { connect } from "../../gateways/connect";
import type { Answers, Charge, Gateway, GatewayContext } from "../../gateways/gateway";
import { logError, messageOf } from "../../log";
import { troubleOf } from "../../trouble";
import { markCommitted, numbersIn } from "../operations/controls";

/** A report, and the subscription that it is for. */
export type SubscriptionReport = GatewayReport & { subscriptionId: number };

type Call<T, Answer = Outcome> = (transactions: T[]) => Answers<Answer>;

/**
 * Makes one call for all the transactions. A call that throws may have got through, so their outcomes are then
 * unknown.
 */
async function ask<T extends Transaction>(
  transactions: T[],
  call: Call<T, Outcome | null>,
): Promise<[T, Outcome | null][]> {
  if (transactions.length === 0) return [];
  try {
    const outcomes = await call(transactions);
    return transactions.map((transaction, index) => [
      transaction,
      outcomes[index] === undefined ? unknown("The gateway did not answer") : outcomes[index],
    ]);
  } catch (error) {
    logError("gateway.failed", error, {
      gateway: transactions[0]?.gateway,
      transactions: transactions.length,
    });
    return transactions.map((transaction) => [transaction, unknown(messageOf(error))]);
  }
}

function unknown(message: string): Outcome {
  return { status: "unknown", message };
}

/** A gateway need not have a record of a transaction that failed. For any other, a missing record means ask again. */
function outcomeIfNotFound({ status }: Transaction): Outcome {
  const message = "The gateway has no record of it";
  return status === "failed" || status === "canceled" ? { status: "canceled", message } : unknown(message);
}

/** Sends the transactions that have had no answer yet, and looks up the rest. */
async function sendOrFind<T extends Transaction>(
  transactions: T[],
  keyLives: (transaction: T) => boolean,
  send: Call<T>,
  find: Call<T, Outcome | null>,
): Promise<[T, Outcome | null][]> {
  const unanswered = ({ status }: T): boolean => status === "pending" || status === "unknown";
  // Once the gateway has forgotten a key, a resend would be a second payment, unless there never was a first.
  const found = await ask(
    transactions.filter((transaction) => !unanswered(transaction) || !keyLives(transaction)),
    find,
  );
  const neverArrived = found
    .filter(([transaction, outcome]) => outcome === null && unanswered(transaction))
    .map(([transaction]) => transaction);
  const sent = await ask(
    [
      ...transactions.filter((transaction) => unanswered(transaction) && keyLives(transaction)),
      ...neverArrived,
    ],
    send,
  );
  return [...found.filter(([transaction]) => !neverArrived.includes(transaction)), ...sent];
}

async function callGateway(
  gateway: Gateway,
  payments: Charge[],
  refunds: Refund[],
  now: number,
): Promise<[Transaction, Outcome | null][]> {
  // A sandbox's clock can run ahead of the real one, and a stand-in for the gateway may expire keys by either.
  const keyLives = ({ keyedAt, createdAt }: Transaction): boolean =>
    Math.max(Date.now() - keyedAt, now - createdAt) < gateway.keyLifetime;
  const {
    closing = [],
    hosted = [],
    saved = [],
  } = Object.groupBy(payments, ({ status, page }) =>
    status === "closing" ? "closing" : page ? "hosted" : "saved",
  );
  return [
    ...(await ask(closing, gateway.closePages)),
    ...(await sendOrFind(hosted, keyLives, gateway.openPages, gateway.findPayments)),
    ...(await sendOrFind(saved, keyLives, gateway.charge, gateway.findPayments)),
    ...(await sendOrFind(refunds, keyLives, gateway.refund, gateway.findRefunds)),
  ];
}

function chargesOf({ payments, invoices, buyer: { method } }: SubscriptionState): Charge[] {
  return payments.map((payment) => {
    const invoice = invoices.find(({ id }) => id === payment.invoiceId);
    return {
      ...payment,
      invoiceNumber: invoice?.number,
      purpose: invoice && purposeOf(invoice),
      unverified: method?.id === payment.methodId && method.pendingCall === "describe",
    };
  });
}

/** The gateway with no way to move money. It can still be asked about what was sent before. */
function holdingBack(gateway: Gateway, message: string): Gateway {
  const hold = async (transactions: Transaction[]): Answers =>
    transactions.map(() => ({ status: "deferred", message, heldBack: true }));
  return { ...gateway, charge: hold, openPages: hold, refund: hold };
}

/** The second of a payment's three steps: calls each gateway about all that these subscriptions have waiting for it. */
async function collect(
  { context, states }: AwaitingGateway,
  obstacle: string | null,
): Promise<SubscriptionReport[]> {
  const waiting = <T extends Transaction>(transactionsOf: (state: SubscriptionState) => T[]): T[] =>
    states.flatMap((state) =>
      transactionsOf(state).filter((transaction) =>
        awaitsGateway(transaction, Math.max(context.now, state.subscription.updatedAt)),
      ),
    );
  const payments = waiting(chargesOf);
  const refunds = waiting((state) => state.refunds);
  const names = new Set([...payments, ...refunds].map(({ gateway }) => gateway));
  const answers = await Promise.all(
    [...names].map(async (name): Promise<[Transaction, Outcome | null][]> => {
      const own = <T extends Transaction>(transactions: T[]): T[] =>
        transactions.filter(({ gateway }) => gateway === name);
      try {
        const gateway = await connect(name, context);
        return await callGateway(
          obstacle ? holdingBack(gateway, obstacle) : gateway,
          own(payments),
          own(refunds),
          context.now,
        );
      } catch (error) {
        if (!(error instanceof Refusal)) logError("gateway.unreachable", error, { gateway: name });
        return own([...payments, ...refunds]).map((transaction) => [
          transaction,
          { status: "deferred", message: messageOf(error), heldBack: troubleOf(error) !== null },
        ]);
      }
    }),
  );
  const chargedBack = new Map(payments.map(({ id, chargedBackCents }) => [id, chargedBackCents]));
  return answers.flat().map(([transaction, outcome]) => ({
    id: transaction.id,
    subscriptionId: transaction.subscriptionId,
    outcome: outcome ?? outcomeIfNotFound(transaction),
    chargedBackBefore: chargedBack.get(transaction.id),
  }));
}

/** A reply that was lost is asked for again at once, in this many rounds at most, and then left to the billing run. */
const GATEWAY_ROUNDS = 3;

/** The decisions that have just been committed, and the subscriptions that now wait for a call to their gateway. */
export type AwaitingGateway = { context: GatewayContext; committed: Decision[]; states: SubscriptionState[] };

/**
 * Calls the gateways and has `record` commit what they said, until nothing is waiting or the rounds are used up.
 * `record` is told whether another round may follow, and returns the subscriptions that are still waiting.
 */
export async function collectInRounds(
  first: AwaitingGateway,
  record: (
    round: AwaitingGateway & { reports: SubscriptionReport[]; mayRepeat: boolean },
  ) => Promise<AwaitingGateway>,
): Promise<void> {
  let waiting = first;
  let mayRepeat = true;
  for (let round = 1; ; round++) {
    const { context, committed, states } = waiting;
    const calls: boolean = mayRepeat && states.length > 0;
    const numbers = numbersIn(context.merchant.id, committed);
    const obstacle = calls || numbers.length > 0 ? await markCommitted(context.env, numbers) : null;
    const reports: SubscriptionReport[] = calls ? await collect(waiting, obstacle) : [];
    if (reports.length === 0) return;
    mayRepeat = round < GATEWAY_ROUNDS && reports.every(({ outcome }) => outcome.status !== "deferred");
    waiting = await record({ ...waiting, reports, mayRepeat });
  }
}
