// `npm run client:generate`: writes the typed client's types from a running Worker's OpenAPI document.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import openapiTS, { astToString, NEVER } from "openapi-typescript";
import ts from "typescript";
import { startServer } from "../../cli/server.mjs";

export const TYPES_FILE = fileURLToPath(new URL("../../cli/client/paths.d.mts", import.meta.url));

/** The TypeScript declarations for the API at `url`. */
export async function clientTypes(url) {
  const document = await (await fetch(`${url}/openapi.json`)).json();
  const types = await openapiTS(document, {
    // A field with a default may be left out of a request.
    defaultNonNullable: false,
    // Each schema is exported under its own name, such as `Invoice`.
    rootTypes: true,
    rootTypesNoSchemaPrefix: true,
    // A list that is always empty.
    transform: ({ items }) =>
      items?.not && Object.keys(items.not).length === 0 ? ts.factory.createArrayTypeNode(NEVER) : undefined,
  });
  return `// Generated from the OpenAPI document by \`npm run client:generate\`. Do not edit.
export type Paths = paths;
${astToString(types)}`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const server = await startServer();
  writeFileSync(TYPES_FILE, await clientTypes(server.url).finally(server.stop));
}
