import { z } from "zod";
import type { Access } from "../auth/access";
import type { Api, Route } from "./route";

type Schema = z.core.JSONSchema.BaseSchema;

/** An OpenAPI 3.1 document, typed as far as this project reads it. */
export type OpenApiDocument = {
  openapi: string;
  info: { title: string; version: string; description: string };
  tags: { name: string; description: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema>; securitySchemes: Record<string, unknown> };
};

type Content = Record<string, { schema: Schema }>;

export type Operation = {
  operationId: string;
  summary: string;
  description: string;
  tags: string[];
  security: Record<string, string[]>[];
  parameters: {
    name: string;
    in: "path" | "query" | "header";
    required: boolean;
    description?: string;
    schema: Schema;
  }[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { description: string; content?: Content }>;
};

type Convert = (schema: z.ZodType, io: "input" | "output") => Schema;

const IDEMPOTENCY_KEY: Operation["parameters"][number] = {
  name: "Idempotency-Key",
  in: "header",
  required: false,
  description:
    "Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours.",
  schema: { type: "string", minLength: 1, maxLength: 255 },
};

const WHO = {
  customer: "Needs a customer's token.",
  publishable: "Takes a publishable key, or none for the deployment's default merchant.",
  admin: "Needs the deployment's ADMIN_TOKEN.",
  open: "Needs no credential.",
};

function whoMayCall(access: Access): string {
  if (typeof access === "string") return WHO[access];
  return `Needs the permission \`${access.permission}\`${access.orCustomer ? ", or the customer's own token" : ""}.`;
}

/** Converts schemas, and moves those that have an id to the document's components. */
function converter(components: Record<string, Schema>): Convert {
  return (schema, io) => {
    // Inside an array even the outermost schema is named, if it has an id.
    const json = JSON.stringify(z.toJSONSchema(z.array(schema), { io, unrepresentable: "any" }));
    const { $defs, items } = JSON.parse(json.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(components, $defs);
    return items;
  };
}

function parametersOf(
  schema: z.ZodType | undefined,
  place: "path" | "query",
  convert: Convert,
): Operation["parameters"] {
  const { properties = {}, required = [] } = schema ? convert(schema, "input") : {};
  return Object.entries(properties).flatMap(([name, property]) =>
    typeof property === "boolean"
      ? []
      : {
          name,
          in: place,
          required: place === "path" || required.includes(name),
          description: property.description,
          schema: property,
        },
  );
}

function operationOf(api: Api, route: Route, convert: Convert): Operation {
  const { method, path, access, body, upload, reply, produces } = route;
  const { reply: replyType, error: errorType } = api.contentTypes ?? {
    reply: "application/json",
    error: "application/json",
  };
  const content: Content = {
    ...(reply && { [replyType]: { schema: convert(reply, "output") } }),
    ...(produces && { [produces]: { schema: { type: "string" } } }),
  };
  const sent: Content = {
    ...(body && { "application/json": { schema: convert(body, "input") } }),
    ...(upload && { [upload.contentType]: { schema: { type: "string" } } }),
  };
  return {
    operationId: `${method}${path.replace(/[^a-z0-9]+(.?)/gi, (_, letter) => letter.toUpperCase())}`,
    summary: route.summary,
    description: [route.description, whoMayCall(access)].filter(Boolean).join("\n\n"),
    tags: [api.name],
    security: access === "open" ? [] : access === "publishable" ? [{ bearer: [] }, {}] : [{ bearer: [] }],
    parameters: [
      ...parametersOf(route.params, "path", convert),
      ...parametersOf(route.query, "query", convert),
      ...(method === "get" || access === "open" ? [] : [IDEMPOTENCY_KEY]),
    ],
    requestBody: body || upload ? { required: !body?.safeParse({}).success, content: sent } : undefined,
    responses: {
      [route.status ?? 200]: { description: "Success", content: reply || produces ? content : undefined },
      default: {
        description: "An error",
        content: { [errorType]: { schema: convert(api.errorSchema, "output") } },
      },
    },
  };
}

/** The OpenAPI document for these APIs, made from their routes' own schemas. */
export function openApiDocument(apis: Api[]): OpenApiDocument {
  const schemas: Record<string, Schema> = {};
  const convert = converter(schemas);
  const paths: OpenApiDocument["paths"] = {};
  for (const api of apis) {
    for (const route of api.routes)
      paths[route.path] = { ...paths[route.path], [route.method]: operationOf(api, route, convert) };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Perennial",
      version: "1.0.0",
      description: "Subscription billing: five APIs over one engine.",
    },
    tags: apis.map(({ name, description }) => ({ name, description })),
    paths,
    components: { schemas, securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
  };
}
