import { z } from "zod";
import { Rejection } from "./account.mjs";

const TITLES = {
  400: "Bad Request",
  401: "Unauthorized Request",
  403: "Forbidden",
  404: "Not Found",
  409: "Conflict",
  410: "Gone",
  422: "Unprocessable Entity",
  429: "Too Many Requests",
};

const metadata = z
  .unknown()
  .refine((value) => JSON.stringify(value).length <= 1024)
  .optional();
const decimalsOf = (currency) => (currency === "JPY" || currency === "ISK" ? 0 : 2);

const amount = z
  .strictObject({ currency: z.enum(["EUR", "USD", "GBP", "CHF", "JPY", "ISK", "HUF"]), value: z.string() })
  .refine(({ currency, value }) => (decimalsOf(currency) === 0 ? /^\d+$/ : /^\d+\.\d\d$/).test(value), {
    path: ["value"],
    message: "The amount has the wrong number of decimals",
  });

const payment = {
  amount,
  description: z.string().min(1).max(255),
  webhookUrl: z.url().optional(),
  customerId: z.string(),
  metadata,
};

/** The parameters that each request may have. Any other is refused, as Mollie does. */
export const PARAMS = {
  none: z.strictObject({}),
  customer: z.strictObject({ name: z.string().optional(), email: z.email().optional(), metadata }),
  payment: z.discriminatedUnion("sequenceType", [
    z.strictObject({ ...payment, sequenceType: z.literal("recurring"), mandateId: z.string() }),
    z.strictObject({
      ...payment,
      sequenceType: z.enum(["first", "oneoff"]),
      redirectUrl: z.url(),
      method: z.array(z.enum(["creditcard", "paypal", "ideal", "bancontact"])).optional(),
    }),
  ]),
  refund: z.strictObject({ amount, description: z.string().max(255).optional(), metadata }),
  list: z.strictObject({
    limit: z.coerce.number().int().min(1).max(250).default(50),
    from: z.string().optional(),
    embed: z.literal("payment").optional(),
  }),
};

/** The body of one of Mollie's errors. */
export const problem = (status, detail, field) => ({
  status,
  title: TITLES[status] ?? "Internal Server Error",
  detail,
  field,
  _links: { documentation: { href: "https://docs.mollie.com/overview/handling-errors", type: "text/html" } },
});

/** Turns the request down. */
export function reject(status, detail, field) {
  throw new Rejection(status, problem(status, detail, field));
}

/** The parameters as the schema reads them, or Mollie's refusal. */
export function checked(schema, params) {
  const { data, error } = schema.safeParse(params);
  if (!error) return data;
  const [{ path, keys = [], message }] = error.issues;
  return reject(422, message, [...path, ...keys].join("."));
}

/** An amount's digits as one number. */
export const centsOf = ({ value }) => Number(value.replace(".", ""));

/** The inverse of `centsOf`. */
export function amountOf(cents, currency) {
  const decimals = decimalsOf(currency);
  return { currency, value: (cents / 10 ** decimals).toFixed(decimals) };
}
