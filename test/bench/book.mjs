// A merchant with many subscribers, set up through the public API alone.
import { setTimeout as sleep } from "node:timers/promises";
import { clientOf } from "./traffic.mjs";

const IMPORT_ROWS = 10_000;
const MAX_POLLS = 12_000;

/** The first of the month, `months` after January 2027. */
const monthStart = (months) => new Date(Date.UTC(2027, months)).toISOString().slice(0, 10);

export class Book {
  #renewals = 0;

  /** A merchant whose one plan has five features, and `count` subscribers to it. `stripe` is an account at the stand-in. */
  static async open(server, { mode = "sandbox", count, metered = false, stripe }) {
    const details = { name: "Benchmark", mode, now: mode === "sandbox" ? monthStart(0) : undefined };
    const { secretKey } = JSON.parse(
      await clientOf(server, server.adminToken)("POST", "/api/merchants", details),
    );
    const book = Object.assign(new Book(), { key: secretKey, count, mode, stripe }).on(server);
    if (stripe)
      await book.json("POST", "/api/gateways", {
        type: "stripe",
        secretKey: stripe.key,
        webhookSecret: stripe.secret(),
      });
    const features = [];
    for (const slug of ["sso", "audit", "exports", "api", "support"]) {
      const { feature } = await book.json("POST", "/api/features", {
        slug,
        displayName: slug,
        featureType: "boolean",
      });
      features.push({ featureId: feature.id });
    }
    const { plan } = await book.json("POST", "/api/plans", { planName: "Team", features });
    const components = [{ type: "fixed", amount_cents: 2900, recurrence_rule: "FREQ=MONTHLY" }];
    if (metered)
      components.push({
        type: "usage",
        meter: "calls",
        unit_cost_cents: 0.5,
        recurrence_rule: "FREQ=MONTHLY",
      });
    const { price } = await book.json("POST", "/api/prices", {
      planId: plan.id,
      currency: "USD",
      pricingData: { components },
    });
    book.price = price;
    for (let from = 0; from < count; from += IMPORT_ROWS)
      await book.#import(price.id, from, Math.min(count - from, IMPORT_ROWS));
    return book;
  }

  /** Talks to this server from now on. */
  on(server) {
    return Object.assign(this, { server, send: clientOf(server, this.key) });
  }

  #import(priceId, from, count) {
    const method = () => (this.stripe ? `stripe,${this.stripeToken()}` : "sandbox,ok");
    const terms = () =>
      this.mode === "sandbox" ? `${monthStart(0)},${monthStart(1)},${method()}` : "2020-01-01,2100-01-01,,";
    const rows = Array.from({ length: count }, (_, index) => {
      const id = from + index;
      return `s${id},customer${id}@example.com,Customer ${id},${priceId},${terms()}`;
    });
    return this.send(
      "POST",
      "/api/imports",
      ["id,email,name,price_id,start_date,paid_until,gateway,payment_token", ...rows].join("\n"),
    );
  }

  stripeToken() {
    const { payer, token } = this.stripe.method("ok");
    return `${payer}/${token}`;
  }

  async json(method, path, body) {
    return JSON.parse(await this.send(method, path, body));
  }

  async subscriptions(limit) {
    return (await this.json("GET", `/api/subscriptions?limit=${limit}`)).subscriptions;
  }

  /** Moves the clock to the next renewal and bills nothing, so that everyone is due. */
  async fallDue() {
    this.#renewals += 1;
    await this.send("POST", "/api/clock/advance", { to: monthStart(this.#renewals), run: false });
  }

  async hasInvoice(number) {
    return (await this.json("GET", `/api/invoices?limit=1&cursor=${number - 1}`)).invoices.length > 0;
  }

  /** Whether every renewal so far has been invoiced and paid. */
  async isPaidUp() {
    return (
      (await this.hasInvoice(this.count * this.#renewals)) &&
      (await this.json("GET", "/api/invoices?limit=1&status=open")).invoices.length === 0
    );
  }

  /** From the cron tick to all paid. */
  async runBilling() {
    await this.server.fireCron();
    for (let polls = 0; !(await this.isPaidUp()); polls++) {
      if (polls > MAX_POLLS) throw new Error("The billing run did not finish");
      await sleep(100);
    }
  }

  /** Every record of a list, such as "invoices". */
  async all(path) {
    const records = [];
    for (let cursor = "0"; cursor !== null; ) {
      const { nextCursor, ...page } = await this.json("GET", `/api/${path}?limit=1000&cursor=${cursor}`);
      records.push(...Object.values(page)[0]);
      cursor = nextCursor;
    }
    return records;
  }

  /** Throws unless the gateway's own books show one successful charge for each renewal. */
  async checkCharges() {
    const charges = await this.all("sandbox/charges");
    const taken = charges.filter(
      ({ status, amountCents }) => status === "succeeded" && amountCents === 2900,
    ).length;
    const expected = this.count * this.#renewals;
    if (charges.length !== expected || taken !== expected)
      throw new Error(`Expected ${expected} charges, and found ${charges.length}`);
  }
}
