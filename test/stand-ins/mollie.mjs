import { Account, newId, route } from "./account.mjs";
import { amountOf, centsOf, checked, PARAMS, problem, reject } from "./mollie-params.mjs";

const DECLINES = {
  decline: { failureReason: "insufficient_funds", failureMessage: "The card has insufficient funds." },
  lost_card: { failureReason: "inactive_card", failureMessage: "The card is no longer active." },
  authenticate: {
    failureReason: "authentication_required",
    failureMessage: "The card needs authentication.",
  },
  no_funds: { bankReasonCode: "AM04", bankReason: "The account has insufficient funds." },
  closed_account: { bankReasonCode: "AC04", bankReason: "The account is closed." },
};

const PAGE_LIFETIME = 15 * 60_000;

/** A one-off payment may be a bank transfer, whose limit is higher than that of any method which leaves a mandate. */
const MAXIMUMS = { oneoff: 100_000_000, first: 1_000_000, recurring: 1_000_000 };

/** PayPal, among others, has a higher minimum than a cent. */
const MINIMUMS = { GBP: 10 };

const totalOf = (records) => records.reduce((sum, { amount }) => sum + centsOf(amount), 0);

/** One Mollie profile. A method's behaviour is ok, slow, ideal, pending or one of the declines. */
export class MollieAccount extends Account {
  id = newId("pfl");
  keyLifetime = 3_600_000;
  #resources = new Map();
  #switchedOff = [];

