import { createHmac } from "node:crypto";
import { Account, newId, Rejection, route } from "./account.mjs";
import { DECLINES, DETACHED, NO_MANDATE, SWITCHED_OFF, TEST_METHODS } from "./stripe-errors.mjs";
import { checkAmount, checked, invalid, PARAMS } from "./stripe-params.mjs";

const isWithdrawn = ({ balance_transactions }) => balance_transactions.length % 2 === 1;
const isDebit = ({ type }) => type === "sepa_debit";

/** One Stripe account. A method's behaviour is ok, slow, ideal or one of the declines. */
export class StripeAccount extends Account {
  id = newId("acct");
  keyLifetime = 24 * 3_600_000;
  webhookSecret = newId("whsec");
  /** What the merchant, or Stripe, has set in the dashboard. */
  settings = { managedPayments: true, switchedOff: [] };
  #objects = new Map();

  routes = [
    route("account", "GET /v1/account", () => ({ id: this.id, object: "account" })),
    route("customer", "POST /v1/customers", (params) =>
      this.#add("cus", "customer", checked(PARAMS.customer, params)),
    ),
    route("method", "GET /v1/payment_methods/:id", (params, id) =>
      TEST_METHODS[id] ? this.#newMethod(TEST_METHODS[id], null) : this.#read("payment_method", id, params),
    ),
    route("detach", "POST /v1/payment_methods/:id/detach", (_, id) => this.revokeMethod(id)),
    route("mandate", "GET /v1/mandates/:id", (params, id) => this.#read("mandate", id, params)),
    route("cancel", "POST /v1/payment_intents/:id/cancel", (params, id) =>
      this.#cancel(id, checked(PARAMS.cancel, params)),
    ),
    route("endpoint", "POST /v1/webhook_endpoints", (params) =>
      this.#add("we", "webhook_endpoint", {
        ...checked(PARAMS.endpoint, params),
        secret: this.webhookSecret,
      }),
    ),
    route("endpoint", "DELETE /v1/webhook_endpoints/:id", (_, id) => ({
      id,
      deleted: this.#objects.delete(this.#get("webhook_endpoint", id).id),
    })),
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

  headers({ status }, idempotencyKey) {
    return {
      "Request-Id": newId("req"),
      "Stripe-Version": "2026-12-16.endive",
      ...(idempotencyKey && { "Idempotency-Key": idempotencyKey }),
      ...(status >= 400 && { "Stripe-Should-Retry": String(status === 409 || status === 429) }),
    };
  }

  keyReused() {
    return {
      status: 400,
      body: { error: { type: "idempotency_error", message: "The key was used with other parameters" } },
    };
  }

  /** Once work has begun, Stripe keeps whatever came of it: declines and its own failures too. */
  remembers({ status, body }) {
    return status === 200 || status === 402 || status === 500 || body.error.payment_intent !== undefined;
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
    return this.#expanded(this.#get(object, id), checked(PARAMS.read, params).expand);
  }

