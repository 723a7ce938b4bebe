import { expect } from "vitest";
import { call, sandboxAt } from "../shop";
import { locationOf, visit } from "../web/hosted";

export const LIST = "/api/v1/subscriptions/";
export const PUBLIC = "/public-api/v1/subscriptions/";
export const SITE = "https://news.example";

/** 12.00 a month by card, from the next 15th of a checkout that is opened on 2027-03-10. */
export const BASKET = {
  amount: 1200,
  currency_code: "USD",
  type: "recurring",
  start_date: "2027-03-15",
  method: "card",
};

/** A sandbox that offers "card" and an offline "transfer", with the steps of a checkout. */
export async function openCheckout(now = "2027-03-10") {
  const shop = await sandboxAt(now);
  await shop.patch("/api/merchant", { allowedOrigins: [SITE] });
  const option = async (details) =>
    (
      await shop.post("/api/payment-options", {
        gateway: "sandbox",
        name: "Card",
        supportsRecurring: true,
        ...details,
      })
    ).paymentOption;
  const card = await option({ code: "card" });
  await option({
    code: "transfer",
    gateway: "offline",
    name: "Bank transfer",
    instructions: "Pay <b>ACME</b> by Friday",
  });
  const payLink = ({ token_value }, redirect) =>
    visit(
      `/public-api/v1/subscriptions/${token_value}/pay/${redirect === undefined ? "" : `?${new URLSearchParams({ redirect })}`}`,
    );
  const payment = ({ id, payments }) => `/api/v1/subscriptions/${id}/payments/${payments.at(-1).id}`;
  return {
    shop,
    card,
    option,
    payLink,
    buy: (changes) => shop.post(LIST, { ...BASKET, ...changes }),
    buyInPublic: (changes, headers) =>
      call("POST", PUBLIC, {
        token: shop.publishableKey,
        body: { ...BASKET, ...changes },
        headers,
      }),
    read: ({ id }) => shop.get(`/api/v1/subscriptions/${id}`),
    /** The same subscription in the merchant API. */
    behind: ({ id }) => shop.read({ id: `sub_${id}` }),
    pageFor: async (purchase, redirect) => locationOf(await payLink(purchase, redirect)),
    complete: (purchase, headers) => shop.request("PUT", `${payment(purchase)}/complete`, undefined, headers),
    cancel: (purchase, headers) => shop.request("DELETE", `${payment(purchase)}/cancel`, undefined, headers),
  };
}

/** The three state fields, and then the state of each payment. */
export function statesOf({ state, purchase_state, payment_state, payments }) {
  return `${state} ${purchase_state} ${payment_state} [${payments.map((payment) => payment.state).join(" ")}]`;
}

/** Checks that a reply is an error of that status, in the checkout API's shape. */
export function expectError({ status, body }, expected) {
  expect({ status, body }).toEqual({
    status: expected,
    body: { code: expected, message: expect.any(String) },
  });
}
