import { monthly } from "./prices";
import { sandboxAt } from "./shop";

export const amounts = (document) => document.lines.map((line) => line.amountCents);
export const days = (records, field) => records.map((record) => record[field].slice(0, 10));

/** April has 30 days, so its shares are easy to work out. */
export async function subscribedInApril(cents, options) {
  const shop = await sandboxAt("2027-04-01");
  const price = await shop.price(monthly(cents));
  return { shop, price, subscription: await shop.subscribe(price, options) };
}

export async function stocked() {
  const shop = await sandboxAt("2027-04-01");
  const feature = async (slug, featureValue) =>
    (
      await shop.post("/api/features", {
        slug,
        displayName: slug.toUpperCase(),
        featureType: "number",
        featureValue,
      })
    ).feature;
  const [projects, storage, seats] = [
    await feature("projects", "1"),
    await feature("storage", "2"),
    await feature("seats", "3"),
  ];
  const price = await shop.price(monthly(3000), {
    planName: "Team",
    planDescription: "For teams",
    features: [{ featureId: projects.id, featureValue: "50" }, { featureId: seats.id }],
  });
  return { shop, price, projects, storage, seats, subscription: await shop.subscribe(price) };
}
