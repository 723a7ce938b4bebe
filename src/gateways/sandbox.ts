import { DAY, type Time } from "../billing/core/calendar";
import { formatId, parseId } from "../billing/core/ids";
import { refuse } from "../billing/core/refusal";
import type { Outcome } from "../billing/model/outcome";
import type { Payment, Transaction } from "../billing/model/payment";
import type { SavedMethod } from "../billing/model/payment-method";
import { randomToken } from "../secrets";
import { bookOnce, expireCheckoutSessions, type SandboxTransaction } from "../store/payments/sandbox";
import { sandboxTransactions } from "../store/schema/sandbox";
import { findRecord, findRecords } from "../store/sql/records";
import type { Answers, Gateway, GatewayContext } from "./gateway";

/** The token decides what becomes of every charge on a method. */
export const SANDBOX_TOKENS = ["ok", "decline", "lost_card", "reply_lost", "slow"] as const;

type Entry = Pick<SandboxTransaction, "type" | "token" | "pageToken" | "returnUrl" | "at">;

const NO_PAGE = { pageToken: null, returnUrl: null };
const SLOW_FOR = 3 * DAY;
const PAGE_LIFETIME = DAY;

/** Where a charge or a refund stands on the sandbox's books at `now`. */
export function sandboxOutcome({ id, token, at, pageToken }: SandboxTransaction, now: Time): Outcome {
  const reference = formatId("charge", id);
  if (token === "decline")
    return {
      status: "failed",
      reference,
      code: "card_declined",
      message: "The card was declined",
      hard: false,
    };
  if (token === "lost_card")
    return {
      status: "failed",
      reference,
      code: "lost_card",
      message: "The card has been reported lost",
      hard: true,
    };
  if (token === "slow" && now < at + SLOW_FOR)
    return { status: "processing", reference, checkAt: at + SLOW_FOR };
  return {
    status: "succeeded",
    reference,
    method: pageToken && token ? sandboxMethod(token) : undefined,
  };
}

/** The method that a token stands for, or a refusal if it is not one of the sandbox's. */
export function sandboxMethod(token: string): SavedMethod {
  if (!SANDBOX_TOKENS.some((known) => known === token))
    refuse("invalid_request", `A sandbox token is one of ${SANDBOX_TOKENS.join(", ")}`, "token");
  return { token, payer: null, label: `Sandbox (${token})` };
}

/** The sandbox's pages are served by this Worker, which is also where they return to. */
function addressOf({ pageToken }: SandboxTransaction, returnUrl: string): string {
  return new URL(`/sandbox/pay/${pageToken}`, returnUrl).href;
}

function newPage(type: "page" | "setup", returnUrl: string | null, now: Time): Entry {
  return { type, token: null, pageToken: randomToken(), returnUrl, at: now + PAGE_LIFETIME };
}

function paymentOutcome(payment: Payment, booked: SandboxTransaction, now: Time): Outcome {
  if (booked.type !== "page") return sandboxOutcome(booked, now);
  if (booked.at <= now || !payment.page)
    return { status: "canceled", message: "The payment page has expired" };
  const url = addressOf(booked, payment.page.returnUrl);
  return { status: "open", reference: formatId("charge", booked.id), url, checkAt: booked.at };
}

/** A gateway for trying things out. Like a real one, it keeps books of its own and honours idempotency keys. */
export function sandbox({ store, now }: GatewayContext): Gateway {
  async function book<T extends Transaction>(
    transactions: T[],
    entryOf: (transaction: T) => Entry,
    answer: (transaction: T, booked: SandboxTransaction) => Outcome,
  ): Answers {
    const entries = transactions.map((transaction) => ({
      id: transaction.id,
      amountCents: transaction.amountCents,
      currency: transaction.currency,
      ...entryOf(transaction),
    }));
    const books = new Map((await bookOnce(store, entries)).map((booked) => [booked.id, booked]));
    return transactions.map((transaction) => {
      const booked = books.get(transaction.id);
      const lost = !booked || (booked.token === "reply_lost" && booked.calls === 1);
      return lost
        ? { status: "unknown", message: "The gateway did not answer" }
        : answer(transaction, booked);
    });
  }

  async function find<T extends Transaction>(
    transactions: T[],
    answer: (transaction: T, booked: SandboxTransaction) => Outcome,
  ): Answers<Outcome | null> {
    const books = await findRecords(
      store,
      sandboxTransactions,
      transactions.map(({ id }) => id),
    );
    return transactions.map((transaction) => {
      const booked = books.get(transaction.id);
      return booked ? answer(transaction, booked) : null;
    });
  }

  const aboutPayment = (payment: Payment, booked: SandboxTransaction): Outcome =>
    paymentOutcome(payment, booked, now);
  const aboutRefund = (_: Transaction, booked: SandboxTransaction): Outcome => sandboxOutcome(booked, now);
  return {
    keyLifetime: Infinity,
    acceptMethod: async (token) => sandboxMethod(token),
    async openSetup({ id, currency, returnUrl }) {
      const [booked] = await bookOnce(store, [
        { id, currency, amountCents: 0, ...newPage("setup", returnUrl, now) },
      ]);
      if (!booked) throw new Error("The sandbox did not book the setup");
      return { url: addressOf(booked, returnUrl), reference: formatId("setup", id) };
    },
    async findSetup(reference) {
      const id = parseId("setup", reference) ?? 0;
      const booked = await findRecord(store, sandboxTransactions, { id, type: "method" });
      return booked?.token ? sandboxMethod(booked.token) : null;
    },
    charge: (payments) =>
      book(payments, ({ token }) => ({ type: "charge", token, ...NO_PAGE, at: now }), aboutPayment),
    openPages: (payments) =>
      book(payments, ({ page }) => newPage("page", page?.returnUrl ?? null, now), aboutPayment),
    async closePages(payments) {
      await expireCheckoutSessions(
        store,
        payments.map(({ id }) => id),
        now,
      );
      const outcomes = await find(payments, aboutPayment);
      return outcomes.map(
        (outcome) => outcome ?? { status: "canceled", message: "The payment page was never opened" },
      );
    },
    findPayments: (payments) => find(payments, aboutPayment),
    refund: (refunds) =>
      book(refunds, () => ({ type: "refund", token: null, ...NO_PAGE, at: now }), aboutRefund),
    findRefunds: (refunds) => find(refunds, aboutRefund),
  };
}
