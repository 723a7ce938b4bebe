import { Account, newId, route } from "./account.mjs";
import { amountOf, centsOf, checked, PARAMS, problem, reject } from "./mollie-params.mjs";

const DECLINES = {
  decline: { failureReason: "insufficient_funds", failureMessage: "The card has insufficient funds." },
  lost_card: { failureReason: "inactive_card", failureMessage: "The card is no longer active." },
  authenticate: {
    failureReason: "authentication_required",
    failureMessage: "The card needs authentication.",
  },
  closed_account: { bankReasonCode: "AC04", bankReason: "The account is closed." },
};

const PAGE_LIFETIME = 15 * 60_000;
const MAXIMUM = 1_000_000;

/** One Mollie profile. A method's behaviour is ok, slow, ideal or one of the declines. */
export class MollieAccount extends Account {
  id = newId("pfl");
  keyLifetime = 3_600_000;
  #resources = new Map();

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

  keyReused() {
    return this.error(400, "The idempotency key was used with other parameters");
  }

  remembers(status) {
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
    const { limit, from } = checked(PARAMS.list, params);
    const all = this.#all(resource, filter).reverse();
    const rest = from ? all.slice(all.findIndex(({ id }) => id === from)) : all;
    const next = rest[limit]
      ? { href: `${this.origin}/v2/${resource}s?from=${rest[limit].id}&limit=${limit}` }
      : null;
    const entries = rest.slice(0, limit);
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
    Object.assign(payment, { status, details, isCancelable: false, _links: {} });
    if (status !== "pending") this.#announce(payment);
    return payment;
  }

  #conclude(payment, behaviour) {
    const decline = DECLINES[behaviour];
    return this.#move(payment, decline ? "failed" : behaviour === "slow" ? "pending" : "paid", decline);
  }

  #newMandate(behaviour, customerId) {
    const debit = behaviour === "slow" || behaviour === "ideal";
    return this.#add("mdt", "mandate", {
      ...{
        customerId,
        status: "valid",
        behaviour: debit ? "slow" : behaviour,
        method: debit ? "directdebit" : "creditcard",
      },
      details: debit ? { consumerAccount: "NL00TEST0000003000" } : { cardLabel: "Visa", cardNumber: "4242" },
    });
  }

  #create(request) {
    const { amount, customerId, mandateId, sequenceType, method } = request;
    this.#get("customer", customerId, "customerId");
    const mayBeZero = sequenceType === "first" && method?.every((name) => name !== "ideal");
    if (centsOf(amount) === 0 && !mayBeZero) reject(422, "The amount is lower than the minimum", "amount");
    if (centsOf(amount) > MAXIMUM) reject(422, "The amount is higher than the maximum", "amount");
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
    if (mandate?.status !== "valid") reject(422, "No suitable mandates found for customer", "customerId");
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
    const earlier = this.#all("refund", { paymentId: payment.id }).filter(
      ({ status }) => status !== "failed",
    );
    if (payment.status !== "paid" || payment.amountChargedBack) reject(422, "The payment cannot be refunded");
    if (earlier.reduce((sum, { amount }) => sum + centsOf(amount), cents) > centsOf(payment.amount))
      reject(422, "That is more than is left", "amount");
    if (
      earlier.some(
        ({ amount, createdAt }) => centsOf(amount) === cents && this.now - Date.parse(createdAt) < 3_600_000,
      )
    )
      reject(409, "A duplicate refund has been detected");
    return this.#add("re", "refund", { ...request, paymentId: payment.id, status: "pending" });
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
      this.#announce(this.#get("payment", refund.paymentId));
    }
  }

  /** Cancels pending refunds, as the dashboard can, after which the API no longer lists them. */
  cancelRefunds() {
    for (const { id } of this.#all("refund", { status: "pending" })) this.#resources.delete(id);
  }

  /** Charges back part of the newest payment. */
  chargeBack(cents) {
    const payment = this.#all("payment").at(-1);
    const amount = amountOf(cents, payment.amount.currency);
    this.#add("chb", "chargeback", { paymentId: payment.id, amount, reversedAt: null });
    this.#announce(
      Object.assign(payment, {
        amountChargedBack: amount,
        _links: { chargebacks: { href: `${this.origin}/v2/payments/${payment.id}/chargebacks` } },
      }),
    );
  }

  reverseChargeback() {
    const chargeback = Object.assign(this.#all("chargeback").at(-1), {
      reversedAt: new Date(this.now).toISOString(),
    });
    this.#announce(this.#get("payment", chargeback.paymentId));
  }

  /** Buries a customer's payments under newer ones that took nothing. */
  clutter(customerId, count) {
    for (let made = 0; made < count; made++)
      this.#add("tr", "payment", { customerId, status: "expired", metadata: null });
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
