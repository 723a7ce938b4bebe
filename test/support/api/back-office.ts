import { runBilling } from "../cron";
import { numberOf, sandboxAt } from "../shop";

/** 30.00 a month since 20 March 2027, and paid until 20 April. */
export const ATTRIBUTES = {
  brand: "north",
  type: "subscription",
  is_active: true,
  start_date: "2027-03-20 00:00:00",
  paid_until: "2027-04-20 00:00:00",
  total_price: 30,
  currency: "USD",
  interval_type: "month",
  interval_count: 1,
  total_cycles_paid: 1,
};

/** The bare number of a record from any API. */
export const bare = ({ id }) => (id.includes("_") ? String(numberOf(id)) : id);

/** A request's document. `links` maps relationships to records, or to ids as they are to be sent. */
export function documentOf(attributes, links = {}) {
  const relationships = Object.entries(links).map(([name, to]) => [
    name,
    { data: to === null ? null : { type: name, id: to.id ? bare(to) : to } },
  ]);
  return { data: { type: "subscription", attributes, relationships: Object.fromEntries(relationships) } };
}

/** A shop as its back office sees it. Subscriptions are JSON:API resources, or the merchant API's records. */
export class Desk {
  constructor(shop) {
    this.shop = shop;
  }

  async tryCreate(attributes, links = {}) {
    const user = links.user ?? (await this.shop.customer());
    const body = documentOf({ ...ATTRIBUTES, ...attributes }, { ...links, user });
    return this.shop.request("PUT", "/ecommerce/subscription", body);
  }

  tryUpdate(subscription, attributes, links) {
    const path = `/ecommerce/subscription/${bare(subscription)}`;
    return this.shop.request("PATCH", path, documentOf(attributes, links));
  }

  tryRenew(subscription, headers) {
    return this.shop.request(
      "POST",
      `/ecommerce/subscription-renew/${bare(subscription)}`,
      undefined,
      headers,
    );
  }

  create = async (...request) => resourceIn(await this.tryCreate(...request));
  update = async (...request) => resourceIn(await this.tryUpdate(...request));
  renew = async (...request) => resourceIn(await this.tryRenew(...request));

  /** The ids in a list, such as "subscriptions?page=2". */
  async ids(list) {
    return (await this.shop.get(`/ecommerce/${list}`)).data.map(({ id }) => id);
  }

  async read(subscription) {
    const { data } = await this.shop.get("/ecommerce/subscriptions?limit=1000");
    return data.find(({ id }) => id === bare(subscription));
  }

  /** The same subscription in the merchant API. */
  record(subscription) {
    return this.shop.read({ id: `sub_${bare(subscription)}` });
  }

  /** Each invoice as its first day, total and status. */
  async billed(subscription) {
    const invoices = await this.shop.invoices({ id: `sub_${bare(subscription)}` });
    return invoices.map(
      ({ lines, totalCents, status }) => `${lines[0].periodStart.slice(0, 10)} ${totalCents} ${status}`,
    );
  }

  /** Lets the cron run find what is due at that time. */
  async cronAt(time) {
    await this.shop.sleepUntil(time);
    await runBilling(this.shop);
  }
}

function resourceIn({ status, text, body }) {
  if (status >= 300) throw new Error(`The back office answered ${status}: ${text}`);
  return body.data;
}

/** A sandbox frozen at `now`, with its back office. */
export async function deskAt(now = "2027-04-10") {
  const shop = await sandboxAt(now);
  return { shop, desk: new Desk(shop) };
}
