// `npm run client:generate`: writes the typed client's types from a running Worker's OpenAPI document.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "json-schema-to-typescript";
import { root } from "./project.mjs";
import { startServer } from "./server.mjs";

export const TYPES_FILE = join(root, "scripts/client/paths.d.mts");

/** An object with exactly these properties, all required unless `required` names fewer. */
function object(entries, required = entries.map(([name]) => name)) {
  return { type: "object", properties: Object.fromEntries(entries), required, additionalProperties: false };
}

function withContent({ content = {} }) {
  const types = Object.entries(content).map(([type, { schema }]) => [type, schema]);
  return object(types.length > 0 ? [["content", object(types)]] : []);
}

/** An operation, in the shape that openapi-fetch reads its types from. */
function operationSchema({ summary, parameters, requestBody, responses }) {
  const places = [...new Set(parameters.map((parameter) => parameter.in))].map((place) => {
    const own = parameters.filter((parameter) => parameter.in === place);
    const required = own.filter((parameter) => parameter.required).map(({ name }) => name);
    return [
      place,
      object(
        own.map(({ name, schema }) => [name, schema]),
        required,
      ),
    ];
  });
  const needed = places.filter(([, { required }]) => required.length > 0).map(([place]) => place);
  const parts = [
    ["parameters", object(places, needed)],
    [
      "responses",
      object(Object.entries(responses).map(([status, response]) => [status, withContent(response)])),
    ],
    ...(requestBody ? [["requestBody", withContent(requestBody)]] : []),
  ];
  return {
    ...object(parts, ["parameters", "responses", ...(requestBody?.required ? ["requestBody"] : [])]),
    description: summary,
  };
}

/** The TypeScript declarations for the API at `url`. */
export async function clientTypes(url) {
  const text = await (await fetch(`${url}/openapi.json`)).text();
  const { paths, components } = JSON.parse(text.replaceAll("#/components/schemas/", "#/definitions/"));
  const operations = (methods) =>
    object(Object.entries(methods).map(([method, operation]) => [method, operationSchema(operation)]));
  const schema = {
    ...object(Object.entries(paths).map(([path, methods]) => [path, operations(methods)])),
    definitions: components.schemas,
  };
  const types = await compile(schema, "Paths", {
    bannerComment: "// Generated from the OpenAPI document by `npm run client:generate`. Do not edit.",
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    style: { printWidth: 140 },
  });
  // openapi-fetch looks statuses up as numbers.
  return types.replaceAll(/"(\d{3})":/g, "$1:");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const server = await startServer();
  writeFileSync(TYPES_FILE, await clientTypes(server.url).finally(server.stop));
}