  routes = [
    route("account", "GET /v2/profiles/me", () => ({ resource: "profile", id: this.id, _links: {} })),
    route("customer", "POST /v2/customers", (params) =>
      this.#add("cst", "customer", checked(PARAMS.customer, params)),
    ),
    route("customers", "GET /v2/customers", (params) => this.#list("customer", params)),
    route(
      "method",
      "GET /v2/customers/:id/mandates/:id",
      (_, customerId, id) =>
        this.#mandate(customerId, id) ?? reject(404, `No mandate exists with token ${id}.`),
    ),
    route("detach", "DELETE /v2/customers/:id/mandates/:id", (_, customerId, id) => {
      if (this.#mandate(customerId, id)?.status !== "valid")
        reject(410, "The mandate is no longer available");
      this.revokeMethod(id);
    }),
    route("refunds", "GET /v2/refunds", (params) => this.#list("refund", params)),
    route("disputes", "GET /v2/chargebacks", (params) => this.#list("chargeback", params)),
    route("methods", "GET /v2/customers/:id/mandates", (params, id) =>
      this.#list("mandate", params, { customerId: this.#get("customer", id).id }),
    ),
    route("search", "GET /v2/customers/:id/payments", (params, id) =>
      this.#list("payment", params, { customerId: this.#get("customer", id).id }),
    ),
    route("search", "GET /v2/payments", (params) => this.#list("payment", params)),
    route(
      ({ sequenceType }) => (sequenceType === "recurring" ? "charge" : "page"),
      "POST /v2/payments",
      (params) => this.#create(checked(PARAMS.payment, params)),
    ),
    route(
      "read",
      "GET /v2/payments/:id",
      (params, id) => checked(PARAMS.none, params) && this.#get("payment", id),
    ),
    route("close", "DELETE /v2/payments/:id", (_, id) => this.#cancel(this.#get("payment", id))),
    route("refund", "POST /v2/payments/:id/refunds", (params, id) =>
      this.#refund(this.#get("payment", id), checked(PARAMS.refund, params)),
    ),
    route("refunds", "GET /v2/payments/:id/refunds", (params, id) =>
      this.#list("refund", params, { paymentId: this.#get("payment", id).id }),
    ),
    route("disputes", "GET /v2/payments/:id/chargebacks", (params, id) =>
      this.#list("chargeback", params, { paymentId: this.#get("payment", id).id }),
    ),
  ];

  /** The client waits as long as Retry-After says before its own retries. */
  error(status, detail) {
    return { status, body: problem(status, detail), headers: { "Retry-After": "0" } };
  }

  headers() {
    return { "Content-Type": "application/hal+json" };
  }

  keyReused() {
    return this.error(400, "The idempotency key was used with other parameters");
  }

  remembers({ status }) {
    return status === 200;
  }

  #add(prefix, resource, fields) {
    const record = {
      resource,
      id: newId(prefix),
      mode: "test",
      createdAt: new Date(this.now).toISOString(),
      _links: {},
      ...fields,
    };
    this.#resources.set(record.id, record);
    return record;
  }

  #all(resource, filter = {}) {
    const passes = (record) =>
      Object.entries({ ...filter, resource }).every(([field, value]) => record[field] === value);
    return [...this.#resources.values()].filter(passes);
  }

  #get(resource, id, field) {
    const record = this.#resources.get(id);
    if (record?.resource !== resource)
      reject(field ? 422 : 404, `No ${resource} exists with token ${id}.`, field);
    if (record.deleted) reject(410, `The ${resource} is no longer available`);
    if (record.status === "open" && Date.parse(record.expiresAt) <= this.now) this.#move(record, "expired");
    return record;
  }

  #mandate(customerId, id) {
    return this.#all("mandate", { id, customerId: this.#get("customer", customerId, "customerId").id })[0];
  }

  #list(resource, params, filter) {
    const { limit, from, embed } = checked(PARAMS.list, params);
    const all = this.#all(resource, filter).reverse();
    const rest = from ? all.slice(all.findIndex(({ id }) => id === from)) : all;
    const next = rest[limit]
      ? { href: `${this.origin}/v2/${resource}s?from=${rest[limit].id}&limit=${limit}` }
      : null;
    const entries = rest
      .slice(0, limit)
      .map((record) =>
        embed ? { ...record, _embedded: { payment: this.#resources.get(record.paymentId) } } : record,
      );
    return {
      count: entries.length,
      _embedded: { [`${resource}s`]: entries },
      _links: { next, previous: null },
    };
  }

  #announce({ id, webhookUrl }) {
    if (webhookUrl)
      this.outbox.push({
        url: webhookUrl,
        body: `id=${id}`,
        headers: { "Content-Type": "application/x-www-form-urlencoded" },
      });
  }

  #move(payment, status, details) {
    Object.assign(payment, { status, details, isCancelable: false });
    payment._links =
      status === "pending" ? { changePaymentState: { href: `${this.origin}/state/${payment.id}` } } : {};
    if (status !== "pending") this.#announce(payment);
    return payment;
  }

  #conclude(payment, behaviour) {
    const decline = DECLINES[behaviour];
    return this.#move(payment, decline ? "failed" : behaviour === "slow" ? "pending" : "paid", decline);
  }

  #newMandate(behaviour, customerId) {
    const debit = ["slow", "ideal", "pending"].includes(behaviour);
    return this.#add("mdt", "mandate", {
      ...{
        customerId,
        status: behaviour === "pending" ? "pending" : "valid",
        behaviour: debit ? "slow" : behaviour,
        method: debit ? "directdebit" : "creditcard",
      },
      details: debit
        ? { consumerAccount: "NL00TEST0000003000" }
        : { cardLabel: "Visa", cardNumber: "4242", cardExpiryDate: "2034-12-31" },
    });
  }

  #create(request) {
    const { amount, customerId, mandateId, sequenceType, method } = request;
    this.#get("customer", customerId, "customerId");
    const mayBeZero =
      sequenceType === "first" && method?.every((name) => name === "creditcard" || name === "paypal");
    if (centsOf(amount) < (MINIMUMS[amount.currency] ?? 1) && !mayBeZero)
      reject(422, "The amount is lower than the minimum", "amount");
    if (centsOf(amount) > MAXIMUMS[sequenceType ?? "oneoff"])
      reject(422, "The amount is higher than the maximum", "amount");
    if (sequenceType !== "recurring") {
      const expiresAt = new Date(this.now + PAGE_LIFETIME).toISOString();
      const payment = this.#add("tr", "payment", {
        ...request,
        method: null,
        status: "open",
        isCancelable: false,
        expiresAt,
      });
      return Object.assign(payment, { _links: { checkout: { href: `${this.origin}/pay/${payment.id}` } } });
    }
    const mandate = this.#mandate(customerId, mandateId);
    // This error names no field.
    if (mandate?.status !== "valid") reject(422, "No suitable mandates found for customer");
    if (this.#switchedOff.includes(mandate.method))
      reject(422, "The payment method is not activated on your account", "method");
    if (mandate.method === "directdebit" && amount.currency !== "EUR")
      reject(422, "The method does not support this currency", "amount.currency");
    return this.#conclude(
      this.#add("tr", "payment", { ...request, method: mandate.method }),
      mandate.behaviour,
    );
  }

  #cancel(payment) {
    return payment.isCancelable
      ? this.#move(payment, "canceled")
      : reject(422, "The payment cannot be cancelled");
  }

  #refund(payment, request) {
    const cents = centsOf(request.amount);
    const earlier = this.#refundsOf(payment);
    if (payment.status !== "paid" || this.#chargebacksOf(payment).length > 0)
      reject(422, "The payment cannot be refunded");
    if (earlier.reduce((sum, { amount }) => sum + centsOf(amount), cents) > centsOf(payment.amount))
      reject(422, "That is more than is left", "amount");
    if (
      earlier.some(
        ({ amount, createdAt }) => centsOf(amount) === cents && this.now - Date.parse(createdAt) < 3_600_000,
      )
    )
      reject(409, "A duplicate refund has been detected");
    const refund = this.#add("re", "refund", {
      metadata: null,
      ...request,
      paymentId: payment.id,
      status: "pending",
    });
    this.#tally(payment);
    return refund;
  }

  #refundsOf({ id }) {
    return this.#all("refund", { paymentId: id }).filter(({ status }) => status !== "failed");
  }

  #chargebacksOf({ id }) {
    return this.#all("chargeback", { paymentId: id, reversedAt: null });
  }

  /** Brings a payment's totals and links up to date. */
  #tally(payment) {
    const { id, amount } = payment;
    const chargedBack = totalOf(this.#chargebacksOf(payment));
    payment.amountRefunded = amountOf(totalOf(this.#refundsOf(payment)), amount.currency);
    payment.amountChargedBack = chargedBack > 0 ? amountOf(chargedBack, amount.currency) : undefined;
    for (const kind of ["refund", "chargeback"])
      if (this.#all(kind, { paymentId: id }).length > 0)
        payment._links[`${kind}s`] = { href: `${this.origin}/v2/payments/${id}/${kind}s` };
  }

  /** The payment with this id, or else the newest that was paid. */
  #paid(id) {
    return id ? this.#get("payment", id) : this.#all("payment", { status: "paid" }).at(-1);
  }

  // What a test does as the merchant, the customer or the bank.

  /** A mandate that was given elsewhere, with a customer of its own. */
  method(behaviour, { email } = {}) {
    const payer = this.#add("cst", "customer", { email }).id;
    return { payer, token: this.#newMandate(behaviour, payer).id };
  }

  revokeMethod(token) {
    this.#get("mandate", token).status = "invalid";
  }

  isUsable(token) {
    return this.#get("mandate", token).status === "valid";
  }

  setMandate(token, status) {
    this.#get("mandate", token).status = status === "active" ? "valid" : "invalid";
  }

  switchOffCards(off = true) {
    this.#switchedOff = off ? ["creditcard"] : [];
  }

  /** No webhook comes until the refund has been made. */
  refundInDashboard(cents, paymentId) {
    const payment = this.#paid(paymentId);
    this.#refund(payment, { amount: amountOf(cents, payment.amount.currency) });
  }

  deleteCustomer(id) {
    this.#get("customer", id).deleted = true;
  }

  /** Pays on a page. Returns where the customer is sent, or null if the page is shut. */
  pay(url, behaviour = "ok") {
    const payment = this.#get("payment", url.split("/").at(-1));
    if (payment.status !== "open") return null;
    if (payment.sequenceType === "first" && !DECLINES[behaviour])
      payment.mandateId = this.#newMandate(behaviour, payment.customerId).id;
    return this.#conclude(payment, behaviour).redirectUrl;
  }

  /** Chooses a bank transfer on a page, which leaves the payment open and lets it be canceled. */
  chooseTransfer(url) {
    this.#get("payment", url.split("/").at(-1)).isCancelable = true;
  }

  /** Ends every payment that is pending, as a method of that behaviour would. */
  settle(behaviour = "ok") {
    for (const payment of this.#all("payment", { status: "pending" })) this.#conclude(payment, behaviour);
  }

  settleRefunds(succeed = true) {
    for (const refund of this.#all("refund").filter(({ status }) => status !== "failed")) {
      refund.status = succeed ? "refunded" : "failed";
      this.#tally(this.#paid(refund.paymentId));
      this.#announce(this.#paid(refund.paymentId));
    }
  }

  /** Cancels pending refunds, as the dashboard can, after which the API no longer lists them. */
  cancelRefunds() {
    for (const { id, paymentId } of this.#all("refund", { status: "pending" })) {
      this.#resources.delete(id);
      this.#tally(this.#paid(paymentId));
    }
  }

  /** Charges back part of a payment: the newest, unless one is named. Only a debit's chargeback has a reason. */
  chargeBack(cents, { paymentId, code = "MD06" } = {}) {
    const payment = this.#paid(paymentId);
    const amount = amountOf(cents, payment.amount.currency);
    const reason = payment.method === "directdebit" ? { code, description: "Returned by the bank" } : null;
    this.#add("chb", "chargeback", { paymentId: payment.id, amount, reason, reversedAt: null });
    this.#tally(payment);
    this.#announce(payment);
  }

  /** The bank returns a debit that had been paid. */
  returnDebit(cents, { accountClosed, paymentId } = {}) {
    this.chargeBack(cents, { paymentId, code: accountClosed ? "AC04" : "AM04" });
  }

  /** The webhook of a payment does not announce this. */
  reverseChargeback(paymentId) {
    const chargeback = this.#all("chargeback", { ...(paymentId && { paymentId }), reversedAt: null }).at(-1);
    chargeback.reversedAt = new Date(this.now).toISOString();
    this.#tally(this.#paid(chargeback.paymentId));
  }

  /** Each payment that was paid, with what has gone back from it. */
  ledger() {
    return this.#all("payment", { status: "paid" })
      .filter(({ amount }) => centsOf(amount) > 0)
      .map((payment) => ({
        reference: payment.id,
        cents: centsOf(payment.amount),
        refunded: totalOf(this.#refundsOf(payment)),
        chargedBack: totalOf(this.#chargebacksOf(payment)),
      }));
  }

  /** Buries a customer's payments under newer ones that took nothing. */
  clutter(customerId, count) {
    for (let made = 0; made < count; made++)
      this.#add("tr", "payment", {
        customerId,
        status: "expired",
        amount: amountOf(100, "EUR"),
        metadata: null,
      });
  }

  /** The profile's own record, each amount as its digits. */
  books() {
    const amounts = (records) => records.map(({ amount }) => centsOf(amount)).filter((cents) => cents > 0);
    return {
      taken: amounts(this.#all("payment", { status: "paid" })),
      refunded: amounts(this.#all("refund").filter(({ status }) => status !== "failed")),
      customers: this.#all("customer", { deleted: undefined }),
    };
  }
}
