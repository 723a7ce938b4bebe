import { env } from "cloudflare:workers";
import worker from "../../src";
import { checkReply } from "./contract";

/** Sends a request to the Worker, and checks the reply against the OpenAPI document. A body that is not a string or bytes goes as JSON. */
export async function call(method, path, { token, body, headers } = {}) {
  const raw = typeof body === "string" || body instanceof Uint8Array || body === undefined;
  const request = new Request(`https://billing.test${path}`, {
    method,
    redirect: "manual",
    headers: {
      ...(token && { Authorization: `Bearer ${token}` }),
      ...(body !== undefined && { "Content-Type": "application/json" }),
      ...headers,
    },
    body: raw ? body : JSON.stringify(body),
  });
  // Not through `exports.default`: the test pool wraps that anew for each request, so each is slower than the last.
  const response = await worker.fetch(request, env);
  const text = new TextDecoder().decode(await response.arrayBuffer());
  checkReply(method, `https://billing.test${path}`, {
    status: response.status,
    headers: response.headers,
    text,
  });
  const isJson = /json/.test(response.headers.get("content-type") ?? "") && text !== "";
  return {
    status: response.status,
    headers: response.headers,
    text,
    body: isJson ? JSON.parse(text) : undefined,
  };
}

/** Midnight UTC of a date, as the merchant API writes it. */
export const midnight = (date) => `${date}T00:00:00Z`;

/** The bare number of a prefixed id. */
export const numberOf = (id) => Number(id.split("_")[1]);

/** A merchant, with the steps that most tests take on its behalf. */
export class Shop {
  #customers = 0;

  constructor({ merchant, secretKey, publishableKey }) {
    Object.assign(this, { merchant, key: secretKey, publishableKey, id: numberOf(merchant.id) });
  }

  /** Any reply. */
  request(method, path, body, headers) {
    return call(method, path, { token: this.key, body, headers });
  }

  /** The body of a reply that must be a success. */
  async ok(method, path, body) {
    const reply = await this.request(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} answered ${reply.status}: ${reply.text}`);
    return reply.body;
  }

  get = (path) => this.ok("GET", path);
  post = (path, body = {}) => this.ok("POST", path, body);
  patch = (path, body) => this.ok("PATCH", path, body);
  delete = (path) => this.ok("DELETE", path);

  /** A new plan with one price. */
  async price(components, { currency = "USD", taxInclusive, ...planDetails } = {}) {
    const { plan } = await this.post("/api/plans", { planName: "Pro", ...planDetails });
    const pricingData = { components: [components].flat() };
    return (await this.post("/api/prices", { planId: plan.id, currency, taxInclusive, pricingData })).price;
  }

  /** A customer with a sandbox method of that token, or with null none. */
  async customer({ token = "ok", ...details } = {}) {
    const email = `customer${++this.#customers}@example.com`;
    const { customer } = await this.post("/api/customers", { email, name: "A Customer", ...details });
    if (token) await this.method(customer.id, token);
    return customer;
  }

  async method(customerId, token) {
    const body = { gateway: "sandbox", token };
    return (await this.post(`/api/customers/${customerId}/payment-methods`, body)).paymentMethod;
  }

  /** The reply to subscribing `customerId`, or a new customer with the details in `customer`. */
  async trySubscribe(price, { customer, customerId, ...options } = {}) {
    customerId ??= (await this.customer(customer)).id;
    return this.request("POST", "/api/subscriptions", {
      customerId,
      planId: price.planId,
      effectivePriceId: price.id,
      ...options,
    });
  }

  async subscribe(price, options) {
    const reply = await this.trySubscribe(price, options);
    if (reply.status !== 201) throw new Error(`Subscribing answered ${reply.status}: ${reply.text}`);
    return reply.body.subscription;
  }

  /** Posts to one of a subscription's actions, such as "cancel". */
  act(subscription, action, body) {
    return this.post(`/api/subscriptions/${subscription.id}/${action}`, body);
  }

  async read(subscription) {
    return (await this.get(`/api/subscriptions/${subscription.id}?includeFeatures=true`)).subscription;
  }

  async advance(to) {
    const { clock } = await this.post("/api/clock/advance", { to });
    if (!clock.complete) throw new Error(`The clock stopped at ${clock.now}`);
  }

  /** Moves the clock as downtime would, with nothing billed. */
  sleepUntil(to) {
    return this.post("/api/clock/advance", { to, run: false });
  }

  /** Every record of a list, such as "invoices" or "credit-notes". */
  async all(path, filter = {}) {
    const records = [];
    for (let cursor = "0"; cursor !== null; ) {
      const { nextCursor, ...page } = await this.get(
        `/api/${path}?${new URLSearchParams({ ...filter, limit: 1000, cursor })}`,
      );
      records.push(...Object.values(page)[0]);
      cursor = nextCursor;
    }
    return records;
  }

  invoices(subscription) {
    return this.all("invoices", subscription && { subscriptionId: subscription.id });
  }

  async totals(subscription) {
    return (await this.invoices(subscription)).map((invoice) => invoice.totalCents);
  }

  /** What the sandbox gateway says that it took. */
  async taken() {
    return (await this.all("sandbox/charges"))
      .filter(({ status }) => status === "succeeded")
      .map((charge) => charge.amountCents);
  }

  async balance({ customerId }, currency = "USD") {
    return (await this.get(`/api/customers/${customerId}`)).customer.balances[currency] ?? 0;
  }

  async mrr() {
    return (await this.get("/api/subscriptions/mrr")).mrr;
  }

  /** A customer's token, a staff token, or both in one. */
  async token(claims) {
    return (await this.post("/api/tokens", claims)).token;
  }
}

/** A new merchant. Tests keep apart by each having their own. */
export async function openShop(details) {
  const reply = await call("POST", "/api/merchants", {
    token: env.ADMIN_TOKEN,
    body: { name: "Test Shop", ...details },
  });
  if (reply.status !== 201) throw new Error(`Creating a merchant answered ${reply.status}: ${reply.text}`);
  return new Shop(reply.body);
}

/** A sandbox whose clock is frozen at `now`. */
export const sandboxAt = (now, details) => openShop({ mode: "sandbox", now, ...details });
