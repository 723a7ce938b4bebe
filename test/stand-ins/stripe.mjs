import { createHmac } from "node:crypto";
import { Account, newId, Rejection, route } from "./account.mjs";
import { checkAmount, checked, invalid, PARAMS } from "./stripe-params.mjs";

const DECLINES = {
  decline: {
    code: "card_declined",
    decline_code: "insufficient_funds",
    message: "Your card has insufficient funds.",
  },
  lost_card: { code: "card_declined", decline_code: "lost_card", message: "Your card was declined." },
  authenticate: {
    code: "authentication_required",
    decline_code: "authentication_required",
    message: "Your card needs authentication.",
  },
};

/** One Stripe account. A method's behaviour is ok, slow, ideal or one of the declines. */
export class StripeAccount extends Account {
  id = newId("acct");
  keyLifetime = 24 * 3_600_000;
  webhookSecret = newId("whsec");
  #objects = new Map();

  routes = [
    route("account", "GET /v1/account", () => ({ id: this.id, object: "account" })),
    route("customer", "POST /v1/customers", (params) =>
      this.#add("cus", "customer", checked(PARAMS.customer, params)),
    ),
    route("method", "GET /v1/payment_methods/:id", (params, id) => this.#read("payment_method", id, params)),
    route("attach", "POST /v1/payment_methods/:id/attach", (params, id) =>
      this.#attach(id, checked(PARAMS.attach, params)),
    ),
    route("charge", "POST /v1/payment_intents", (params) => this.#charge(checked(PARAMS.intent, params))),
    route("search", "GET /v1/payment_intents", (params) =>
      this.#list("payment_intent", checked(PARAMS.byCustomer, params)),
    ),
    route("read", "GET /v1/payment_intents/:id", (params, id) => this.#read("payment_intent", id, params)),
    route("page", "POST /v1/checkout/sessions", (params) => this.#open(checked(PARAMS.session, params))),
    route("search", "GET /v1/checkout/sessions", (params) =>
      this.#list("checkout.session", checked(PARAMS.byCustomer, params)),
    ),
    route("read", "GET /v1/checkout/sessions/:id", (params, id) =>
      this.#read("checkout.session", id, params),
    ),
    route(
      "close",
      "POST /v1/checkout/sessions/:id/expire",
      (params, id) => checked(PARAMS.none, params) && this.#expire(id),
    ),
    route("read", "GET /v1/setup_intents/:id", (params, id) => this.#read("setup_intent", id, params)),
    route("refund", "POST /v1/refunds", (params) => this.#refund(checked(PARAMS.refund, params))),
    route("refunds", "GET /v1/refunds", (params) => this.#list("refund", checked(PARAMS.byIntent, params))),
    route("disputes", "GET /v1/disputes", (params) =>
      this.#list("dispute", checked(PARAMS.byIntent, params)),
    ),
  ];

  error(status, message) {
    const type = status >= 500 ? "api_error" : "invalid_request_error";
    const code = { 409: "idempotency_key_in_use", 429: "rate_limit" }[status];
    return { status, body: { error: { type, code, message } } };
  }

  keyReused() {
    return {
      status: 400,
      body: { error: { type: "idempotency_error", message: "The key was used with other parameters" } },
    };
  }

  /** Once work has begun, Stripe keeps whatever came of it: declines and its own failures too. */
  remembers(status) {
    return status === 200 || status === 402 || status === 500;
  }

  #add(prefix, object, fields) {
    const record = { id: newId(prefix), object, created: Math.floor(this.now / 1000), ...fields };
    this.#objects.set(record.id, record);
    return record;
  }

  #all(object) {
    return [...this.#objects.values()].filter((record) => record.object === object);
  }

  #get(object, id, param) {
    const record = this.#objects.get(id);
    if (record?.object !== object)
      invalid(`No such ${object}: '${id}'`, { code: "resource_missing", param }, param ? 400 : 404);
    if (record.status === "open" && record.expires_at * 1000 <= this.now)
      Object.assign(record, { status: "expired", url: null });
    return record;
  }

  #read(object, id, params) {
    const record = structuredClone(this.#get(object, id));
    if (this.paredDown) return record;
    for (const path of checked(PARAMS.read, params).expand) {
      let parent = record;
      for (const field of path.split(".")) {
        if (parent && !(field in parent)) invalid(`${path} cannot be expanded`);
        if (typeof parent?.[field] === "string")
          parent[field] = structuredClone(this.#objects.get(parent[field]));
        parent = parent?.[field];
      }
    }
    return record;
  }

  #list(object, { limit, starting_after, created, ...filter }) {
    if (filter.customer) this.#get("customer", filter.customer, "customer");
    const passes = (record) =>
      record.created >= (created?.gte ?? 0) &&
      Object.entries(filter).every(([field, value]) => record[field] === value);
    const all = this.#all(object).filter(passes).reverse();
    const rest = all.slice(all.findIndex(({ id }) => id === starting_after) + 1);
    return { object: "list", data: rest.slice(0, limit), has_more: rest.length > limit };
  }

  #emit(type, object) {
    this.outbox.push(this.sign({ id: newId("evt"), object: "event", type, data: { object } }));
  }

  #attach(id, { customer }) {
    const method = this.#get("payment_method", id);
    if (method.customer || method.detached)
      invalid("This method cannot be attached", { param: "payment_method" });
    return Object.assign(method, { customer: this.#get("customer", customer, "customer").id });
  }

  #newMethod(behaviour, customer) {
    const details =
      behaviour === "slow"
        ? { type: "sepa_debit", sepa_debit: { last4: "3000" } }
        : { type: "card", card: { brand: "visa", last4: "4242" } };
    return this.#add("pm", "payment_method", {
      ...(behaviour === "ideal" ? { type: "ideal" } : details),
      customer,
      behaviour,
    });
  }

  #conclude(intent, behaviour) {
    const decline = DECLINES[behaviour];
    intent.status = decline ? "requires_payment_method" : behaviour === "slow" ? "processing" : "succeeded";
    intent.last_payment_error = decline ? { type: "card_error", ...decline } : null;
    this.#emit(`payment_intent.${decline ? "payment_failed" : intent.status}`, intent);
  }

  #newIntent(fields, behaviour, details = {}) {
    const charge = this.#add("ch", "charge", { disputed: false, payment_method_details: details });
    const intent = this.#add("pi", "payment_intent", { ...fields, latest_charge: charge.id });
    this.#conclude(intent, behaviour);
    return intent;
  }

