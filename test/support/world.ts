import { eventually } from "./cron";
import { metered, monthly } from "./prices";
import { connected } from "./providers";
import { numberOf, sandboxAt } from "./shop";
import { openSite } from "./site";

/**
 * A merchant with one of every kind of record. `ids` has them by prefix, `values` has a good value for
 * each field name that needs one, and every name in it holds `label`.
 */
export async function furnishedShop(label) {
  const shop = await sandboxAt("2027-04-01", { name: label });
  const site = await openSite();
  const ids = { mer: shop.merchant.id };
  const keep = ({ id }) => Object.assign(ids, { [id.split("_")[0]]: id });
  const make = async (path, body) => keep(Object.values(await shop.post(`/api/${path}`, body))[0]);

  await make("webhook-endpoints", { url: site.url, types: ["subscription.created"] });
  await make("keys", { name: label });
  await make("features", { slug: label, displayName: label, featureType: "string" });
  await make("plans", { planName: label, features: [{ featureId: ids.feature }] });
  await make("prices", {
    planId: ids.plan,
    currency: "USD",
    pricingData: { components: [monthly(1000), metered(label, { unit_cost_cents: 1 })] },
  });
  await make("pricing-tables", { name: label, planIds: [(await shop.price(monthly(0))).planId] });
  await make("coupons", { code: label, percentOff: 10, duration: "forever" });
  await make("tax-rates", { name: label, country: "NL", percent: 21 });
  await make("campaigns", { title: label });
  await make("payment-options", { code: label, gateway: "sandbox", name: label, supportsRecurring: true });
  await make("customers", { email: `${label}@example.com`, name: label, username: label, userId: label });
  await make(`customers/${ids.cust}/payment-methods`, { gateway: "sandbox", token: "ok" });
  await make("orders", { customerId: ids.cust, reference: label });
  const addOns = [{ priceId: (await shop.price(monthly(100), { planName: label })).id }];
  const subscription = await shop.subscribe(
    { id: ids.price, planId: ids.plan },
    { customerId: ids.cust, addOns },
  );
  for (const record of [
    subscription,
    subscription.items[1],
    (await shop.invoices())[0],
    (await shop.all("payments"))[0],
  ])
    keep(record);
  await make(`payments/${ids.pay}/refund`, { amountCents: 100 });
  const purchase = await shop.post("/api/v1/subscriptions", {
    amount: 500,
    currency_code: "USD",
    type: "recurring",
    start_date: "2027-04-15",
    method: label,
  });
  for (const list of ["credit-notes", "events"]) keep((await shop.all(list))[0]);
  await eventually(async () => {
    const deliveries = await shop.all("webhook-deliveries", { status: "succeeded" });
    if (deliveries.length < 2) throw new Error("The webhooks are still on their way");
    keep(deliveries[0]);
  });
  await connected("stripe", { shop });
  keep((await shop.all("gateways"))[0]);

  const values = {
    code: label,
    couponCode: label,
    method: label,
    meter: label,
    slug: label,
    username: label,
    userId: label,
    token_value: purchase.token_value,
    customerId: ids.cust,
    id: String(numberOf(ids.sub)),
    paymentId: String(numberOf(ids.pay)),
    user_id: numberOf(ids.cust),
    funding_id: numberOf(ids.pm),
    campaign: numberOf(ids.camp),
    user: numberOf(ids.cust),
    order: numberOf(ids.order),
    product: numberOf(ids.plan),
    paymentMethod: numberOf(ids.pm),
    items: [ids.item],
    url: site.url,
  };
  return { shop, ids, values, customerToken: await shop.token({ customerId: ids.cust }) };
}