  #expanded(stored, paths) {
    const record = structuredClone(stored);
    if (this.paredDown) return record;
    for (const path of paths) {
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

  #list(object, { limit, starting_after, created, expand, ...filter }) {
    if (filter.customer) this.#get("customer", filter.customer, "customer");
    const passes = (record) =>
      record.created >= (created?.gte ?? 0) &&
      Object.entries(filter).every(([field, value]) => record[field] === value);
    const all = this.#all(object).filter(passes).reverse();
    const rest = all.slice(all.findIndex(({ id }) => id === starting_after) + 1);
    const paths = expand.map((path) => path.replace(/^data\./, ""));
    return {
      object: "list",
      data: rest.slice(0, limit).map((record) => this.#expanded(record, paths)),
      has_more: rest.length > limit,
    };
  }

  /** An endpoint that was made through the API gets only the events that it asked for. */
  #emit(type, object) {
    if (this.#all("webhook_endpoint").some(({ enabled_events }) => !enabled_events.includes(type))) return;
    this.outbox.push(this.sign({ id: newId("evt"), object: "event", type, data: { object } }));
  }

  #attach(id, { customer }) {
    const method = TEST_METHODS[id]
      ? this.#newMethod(TEST_METHODS[id], null)
      : this.#get("payment_method", id);
    if (method.detached) invalid(DETACHED);
    if (method.customer) invalid("The payment method has already been attached to a customer.");
    return Object.assign(method, { customer: this.#get("customer", customer, "customer").id });
  }

  #newMethod(behaviour, customer) {
    const details =
      behaviour === "slow"
        ? { type: "sepa_debit", sepa_debit: { last4: "3000" } }
        : { type: "card", card: { brand: "visa", last4: "4242", exp_month: 12, exp_year: 2034 } };
    return this.#add("pm", "payment_method", {
      ...(behaviour === "ideal" ? { type: "ideal" } : details),
      customer,
      behaviour,
    });
  }

  #conclude(intent, behaviour) {
    const decline = DECLINES[behaviour];
    intent.status = decline ? "requires_payment_method" : behaviour === "slow" ? "processing" : "succeeded";
    const payment_method = this.#objects.get(intent.payment_method);
    intent.last_payment_error = decline ? { ...decline, payment_method } : null;
    this.#emit(`payment_intent.${decline ? "payment_failed" : intent.status}`, intent);
  }

  #newIntent(fields, behaviour, details = {}) {
    const charge = this.#add("ch", "charge", {
      disputed: false,
      amount_refunded: 0,
      payment_method_details: details,
    });
    const intent = this.#add("pi", "payment_intent", { ...fields, latest_charge: charge.id });
    this.#conclude(intent, behaviour);
    return intent;
  }

  /** Refuses a charge, and leaves its intent behind. */
  #refuse(fields, status, { message, ...details }) {
    const intent = this.#add("pi", "payment_intent", {
      ...fields,
      status,
      latest_charge: null,
      last_payment_error: null,
    });
    invalid(message, { ...details, payment_intent: intent });
  }

  #cancel(id, { cancellation_reason }) {
    const intent = this.#get("payment_intent", id);
    if (!intent.status.startsWith("requires_"))
      invalid(`The PaymentIntent has a status of ${intent.status}`, {
        code: "payment_intent_unexpected_state",
      });
    this.#emit("payment_intent.canceled", Object.assign(intent, { status: "canceled", cancellation_reason }));
    return intent;
  }

  #charge({ off_session: _offSession, confirm: _confirm, ...fields }) {
    const { amount, currency, customer, payment_method } = fields;
    checkAmount(amount, currency);
    this.#get("customer", customer, "customer");
    const method = this.#get("payment_method", payment_method, "payment_method");
    if (method.detached) invalid(DETACHED);
    if (method.customer !== customer)
      invalid("The method is not attached to this customer", { param: "payment_method" });
    if (this.settings.switchedOff.includes(method.type))
      this.#refuse(fields, "requires_payment_method", SWITCHED_OFF);
    if (method.mandateEnded) this.#refuse(fields, "requires_confirmation", { message: NO_MANDATE });
    const intent = this.#newIntent(fields, method.behaviour);
    if (intent.last_payment_error)
      throw new Rejection(402, { error: { ...intent.last_payment_error, payment_intent: intent } });
    return intent;
  }

  #open({ customer, metadata, mode, success_url, ...request }) {
    this.#get("customer", customer, "customer");
    if (request.managed_payments?.enabled ?? this.settings.managedPayments)
      invalid("Managed Payments needs a product with a tax code, in payment or subscription mode.");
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
    const charge = this.#objects.get(intent.latest_charge);
    if (intent.status !== "succeeded") invalid("There is no successful charge to refund");
    if (this.#disputesOf(intent).some((dispute) => isWithdrawn(dispute) && dispute.status !== "prevented"))
      invalid("The charge is disputed", { code: "charge_disputed" });
    if (charge.amount_refunded + amount > intent.amount)
      invalid("That is more than is left", { param: "amount" });
    charge.amount_refunded += amount;
    const refund = this.#add("re", "refund", { payment_intent, amount, metadata, status: "pending" });
    this.#emit("refund.created", refund);
    return refund;
  }

  #disputesOf({ id }) {
    return this.#all("dispute").filter(({ payment_intent }) => payment_intent === id);
  }

  /** The payment with this id, or else the newest that succeeded. */
  #paid(id) {
    return id
      ? this.#get("payment_intent", id)
      : this.#all("payment_intent").findLast(({ status }) => status === "succeeded");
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
    const method = this.#get("payment_method", token);
    if (!method.customer)
      invalid("The payment method is not attached to a customer, so detachment is impossible.");
    this.#emit("payment_method.detached", Object.assign(method, { customer: null, detached: true }));
    return method;
  }

  isUsable(token) {
    return !this.#get("payment_method", token).detached;
  }

  /** The customer withdraws a mandate at their bank, or gives it again. */
  setMandate(token, status) {
    this.#get("payment_method", token).mandateEnded = status === "inactive";
    const mandate =
      this.#all("mandate").find(({ payment_method }) => payment_method === token) ??
      this.#add("mandate", "mandate", { payment_method: token, type: "multi_use" });
    this.#emit("mandate.updated", Object.assign(mandate, { status }));
  }

  /** The card's issuer replaces it. */
  reissueCard(token, year, month) {
    const method = this.#get("payment_method", token);
    Object.assign(method.card, { exp_year: year, exp_month: month, last4: "0005" });
    this.#emit("payment_method.automatically_updated", method);
  }

  switchOffCards(off = true) {
    this.settings.switchedOff = off ? ["card"] : [];
  }

  intents() {
    return this.#all("payment_intent");
  }

  endpoints() {
    return this.#all("webhook_endpoint");
  }

  refundInDashboard(amount, paymentId) {
    this.#refund({ payment_intent: this.#paid(paymentId).id, amount, metadata: {} });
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
      if (!succeed)
        this.#objects.get(this.#objects.get(refund.payment_intent).latest_charge).amount_refunded -=
          refund.amount;
      Object.assign(
        refund,
        succeed ? { status: "succeeded" } : { status: "failed", failure_reason: "lost_or_stolen_card" },
      );
      this.#emit(succeed ? "refund.updated" : "refund.failed", refund);
    }
  }

  /** Disputes a payment: the newest, unless one is named. */
  chargeBack(
    amount,
    {
      status = "needs_response",
      reason = "fraudulent",
      withdraws = !status.startsWith("warning"),
      paymentId,
    } = {},
  ) {
    const intent = this.#paid(paymentId);
    const method = this.#objects.get(intent.payment_method);
    if (status !== "prevented") this.#objects.get(intent.latest_charge).disputed = true;
    if (isDebit(method) && reason !== "insufficient_funds") method.mandateEnded = true;
    // These are in the account's own currency, so their amounts need not be the dispute's.
    const balance_transactions = withdraws
      ? [{ amount: -Math.round(amount * 1.1), exchange_rate: 1.1, fee: 1500 }]
      : [];
    const dispute = this.#add("du", "dispute", {
      payment_intent: intent.id,
      amount,
      status,
      reason,
      balance_transactions,
      metadata: {},
    });
    this.#emit("charge.dispute.created", dispute);
  }

  /** The bank returns a debit that had succeeded. */
  returnDebit(amount, { accountClosed, paymentId } = {}) {
    this.chargeBack(amount, {
      status: "lost",
      reason: accountClosed ? "incorrect_account_details" : "insufficient_funds",
      paymentId,
    });
  }

  reverseChargeback(paymentId) {
    const dispute = (paymentId ? this.#disputesOf({ id: paymentId }) : this.#all("dispute")).findLast(
      isWithdrawn,
    );
    dispute.balance_transactions.push({ amount: dispute.amount, fee: 0 });
    this.#emit("charge.dispute.closed", Object.assign(dispute, { status: "won" }));
  }

  /** The last dispute is lost, and part of it comes back. The exchange rate has changed meanwhile. */
  winInPart(amount) {
    const dispute = this.#all("dispute").at(-1);
    dispute.balance_transactions.push({ amount: Math.round(amount * 1.2), exchange_rate: 1.2, fee: 0 });
    this.#emit("charge.dispute.closed", Object.assign(dispute, { status: "lost" }));
  }

  /** Each payment that succeeded, with what has gone back from it. */
  ledger() {
    return this.#all("payment_intent")
      .filter(({ status }) => status === "succeeded")
      .map((intent) => ({
        reference: intent.id,
        cents: intent.amount,
        refunded: this.#objects.get(intent.latest_charge).amount_refunded,
        chargedBack: this.#disputesOf(intent)
          .filter(isWithdrawn)
          .reduce((sum, { amount }) => sum + amount, 0),
      }));
  }

  /** Buries a customer's payments under newer ones that took nothing. */
  clutter(customer, count) {
    for (let made = 0; made < count; made++)
      this.#add("pi", "payment_intent", { customer, status: "canceled", latest_charge: null, metadata: {} });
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
