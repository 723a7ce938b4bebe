import { z } from "zod";
import type { RequestContext } from "../../http/context";
import { type FieldError, firstPerField, type Problem } from "../../http/problem";

export const errorSchema = z
  .object({
    errors: z.array(
      z.object({
        title: z.string(),
        source: z.string().optional().describe("The dotted path of a bad field, or a parameter's name"),
        detail: z.string(),
      }),
    ),
  })
  .meta({ id: "BackOfficeErrors" });

type Entry = z.infer<typeof errorSchema>["errors"][number];

const TITLES: Record<number, string> = {
  400: "Bad request.",
  401: "Unauthenticated.",
  402: "Payment failed.",
  403: "Not allowed.",
  404: "Not found.",
  409: "Conflict.",
  413: "Request too large.",
  422: "Validation failed.",
  429: "Too many requests.",
  503: "Service unavailable.",
};

/** This API's names for the inputs that the engine and the store find fault with. */
const SOURCES = new Map([
  ["currency", "data.attributes.currency"],
  ["orderBy", "order_by_column"],
  ["window", "small_date_time"],
]);

function entryFor({ field, message }: FieldError): Entry {
  const source = SOURCES.get(field) ?? (field || "data");
  const name = source.replace(/^data\.(attributes|relationships)\./, "").replace(/\.data\.id$|\.\d+$/, "");
  const sentence = /^[A-Z]/.test(message) ? message : `The ${name.replaceAll("_", " ")} field ${message}`;
  return { title: "Validation failed.", source, detail: `${sentence}.` };
}

/** Answers with one entry for each bad field, or with a single one for any other problem. */
export function fail(c: RequestContext, problem: Problem): Response {
  const { code, message, details } = problem;
  if (problem.status === 400 && details.length > 0) {
    return c.json({ errors: firstPerField(details).map(entryFor) }, 422);
  }
  // A renewal that there is nothing to charge for has failed as surely as a declined one.
  const status = code === "no_payment_method" ? 402 : code === "amount_too_large" ? 422 : problem.status;
  return c.json({ errors: [{ title: TITLES[status] ?? "Server error.", detail: message }] }, status);
}
