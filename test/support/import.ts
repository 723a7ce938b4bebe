import { monthly } from "./prices";
import { sandboxAt } from "./shop";

export const CARD = { gateway: "sandbox", payment_token: "ok" };

/** A sandbox on 10 February 2027 with a price of 20.00 a month, and a maker of rows that are paid until March. */
export async function setUp() {
  const shop = await sandboxAt("2027-02-10");
  const price = await shop.price(monthly(2000));
  const row = (id, cells) => ({
    id: `old-${id}`,
    email: `${id}@example.com`,
    name: `Person ${id}`,
    price_id: price.id,
    start_date: "2026-06-01",
    paid_until: "2027-03-01",
    ...cells,
  });
  return {
    shop,
    price,
    row,
    rows: (count, cells) => Array.from({ length: count }, (_, id) => row(id, cells)),
  };
}

/** Each subscription's invoices as "date total", in the order of the file. */
export async function billed(shop) {
  const invoices = await shop.invoices();
  return (await shop.all("subscriptions")).map(({ id }) =>
    invoices
      .filter(({ subscriptionId }) => subscriptionId === id)
      .map(({ issuedAt, totalCents }) => `${issuedAt.slice(5, 10)} ${totalCents}`),
  );
}

export const statuses = async (shop) => (await shop.all("subscriptions")).map(({ status }) => status);
export const placesIn = ({ body }) => body.details.map(({ row, column }) => `${row} ${column}`);
