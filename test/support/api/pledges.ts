import { expect } from "vitest";
import { call, numberOf } from "../shop";

let supporters = 0;

/** A customer with a username, a sandbox card unless `card` is null, and a token to call the APIs with. */
export async function supporterOf(shop, { card = "ok", ...details } = {}) {
  const username = `supporter${++supporters}`;
  const customer = await shop.customer({ token: null, username, ...details });
  const method = card && (await shop.method(customer.id, card));
  const token = await shop.token({ customerId: customer.id });
  const request = (verb, path, body, headers) => call(verb, path, { token, body, headers });
  return {
    customerId: customer.id,
    userId: numberOf(customer.id),
    fundingId: method && numberOf(method.id),
    username: customer.username,
    token,
    request,
    /** Pledges 10.00 a month, or what `fields` says. */
    async pledge(fields) {
      return pledgeIn(
        await request("POST", "/subscriptions", {
          subscription: { amount: 1000, period: "monthly", ...fields },
        }),
      );
    },
    change: ({ id }, subscription) => request("PUT", `/subscriptions/${id}`, { subscription }),
  };
}

/** The one subscription in a reply of the pledges API, which must be a success. */
export function pledgeIn({ status, text, body }) {
  if (status !== 200 || body.subscriptions.length !== 1)
    throw new Error(`Expected one pledge, and got ${status}: ${text}`);
  return body.subscriptions[0];
}

/** A pledge as the merchant API and the shop's steps name it. */
export const prefixed = ({ id }) => ({ id: `sub_${id}` });

/** The reverse. */
export const bare = ({ id }) => ({ id: numberOf(id) });

/** Expects a reply to be that one error of the pledges API. */
export function expectError(reply, status, code, field) {
  expect([reply.status, reply.headers.get("content-type"), reply.body]).toEqual([
    status,
    "errors/json",
    { code: status, msg: expect.any(String), errors: [{ code: `ERROR_${code}`, field }] },
  ]);
}

/** The ids in a reply of the pledges API. */
export const idsIn = ({ body }) => body.subscriptions.map(({ id }) => id);
