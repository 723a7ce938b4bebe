import { Refusal } from "../../billing/core/refusal";
import {
  awaitsGateway,
  type Outcome,
  type Payment,
  type Refund,
  type Report,
  type Transfer,
} from "../../billing/model/payment";
import type { Account } from "../../billing/model/state";
import { connect } from "../../gateways/connect";
import type { Answers, Gateway, GatewayContext } from "../../gateways/gateway";
import { logError, messageOf } from "../../log";

/** A report, and the subscription that it is for. */
export type AddressedReport = Report & { subscriptionId: number };

type Call<T, Answer = Outcome> = (transfers: T[]) => Answers<Answer>;

/** Asks about all the transfers at once. A call that throws may have got through, so they are then unknown. */
async function ask<T extends Transfer>(
  transfers: T[],
  call: Call<T, Outcome | null>,
): Promise<[T, Outcome | null][]> {
  if (transfers.length === 0) return [];
  try {
    const outcomes = await call(transfers);
    return transfers.map((transfer, index) => [
      transfer,
      outcomes[index] === undefined ? unknown("The gateway did not answer") : outcomes[index],
    ]);
  } catch (error) {
    logError("gateway.failed", error, { gateway: transfers[0]?.gateway, transfers: transfers.length });
    return transfers.map((transfer) => [transfer, unknown(messageOf(error))]);
  }
}

function unknown(message: string): Outcome {
  return { status: "unknown", message };
}

/** Having no record is what is expected of something that was turned down, and no reason to ask again. */
function untraced({ status }: Transfer): Outcome {
  const message = "The gateway has no record of it";
  return status === "failed" || status === "canceled" ? { status: "canceled", message } : unknown(message);
}

/** Sends what has no answer yet, and asks after the rest. */
async function sendOrFind<T extends Transfer>(
  transfers: T[],
  keyLives: (transfer: T) => boolean,
  send: Call<T>,
  find: Call<T, Outcome | null>,
): Promise<[T, Outcome | null][]> {
  const unanswered = ({ status }: T): boolean => status === "pending" || status === "unknown";
  // Once the gateway has forgotten a key, a resend would be a second payment, unless there never was a first.
  const found = await ask(
    transfers.filter((transfer) => !unanswered(transfer) || !keyLives(transfer)),
    find,
  );
  const neverArrived = found
    .filter(([transfer, outcome]) => outcome === null && unanswered(transfer))
    .map(([transfer]) => transfer);
  const sent = await ask(
    [...transfers.filter((transfer) => unanswered(transfer) && keyLives(transfer)), ...neverArrived],
    send,
  );
  return [...found.filter(([transfer]) => !neverArrived.includes(transfer)), ...sent];
}

async function callGateway(
  gateway: Gateway,
  payments: Payment[],
  refunds: Refund[],
  now: number,
): Promise<[Transfer, Outcome | null][]> {
  // A sandbox's clock can outrun the real one, and its stand-in for a gateway may go by either.
  const keyLives = ({ keyedAt, createdAt }: Transfer): boolean =>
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

/** The second of a payment's three steps: calls each gateway about all that these accounts have waiting for it. */
export async function collect(context: GatewayContext, accounts: Account[]): Promise<AddressedReport[]> {
  const waiting = <T extends Transfer>(transfersOf: (account: Account) => T[]): T[] =>
    accounts.flatMap((account) =>
      transfersOf(account).filter((transfer) =>
        awaitsGateway(transfer, Math.max(context.now, account.subscription.updatedAt)),
      ),
    );
  const payments = waiting((account) => account.payments);
  const refunds = waiting((account) => account.refunds);
  const names = new Set([...payments, ...refunds].map(({ gateway }) => gateway));
  const answers = await Promise.all(
    [...names].map(async (name): Promise<[Transfer, Outcome | null][]> => {
      const own = <T extends Transfer>(transfers: T[]): T[] =>
        transfers.filter(({ gateway }) => gateway === name);
      try {
        return await callGateway(await connect(name, context), own(payments), own(refunds), context.now);
      } catch (error) {
        if (!(error instanceof Refusal)) logError("gateway.unreachable", error, { gateway: name });
        return own([...payments, ...refunds]).map((transfer) => [
          transfer,
          { status: "deferred", message: messageOf(error) },
        ]);
      }
    }),
  );
  const chargedBack = new Map(payments.map(({ id, chargedBackCents }) => [id, chargedBackCents]));
  return answers.flat().map(([transfer, outcome]) => ({
    id: transfer.id,
    subscriptionId: transfer.subscriptionId,
    outcome: outcome ?? untraced(transfer),
    chargedBackBefore: chargedBack.get(transfer.id),
  }));
}
