import { app } from "../../src/app";
import { SYSTEM } from "../../src/billing/model/subscription";
import { send } from "../../src/engine/commands/subscription-object";
import { Platform } from "./platform";
import { Random } from "./random";

const MAX_TRIES = 60;
const TOKEN_SECONDS = 86_400;

/** A guarantee that did not hold. */
export class Broken extends Error {}

/** Requires that two pieces of plain data are the same. */
export function same(what, actual, expected) {
  const [is, ought] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (is !== ought) throw new Broken(`${what}: ${is}, but should be ${ought}`);
}

export const iso = (time) => `${new Date(time).toISOString().slice(0, 19)}Z`;
export const numberOf = (id) => Number(String(id).split("_").at(-1));

const SURVEY = {
  subscriptions: `select id, customer_id as customerId, status, state ->> '$.terms.currency' as currency,
    purchase_token as token, pledge_like as pledgeLike, renews_at as renewsAt, state -> '$.terms.addOns' as addOns
    from subscriptions where merchant_id = ?1 and deleted_at is null order by id`,
  invoices: `select id, subscription_id as subscriptionId, customer_id as customerId, amount_due_cents as due
    from invoices where merchant_id = ?1 order by number desc limit 60`,
  payments: `select id, subscription_id as subscriptionId, customer_id as customerId, status, gateway, stray,
    amount_cents as cents, invoice_id as invoiceId from payments where merchant_id = ?1 order by id desc limit 60`,
  refunds: `select r.id, r.subscription_id as subscriptionId, r.customer_id as customerId from refunds r
    join payments p on p.id = r.payment_id where r.merchant_id = ?1 and r.status = 'succeeded' and not p.stray
    and r.gateway = 'sandbox' order by r.id desc limit 10`,
};

/** One merchant on a faulty platform, and all that the simulation knows and expects of it. */
export class World {
  /** The merchant's time, and whether a request to move it is under way. */
  now;
  clockMoving = false;
  /** How many steps are waiting for the one that overlaps them. */
  depth = 0;
  /** What has happened, a line for each request and job. */
  trace = [];
  /** The subscriptions that the model follows. Every other one is wild, and is sent any command at all. */
  modelled = [];
  couponsMade = 0;
  wildCustomers = [];
  /** Wild records, as they were at the last survey. Acting on old news is part of the test. */
  seen = { subscriptions: [], invoices: [], payments: [], refunds: [] };
  /** What acknowledged commands promise: facts about each subscription, and records that must exist exactly once. */
  facts = new Map();
  acknowledged = { subscriptions: 0, refunds: [], credits: [], offlinePayments: 0, usageUnits: 0 };
  /** The gateway's side: webhooks on their way, pages that buyers were sent to, and money that went back. */
  gateway = { webhooks: [], pages: [], disputes: new Map(), bouncedRefunds: new Set() };
  /** Stripe or Mollie, if the wild subscriptions pay there and not at the sandbox gateway. */
  provider = null;
  /** The subscriptions that a command is under way for. */
  busy = new Set();
  /** The subscriptions that the overlapped step is about to commit. */
  contested = [];

  #requests = 0;
  #tokens = new Map();

  constructor(env, seed, sabotage) {
    this.random = new Random(seed);
    this.platform = new Platform(env, this.random, sabotage);
    this.keyPrefix = crypto.randomUUID();
  }

  /** The gateway and the currency of wild subscriptions. Mollie debits only euros. */
  get wild() {
    return { gateway: this.provider?.type ?? "sandbox", currency: this.provider ? "EUR" : "USD" };
  }

  /** What adds a wild customer's method that behaves as this sandbox token does. */
  methodFor(token) {
    return this.provider?.method(token) ?? { gateway: "sandbox", token };
  }

  note(line) {
    this.trace.push(`${iso(this.now)} ${"  ".repeat(this.depth)}${line}`);
  }

