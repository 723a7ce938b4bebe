import { inject } from "vitest";
import { monthly } from "./prices";
import { call, sandboxAt } from "./shop";

export const PROVIDERS = ["stripe", "mollie"];

/** Where the stand-ins listen. It is also where every provider call goes that names no apiBase. */
export const STAND_INS = inject("standIns");

async function control(path, args = []) {
  const response = await fetch(`${STAND_INS}/control/${path}`, {
    method: "POST",
    body: JSON.stringify(args),
  });
  const body = await response.json();
  if (!response.ok) throw new Error(`The stand-in failed at ${path}: ${body.fault}`);
  return body;
}

/** A key in the provider's manner, which no account has yet. */
export function newKey(type, mode = "test") {
  return `${type === "stripe" ? "sk_" : ""}${mode}_${crypto.randomUUID().replaceAll("-", "")}`;
}

/** A new account at a stand-in. Any other property is a method of that account, in test/stand-ins. */
export async function openAccount(type, mode) {
  const id = await control(type);
  const own = { id, type, key: newKey(type, mode) };
  const account = new Proxy(own, {
    // Awaiting the account looks for `then`.
    get: (_, name) =>
      name in own || name === "then" ? own[name] : (...args) => control(`${id}/${name}`, args),
  });
  await account.addKey(own.key);
  return account;
}

/** What `POST /api/gateways` takes for the account. */
export async function credentialsOf(account) {
  const { type, key } = account;
  return type === "stripe"
    ? { type, secretKey: key, webhookSecret: await account.secret() }
    : { type, apiKey: key };
}

/** A merchant who has connected an account at a stand-in. */
export class Connection {
  constructor(shop, account, gateway) {
    Object.assign(this, { shop, account, gateway });
  }

  /** Gives a customer a method that behaves so, and returns the provider's ids for it. */
  async method(customerId, behaviour) {
    const { payer, token } = await this.account.method(behaviour);
    const body = { gateway: this.account.type, token: `${payer}/${token}` };
    await this.shop.post(`/api/customers/${customerId}/payment-methods`, body);
    return { payer, token };
  }

  /** A customer with such a method. */
  async customer(behaviour = "ok") {
    const { id: customerId } = await this.shop.customer({ token: null });
    return { customerId, ...(await this.method(customerId, behaviour)) };
  }

  /** A monthly subscription of a new customer, with the provider's ids for their method. */
  async subscribe(cents, behaviour, currency = "EUR") {
    const { customerId, ...method } = await this.customer(behaviour);
    const price = await this.shop.price(monthly(cents), { currency });
    return { ...(await this.shop.subscribe(price, { customerId })), ...method };
  }

  /** Posts one webhook to the gateway's address. */
  post({ body, headers }) {
    return call("POST", new URL(this.gateway.webhookUrl).pathname, { body, headers });
  }

  /** Delivers these webhooks, or those that are waiting. Each must be accepted. */
  async deliver(webhooks) {
    for (const webhook of webhooks ?? (await this.account.webhooks())) {
      const { status, text } = await this.post(webhook);
      if (status !== 200) throw new Error(`A webhook was answered ${status}: ${text}`);
    }
  }

  /** What the provider says that it took. */
  async taken() {
    return (await this.account.books()).taken;
  }

  async statuses(path) {
    return (await this.shop.all(path)).map(({ status }) => status);
  }
}

/** Connects a shop to an account. By default both are new, and the shop is a sandbox in euros at 2027-03-01. */
export async function connected(type, { shop, account } = {}) {
  shop ??= await sandboxAt("2027-03-01", { currency: "EUR" });
  account ??= await openAccount(type);
  const { gateway } = await shop.post("/api/gateways", await credentialsOf(account));
  return new Connection(shop, account, gateway);
}
