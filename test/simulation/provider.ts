// Puts the wild subscriptions on Stripe or Mollie: the real adapters and clients, against a stand-in in the same isolate.
import { app } from "../../src/app";
import { answerApi, KINDS } from "../stand-ins/api.mjs";
import { same } from "./world";

/** Nothing listens here. The simulation answers in the place of `fetch`. */
const ORIGIN = "http://127.0.0.1:1";

const FAULT_RATE = 0.08;
const ANY_CALL = ["request_lost", "reply_lost", "429", "503"];

/** Stripe repeats a 500 under its key for a day, which only payments and refunds can wait out. */
const MOVING_MONEY = [...ANY_CALL, "500_before", "500_after"];
const MOVES_MONEY = /payment_intents$|refunds$/;

export class Provider {
  /** The webhooks that are on their way. */
  webhooks = [];

  constructor(world, type) {
    Object.assign(this, { world, type, account: new KINDS[type](ORIGIN) });
    this.account.takesTime = false;
    world.platform.replace(globalThis, "fetch", (url, init) => this.#fetch(new Request(url, init)));
  }

  async connect() {
    const key = `${this.type === "stripe" ? "sk_" : ""}test_simulated`;
    this.account.addKey(key);
    const { gateway } = await this.world.must("POST", "/api/gateways", {
      type: this.type,
      apiKey: key,
      apiBase: ORIGIN,
    });
    this.webhookUrl = gateway.webhookUrl;
  }

  async #fetch(request) {
    const { platform, random } = this.world;
    const [{ method, headers }, url, body] = [request, new URL(request.url), await request.text()];
    const movesMoney = method === "POST" && (MOVES_MONEY.test(url.pathname) || body.includes('"recurring"'));
    const fault = random.pick(movesMoney ? MOVING_MONEY : ANY_CALL);
    this.account.nextFault = platform.hits(`provider ${fault}`, FAULT_RATE) ? fault : undefined;
    const reply = await answerApi([this.account], { method, url, headers, body });
    if (!reply) throw new Error("The connection was cut");
    return new Response(reply.status === 204 ? null : JSON.stringify(reply.body), reply);
  }

  /** A new method that behaves as the sandbox's token does. */
  method(sandboxToken) {
    const { payer, token } = this.account.method(sandboxToken === "reply_lost" ? "ok" : sandboxToken);
    return { gateway: this.type, token: `${payer}/${token}` };
  }

  /** Delivers any one of the webhooks, unless it is lost for good. */
  async deliverWebhook() {
    const { world, account, webhooks } = this;
    const { platform, random } = world;
    webhooks.push(...account.webhooks());
    const webhook = random.take(webhooks);
    if (!webhook) return false;
    if (platform.strikes("webhook lost", 0.3)) return true;
    if (platform.strikes("webhook repeated", 0.2)) webhooks.push(webhook);
    const { value: status } = await platform.invoke(async () => {
      const { body, headers } = account.sign?.(JSON.parse(webhook.body)) ?? webhook;
      return (await app.request(this.webhookUrl, { method: "POST", body, headers }, platform.env)).status;
    });
    if (status !== 200) webhooks.push(webhook);
    world.note(`webhook -> ${status}`);
    return true;
  }

  /** What was under way at the provider ends, and its account is in order again. */
  calmDown() {
    this.account.switchOffCards(false);
    this.account.settle();
    this.account.settleRefunds();
  }

  /** The provider has taken, refunded and had charged back just what our books say, on every payment. */
  checkBooks({ payments, refunds }) {
    const inOrder = (entries) => entries.toSorted((a, b) => a.reference.localeCompare(b.reference));
    const ours = payments
      .filter(({ gateway, status }) => gateway === this.type && status === "succeeded")
      .map(({ id, reference, amount_cents, charged_back_cents }) => ({
        reference,
        cents: amount_cents,
        refunded: refunds
          .filter(({ payment_id, status }) => payment_id === id && status !== "failed")
          .reduce((sum, refund) => sum + refund.amount_cents, 0),
        chargedBack: charged_back_cents,
      }));
    const [theirs, booked] = [this.account.ledger(), ours].map((entries) =>
      inOrder(entries).map((entry) => JSON.stringify(entry)),
    );
    const onlyIn = (some, others) => some.filter((entry) => !others.includes(entry));
    same(
      "Only at the provider, and only in our books",
      [onlyIn(theirs, booked), onlyIn(booked, theirs)],
      [[], []],
    );
  }
}

/** A step at the provider. One that the stand-in refuses does not count. */
function atProvider(weight, name, act) {
  const run = async (world) => {
    const { provider, random } = world;
    if (!provider) return false;
    const payment = random.pick(provider.account.ledger());
    if (act(provider.account, payment, random) === false) return false;
    world.platform.count(name);
    world.note(name);
    return true;
  };
  return { weight, run };
}

const isKept = (payment) => payment?.chargedBack === 0;

/** What banks, and the merchant's staff in the provider's dashboard, do. */
export const providerSteps = [
  { weight: 12, run: async ({ provider }) => (provider ? provider.deliverWebhook() : false) },
  atProvider(2, "debits settled", (account, _, random) =>
    account.settle(random.pick(["ok", "ok", "no_funds", "closed_account"])),
  ),
  atProvider(1, "refunds settled", (account, _, random) => account.settleRefunds(random.chance(0.9))),
  atProvider(
    0.8,
    "dispute",
    (account, payment, random) =>
      isKept(payment) &&
      account.chargeBack(random.pick([payment.cents, random.between(1, payment.cents)]), {
        paymentId: payment.reference,
      }),
  ),
  atProvider(
    0.6,
    "debit returned",
    (account, payment, random) =>
      isKept(payment) &&
      account.returnDebit(payment.cents, { paymentId: payment.reference, accountClosed: random.chance(0.3) }),
  ),
  atProvider(
    3,
    "dispute won",
    (account, payment) => payment?.chargedBack > 0 && account.reverseChargeback(payment.reference),
  ),
  atProvider(1, "dashboard refund", (account, payment, random) => {
    if (!isKept(payment) || payment.refunded === payment.cents) return false;
    const left = payment.cents - payment.refunded;
    try {
      return account.refundInDashboard(random.pick([left, random.between(1, left)]), payment.reference);
    } catch (error) {
      // Mollie refuses a second refund of one amount within the hour.
      if (error.status !== 409) throw error;
      return false;
    }
  }),
  atProvider(0.6, "cards switched", (account, _, random) => account.switchOffCards(random.chance(0.3))),
];
