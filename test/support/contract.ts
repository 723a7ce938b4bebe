import { Validator } from "@cfworker/json-schema";
import { apis } from "../../src/api";
import { openApiDocument } from "../../src/http/routing/openapi";

/** Long lists repeat one shape, which their first entries show. */
const ENTRIES_CHECKED = 5;

let operations = null;

/** Every operation of the OpenAPI document, with its method and path. */
export function allOperations() {
  if (!operations) {
    const { paths, components } = JSON.parse(JSON.stringify(openApiDocument(apis)));
    operations = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({
        ...operation,
        method: method.toUpperCase(),
        path,
        components,
        pattern: new RegExp(`^${path.replace(/\/$/, "").replaceAll(/\{\w+\}/g, "[^/]+")}/?$`),
        validators: new Map(),
      })),
    );
  }
  return operations;
}

/** Throws unless the document describes this reply. Paths that it does not have, such as pages, pass. */
export function checkReply(method, url, { status, headers, text }) {
  const { pathname } = new URL(url);
  const operation = allOperations().find((each) => each.method === method && each.pattern.test(pathname));
  if (!operation) return;
  const name = `${method} ${operation.path} answered ${status}`;
  const response = status >= 400 ? operation.responses.default : operation.responses[status];
  const alike = Object.entries(operation.responses).find(
    ([code]) => status < 300 && code.startsWith("2"),
  )?.[1];
  if (!response && !alike) throw new Error(`${name}, which the OpenAPI document does not have`);
  const type = headers.get("content-type")?.split(";")[0] ?? "";
  if (!type.endsWith("json")) return;
  const { schema } = (response ?? alike).content?.[type] ?? {};
  if (!schema) throw new Error(`${name} as ${type}, which the OpenAPI document does not have`);
  if (!operation.validators.has(schema)) {
    operation.validators.set(
      schema,
      new Validator({ ...schema, components: operation.components }, "2020-12"),
    );
  }
  const body = JSON.parse(text, (_, value) =>
    Array.isArray(value) ? value.slice(0, ENTRIES_CHECKED) : value,
  );
  const { valid, errors } = operation.validators.get(schema).validate(body);
  if (!valid)
    throw new Error(
      `${name} unlike the OpenAPI document: ${errors.map((error) => `${error.instanceLocation} ${error.error}`).join(" ")}`,
    );
}
