/** Good values for the fields whose schemas cannot say enough. */
const GOOD = {
  email: "someone@example.com",
  customerEmail: "someone@example.com",
  emailFrom: "billing@example.com",
  currency: "USD",
  currency_code: "USD",
  country: "NL",
  billingCountry: "NL",
  recurrence_rule: "FREQ=MONTHLY",
  gateway: "sandbox",
  funding_source: "sandbox",
  token: "ok",
  amount: 600,
  period: "monthly",
  percent: 5,
  percentOff: 5,
  start_date: "2027-04-15",
  paid_until: "2027-05-15",
  permissions: ["pull.plans"],
  interval_type: "month",
  is_active: true,
  total_price: 12.5,
  interval_count: 1,
  total_cycles_paid: 0,
};

/** Fields that are left out, since they exclude others or would lead away from the test's own servers. */
const LEFT_OUT = new Set([
  "amountOffCents",
  "periods",
  "jwks",
  "apiBase",
  "allowedOrigins",
  "returnUrl",
  "redirect",
  "cursor",
  "featureValues",
]);

/** Optional fields that name a record, and so belong in every sample. */
const NAMES_A_RECORD =
  /Ids?$|_id$|^(couponCode|campaign|features|addOns|relationships|user|order|product|paymentMethod|data|id)$/;

function sample(schema, names, options) {
  const { world, components, everything } = options;
  const name = names.at(-1);
  if (schema.$ref) return sample(components.schemas[schema.$ref.split("/").at(-1)], names, options);
  const choices = schema.anyOf ?? schema.oneOf;
  const prefix = /^([a-z]+)_12$/.exec(schema.examples?.[0])?.[1];
  if (prefix) return world.ids[prefix];
  if (choices?.[0].examples) return sample(choices[0], names, options);
  if (name === "id" && names.includes("relationships")) return world.values[names.at(-3)];
  const known = world.values[name] ?? GOOD[name];
  if (known !== undefined && !schema.enum && !schema.properties) return known;
  if (choices) return sample(choices[0], names, options);
  if (schema.enum || "const" in schema) return schema.const ?? schema.enum[0];
  const [type] = [schema.type].flat();
  if (type === "array") return [sample(schema.items, [...names, 0], options)];
  if (type === "object") {
    const wanted = (key) =>
      !LEFT_OUT.has(key) && (everything || schema.required?.includes(key) || NAMES_A_RECORD.test(key));
    const fields = Object.entries(schema.properties ?? {}).filter(([key]) => wanted(key));
    return Object.fromEntries(fields.map(([key, field]) => [key, sample(field, [...names, key], options)]));
  }
  if (type === "boolean") return false;
  if (type === "integer" || type === "number") return Math.max(1, schema.minimum ?? 1);
  return /^date/.test(schema.format) ? "2027-04-20T00:00:00Z" : "1";
}

/** A request for an operation of the OpenAPI document that names the world's records. It has the optional fields if `everything`. */
export function sampleRequest({ parameters, requestBody, components }, world, everything = false) {
  const options = { world, components, everything };
  const part = (place) => {
    const own = parameters.filter((parameter) => parameter.in === place);
    const properties = Object.fromEntries(own.map(({ name, schema }) => [name, schema]));
    return sample(
      {
        type: "object",
        properties,
        required: own.filter(({ required }) => required).map(({ name }) => name),
      },
      [],
      options,
    );
  };
  const schema = requestBody?.content["application/json"]?.schema;
  return { path: part("path"), query: part("query"), body: schema && sample(schema, [], options) };
}

/** The request's path and query string. */
export function urlOf({ path: template }, { path, query }) {
  const text = (value) => (typeof value === "string" ? value.toWellFormed() : JSON.stringify(value));
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, text(value)]])),
  );
  return `${template.replaceAll(/\{(\w+)\}/g, (_, name) => encodeURIComponent(text(path[name] ?? "")))}?${search}`;
}