  /** Repeats an invocation until it is answered. It may go unanswered only because of a fault. */
  async untilAnswered(what, attempt, isAnswer = () => true) {
    let [wrote, troubled] = [false, false];
    for (let tries = 1; ; tries++) {
      const invocation = await this.platform.invoke(attempt);
      const { value, hit } = invocation;
      wrote ||= invocation.wrote;
      troubled ||= hit;
      if ("value" in invocation && isAnswer(value)) return { value, wrote, tries };
      if (!troubled || tries === MAX_TRIES)
        throw new Broken(`${what} went unanswered: ${value?.status} ${value?.text}`);
      // Long enough for the lock on a key to lapse.
      this.platform.wallClock += value?.status === 409 ? 61_000 : 1000;
    }
  }

  /** Sends a request, and sends it again under the same Idempotency-Key until it is answered. */
  async request(method, path, body, token = this.key) {
    const headers = {
      Authorization: `Bearer ${token}`,
      "Content-Type": "application/json",
      "Idempotency-Key": `${this.keyPrefix} ${++this.#requests}`,
    };
    const sent = JSON.stringify(body);
    const what = `${method} ${path.replace(/[\w.-]{30,}/, "…")} ${sent ?? ""}`;
    const attempt = async () => {
      const response = await app.request(path, { method, headers, body: sent }, this.platform.env);
      const { status, headers: given } = response;
      return {
        status,
        text: new TextDecoder().decode(await response.arrayBuffer()),
        type: given.get("content-type"),
        location: given.get("location"),
      };
    };
    const isAnswer = ({ status, text }) => status < 500 && !(status === 409 && /still running/.test(text));
    const { value, wrote, tries } = await this.untilAnswered(what, attempt, isAnswer);
    const { status, text, type, location } = value;
    const ok = status < 400;
    this.note(`${what} -> ${status}${tries > 1 ? ` on try ${tries}` : ""}`);
    // A charge that was declined, or that the gateway would not attempt, stays on record.
    if (wrote && !ok && status !== 402 && !text.includes('"gateway_refused"'))
      throw new Broken(`${what} took effect, but answered ${status}: ${text}`);
    return { ok, status, text, location, body: /json/.test(type) && text ? JSON.parse(text) : undefined };
  }

  /** The body of a reply that must be a success. */
  async must(method, path, body, token) {
    const { ok, status, text, body: reply } = await this.request(method, path, body, token);
    if (!ok) throw new Broken(`${method} ${path} answered ${status}: ${text}`);
    return reply;
  }

  /** Gives a subscription's object one of the engine's own commands, as the run and webhooks do, until it answers. */
  async tell(id, command) {
    const what = `command for ${id} ${JSON.stringify(command)}`;
    const request = { merchantId: this.merchantId, actor: SYSTEM };
    const { value } = await this.untilAnswered(what, () => send(this.platform.env, request, id, command));
    this.note(what);
    return value;
  }

  /** A token with which a customer acts for themselves. */
  async tokenOf(customerId) {
    const { wallClock } = this.platform;
    if (!(this.#tokens.get(customerId)?.until > wallClock)) {
      const claims = { customerId: `cust_${customerId}`, expiresIn: TOKEN_SECONDS };
      const { token } = await this.must("POST", "/api/tokens", claims);
      this.#tokens.set(customerId, { token, until: wallClock + TOKEN_SECONDS * 500 });
    }
    return this.#tokens.get(customerId).token;
  }

  /** Runs queries in which ?1 is the merchant, and returns each one's rows under its name. */
  async query(queries) {
    const { db } = this.platform;
    const statements = Object.values(queries).map((sql) => db.prepare(sql).bind(this.merchantId));
    const results = await this.platform.unseen(() => db.batch(statements));
    return Object.fromEntries(Object.keys(queries).map((name, index) => [name, results[index].results]));
  }

  async survey() {
    const tame = new Set(this.modelled.map(({ customerId }) => customerId));
    for (const [name, rows] of Object.entries(await this.query(SURVEY)))
      this.seen[name] = rows.filter(({ customerId }) => !tame.has(customerId));
  }

  /** One of these subscriptions: if possible, one that another step has decided on and not yet committed. */
  pickSubscription(choices) {
    const racing = choices.filter(({ id }) => this.contested.includes(id));
    return this.random.pick(racing.length > 0 ? racing : choices);
  }

  /** Does work on a subscription unless some is under way, since their order would decide what to expect. */
  async alone(id, work) {
    if (id === undefined || this.busy.has(id)) return false;
    this.busy.add(id);
    return work().finally(() => this.busy.delete(id));
  }
}
