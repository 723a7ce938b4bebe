import type { Child } from "hono/jsx";
import type { OpenApiDocument } from "../../http/routing/openapi";
import { formatNumber } from "../../i18n/numbers";
import type { Html } from "../layout";
/** A JSON Schema, as the OpenAPI document holds it. */
export type Schema = OpenApiDocument["components"]["schemas"][string];

/** A parameter, or a property of an object. */
export type Field = { name: string; schema: Schema; required?: boolean; place?: string };

/** Text in which `this` is code. */
export function Prose({ text }: { text: string }): Html {
  return <>{text.split("`").map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>;
}

function schemasIn(value: Schema | boolean | (Schema | boolean)[] | undefined): Schema[] {
  return [value].flat().filter((each) => typeof each === "object");
}

function alternativesOf(schema: Schema): Schema[] {
  return schemasIn(schema.anyOf ?? schema.oneOf ?? schema.allOf);
}

function joined(parts: Child[], separator: string): Child {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part]));
}

function typeOf(schema: Schema): Child {
  const named = schema.$ref?.split("/").at(-1);
  if (named) return <a href={`/docs/objects#${named}`}>{named}</a>;
  const values = schema.enum ?? (schema.const === undefined ? [] : [schema.const]);
  if (values.length > 0)
    return joined(
      values.map((value) => <code>{String(value)}</code>),
      " ",
    );
  const alternatives = alternativesOf(schema).map(typeOf);
  if (alternatives.length > 0) return joined([...new Set(alternatives)], schema.allOf ? " and " : " or ");
  const [item] = schemasIn(schema.items);
  if (item) return ["list of ", typeOf(item)];
  return schema.format ?? [schema.type ?? "any"].flat().join(" or ");
}

/** Every integer has the bounds of a double, which tell a reader nothing. */
function limitsOf({ minimum, maximum, maxLength, maxItems, default: fallback }: Schema): string[] {
  const stated = (bound: number | undefined): bound is number =>
    bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  return [
    stated(minimum) && `at least ${formatNumber(minimum)}`,
    stated(maximum) && `at most ${formatNumber(maximum)}`,
    stated(maxLength) && `up to ${formatNumber(maxLength)} characters`,
    stated(maxItems) && `up to ${formatNumber(maxItems)} items`,
    fallback !== undefined && `default ${JSON.stringify(fallback)}`,
  ].filter((limit) => limit !== false);
}

/** The fields of each object that a schema describes in place. Named objects have a page of their own. */
function shapesOf(schema: Schema, marksRequired: boolean): Field[][] {
  const fields = Object.entries(schema.properties ?? {}).map(([name, property]) => ({
    name,
    schema: schemasIn(property)[0] ?? {},
    required: marksRequired && schema.required?.includes(name),
  }));
  const inner = [
    ...alternativesOf(schema),
    ...schemasIn(schema.items),
    ...schemasIn(schema.additionalProperties),
  ];
  return [...(fields.length > 0 ? [fields] : []), ...inner.flatMap((each) => shapesOf(each, marksRequired))];
}

/** Fields with their types, limits and descriptions, and whatever is nested in them. */
export function Fields({ fields, sent = false }: { fields: Field[]; sent?: boolean }): Html {
  return (
    <ul class="fields">
      {fields.map(({ name, schema, required, place }) => (
        <li>
          <p>
            <strong>{name}</strong>{" "}
            <small>
              {joined([typeOf(schema), ...limitsOf(schema), ...(place ? [`in the ${place}`] : [])], " · ")}
            </small>{" "}
            {required && <span class="badge warn">Required</span>}
          </p>
          {schema.description && (
            <p class="muted">
              <Prose text={schema.description} />
            </p>
          )}
          {shapesOf(schema, sent).map((nested) => (
            <Fields fields={nested} sent={sent} />
          ))}
        </li>
      ))}
    </ul>
  );
}

/** A whole body or object. In one that is `sent`, the required fields are marked. */
export function Shape({ schema, sent = false }: { schema: Schema; sent?: boolean }): Html {
  const shapes = shapesOf(schema, sent);
  return (
    <>
      {!schema.properties && <p>{typeOf(schema)}</p>}
      {shapes.map((fields) => (
        <Fields fields={fields} sent={sent} />
      ))}
    </>
  );
}
