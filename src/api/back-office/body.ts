import { parse } from "qs";
import { jsonText } from "../../http/body";
import type { RequestContext } from "../../http/context";
import { Problem } from "../../http/problem";

const LIMITS = { depth: 8, parameterLimit: 200 };

/** Takes JSON, or converts a form with bracket keys such as `data[attributes][brand]`. */
export function bodyAsJson(bytes: Uint8Array, c: RequestContext): string {
  const isForm = /^application\/x-www-form-urlencoded/i.test(c.req.header("content-type") ?? "");
  const text = isForm ? new TextDecoder().decode(bytes) : "";
  // curl and jQuery call any body a form unless told otherwise, JSON included.
  if (!isForm || /^\s*\{/.test(text)) return jsonText(bytes);
  try {
    return JSON.stringify(parse(text, { ...LIMITS, strictDepth: true, throwOnLimitExceeded: true }));
  } catch {
    const message = `A form has at most ${LIMITS.parameterLimit} fields, nested at most ${LIMITS.depth} deep`;
    throw new Problem(400, "malformed_body", message);
  }
}