  #charge({ amount, currency, customer, payment_method, metadata }) {
    checkAmount(amount, currency);
    this.#get("customer", customer, "customer");
    const method = this.#get("payment_method", payment_method, "payment_method");
    if (method.customer !== customer)
      invalid("The method is not attached to this customer", { param: "payment_method" });
    const intent = this.#newIntent(
      { amount, currency, customer, payment_method, metadata },
      method.behaviour,
    );
    if (intent.last_payment_error)
      throw new Rejection(402, { error: { ...intent.last_payment_error, payment_intent: intent } });
    return intent;
  }

  #open({ customer, metadata, mode, success_url, ...request }) {
    this.#get("customer", customer, "customer");
    const price = request.line_items?.[0].price_data;
    if (price) checkAmount(price.unit_amount, price.currency);
    const session = this.#add("cs_test", "checkout.session", {
      ...{ customer, metadata, mode, success_url, request },
      ...{ status: "open", payment_intent: null, setup_intent: null },
    });
    return Object.assign(session, {
      url: `${this.origin}/pay/${session.id}`,
      expires_at: session.created + 86_400,
    });
  }

  #expire(id) {
    const session = this.#get("checkout.session", id);
    if (session.status !== "open") invalid(`A session that is ${session.status} cannot be expired`);
    this.#emit("checkout.session.expired", Object.assign(session, { status: "expired", url: null }));
    return session;
  }

  #refund({ payment_intent, amount, metadata }) {
    const intent = this.#get("payment_intent", payment_intent, "payment_intent");
    const earlier = this.#all("refund").filter(
      (refund) => refund.payment_intent === intent.id && refund.status !== "failed",
    );
    if (intent.status !== "succeeded") invalid("There is no successful charge to refund");
    if (this.#objects.get(intent.latest_charge).disputed)
      invalid("The charge is disputed", { code: "charge_disputed" });
    if (earlier.reduce((sum, refund) => sum + refund.amount, amount) > intent.amount)
      invalid("That is more than is left", { param: "amount" });
    return this.#add("re", "refund", { payment_intent, amount, metadata, status: "pending" });
  }

  // What a test does as the merchant, the customer or the bank.

  /** An event as Stripe would deliver it, signed `secondsAgo`. */
  sign(event, secondsAgo = 0) {
    const body = JSON.stringify(event);
    const time = Math.floor(Date.now() / 1000) - secondsAgo;
    const signature = createHmac("sha256", this.webhookSecret).update(`${time}.${body}`).digest("hex");
    return { body, headers: { "Stripe-Signature": `t=${time},v1=${signature}` } };
  }

  secret() {
    return this.webhookSecret;
  }

  /** A method that was collected elsewhere, with a customer of its own unless `loose`. */
  method(behaviour, { email, loose } = {}) {
    const payer = loose ? null : this.#add("cus", "customer", { email }).id;
    return { payer, token: this.#newMethod(behaviour, payer).id };
  }

  revokeMethod(token) {
    Object.assign(this.#get("payment_method", token), { customer: null, detached: true });
  }

  deleteCustomer(id) {
    this.#objects.delete(id);
  }

  /** Pays on a page. Returns where the customer is sent, or null if the page is shut. */
  pay(url, behaviour = "ok") {
    const session = this.#get("checkout.session", url.split("/").at(-1));
    if (session.status !== "open") return null;
    if (DECLINES[behaviour]) return session.success_url;
    const { customer, request } = session;
    const saves =
      session.mode === "setup" || request.payment_intent_data.setup_future_usage === "off_session";
    const payment_method = this.#newMethod(behaviour, saves && behaviour !== "ideal" ? customer : null).id;
    const details =
      behaviour === "ideal" && saves
        ? { ideal: { generated_sepa_debit: this.#newMethod("slow", customer).id } }
        : {};
    if (session.mode === "setup") {
      const latest_attempt = this.#add("setatt", "setup_attempt", { payment_method_details: details }).id;
      session.setup_intent = this.#add("seti", "setup_intent", {
        customer,
        payment_method,
        latest_attempt,
        status: "succeeded",
      }).id;
    } else {
      const { unit_amount: amount, currency } = request.line_items[0].price_data;
      const { metadata } = request.payment_intent_data;
      session.payment_intent = this.#newIntent(
        { amount, currency, customer, payment_method, metadata },
        behaviour,
        details,
      ).id;
    }
    this.#emit("checkout.session.completed", Object.assign(session, { status: "complete", url: null }));
    return session.success_url;
  }

  /** Ends every payment that is processing, as a method of that behaviour would. */
  settle(behaviour = "ok") {
    for (const intent of this.#all("payment_intent"))
      if (intent.status === "processing") this.#conclude(intent, behaviour);
  }

  settleRefunds(succeed = true) {
    for (const refund of this.#all("refund").filter(({ status }) => status !== "failed")) {
      Object.assign(
        refund,
        succeed ? { status: "succeeded" } : { status: "failed", failure_reason: "lost_or_stolen_card" },
      );
      this.#emit(succeed ? "refund.updated" : "refund.failed", refund);
    }
  }

  /** Disputes the newest payment. */
  chargeBack(amount, status = "needs_response") {
    const intent = this.#all("payment_intent").at(-1);
    this.#objects.get(intent.latest_charge).disputed = true;
    this.#emit(
      "charge.dispute.created",
      this.#add("du", "dispute", { payment_intent: intent.id, amount, status, metadata: {} }),
    );
  }

  reverseChargeback() {
    this.#emit("charge.dispute.closed", Object.assign(this.#all("dispute").at(-1), { status: "won" }));
  }

  /** Buries a customer's payments under newer ones that took nothing. */
  clutter(customer, count) {
    for (let made = 0; made < count; made++)
      this.#add("pi", "payment_intent", { customer, status: "canceled", metadata: {} });
  }

  /** The account's own record, in Stripe's units. */
  books() {
    const amounts = (object, ...statuses) =>
      this.#all(object)
        .filter(({ status }) => statuses.includes(status))
        .map(({ amount }) => amount);
    return {
      taken: amounts("payment_intent", "succeeded"),
      refunded: amounts("refund", "pending", "succeeded"),
      customers: this.#all("customer"),
    };
  }
}
