import { z } from "zod";
import type { RequestContext } from "../../http/context";
import { type FieldError, firstPerField, Problem } from "../../http/problem";

export const ERROR_TYPE = "errors/json";

const errorCode = z.enum([
  "ERROR_ACCESS_DENIED",
  "ERROR_ACT_OF_GOD",
  "ERROR_BAD_REQUEST_FORMAT",
  "ERROR_CONFLICT",
  "ERROR_INVALID_FORMAT",
  "ERROR_INVALID_VALUE",
  "ERROR_MISSING_PARAM",
  "ERROR_NOT_FOUND",
  "ERROR_PAYMENT_DECLINED",
  "ERROR_TOO_LONG",
  "ERROR_TOO_SHORT",
  "ERROR_WRONG_OWNER",
]);

type ErrorCode = z.infer<typeof errorCode>;

export const errorSchema = z
  .object({
    code: z.int(),
    msg: z.string(),
    errors: z.array(z.object({ code: errorCode, field: z.string().optional() })),
  })
  .meta({ id: "PledgeError" });

const BY_PROBLEM: Record<string, ErrorCode> = {
  malformed_body: "ERROR_BAD_REQUEST_FORMAT",
  missing_param: "ERROR_MISSING_PARAM",
  wrong_owner: "ERROR_WRONG_OWNER",
};

const BY_STATUS: Record<number, ErrorCode> = {
  401: "ERROR_ACCESS_DENIED",
  402: "ERROR_PAYMENT_DECLINED",
  403: "ERROR_ACCESS_DENIED",
  404: "ERROR_NOT_FOUND",
  409: "ERROR_CONFLICT",
  413: "ERROR_TOO_LONG",
};

/** The engine's names for fields, in this API's. */
const FIELDS: Record<string, string> = {
  amount: "subscription.amount",
  period: "subscription.period",
  renews: "subscription.renews",
  customerId: "subscription.user_id",
  campaignId: "subscription.campaign_id",
  paymentMethodId: "subscription.funding_id",
  gateway: "subscription.funding_source",
};

/** The options that make a schema's refinement fail under this code. */
export function failsAs(code: ErrorCode, message: string): { message: string; params: { code: ErrorCode } } {
  return { message, params: { code } };
}

/** A 400 for a field that is needed and was not given. */
export function missing(field: string): Problem {
  const message = `${field} is required`;
  return new Problem(400, "missing_param", message, [{ field, message }]);
}

function codeOfIssue(issue: z.core.$ZodIssue, value: unknown): ErrorCode {
  if (value === undefined || value === null || value === "") return "ERROR_MISSING_PARAM";
  if (issue.code === "custom") return issue.params?.code ?? "ERROR_INVALID_VALUE";
  const misshapen = ["invalid_type", "invalid_format", "invalid_union"].includes(issue.code);
  return misshapen ? "ERROR_INVALID_FORMAT" : "ERROR_INVALID_VALUE";
}

function codeOf({ code, status }: Problem): ErrorCode {
  return (
    BY_PROBLEM[code] ?? BY_STATUS[status] ?? (status >= 500 ? "ERROR_ACT_OF_GOD" : "ERROR_INVALID_VALUE")
  );
}

/** Creating and reading blame a field for a refusal of access, whoever made it. The other routes name none. */
function impliedField({ req }: RequestContext, { status }: Problem): string | undefined {
  if (status !== 403) return undefined;
  if (req.method === "POST") return FIELDS.customerId;
  return req.method === "GET" && req.path.startsWith("/subscriptions/") ? "id" : undefined;
}

/** Answers with a problem in this API's words. */
export function fail(c: RequestContext, problem: Problem): Response {
  const { status, message, details } = problem;
  const entryOf = ({ field, issue, value }: FieldError): z.infer<typeof errorSchema>["errors"][number] => ({
    code: issue ? codeOfIssue(issue, value) : codeOf(problem),
    field: Object.hasOwn(FIELDS, field) ? FIELDS[field] : field,
  });
  const body: z.infer<typeof errorSchema> = {
    code: status,
    msg: message,
    errors:
      details.length > 0
        ? firstPerField(details).map(entryOf)
        : [{ code: codeOf(problem), field: impliedField(c, problem) }],
  };
  return c.body(JSON.stringify(body), status, { "Content-Type": ERROR_TYPE });
}
