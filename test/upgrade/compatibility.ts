/** Describes a schema as a flat map from each field's path to whether that field is required. */
function fieldsOf(schema, components, path, fields = new Map()) {
  if (typeof schema !== "object") return fields;
  if (schema.$ref)
    return fieldsOf(components.schemas[schema.$ref.split("/").at(-1)], components, path, fields);

  for (const type of [schema.type ?? []].flat()) fields.set(`${path} as ${type}`, false);
  for (const value of schema.enum ?? ("const" in schema ? [schema.const] : []))
    fields.set(`${path} = ${JSON.stringify(value)}`, false);
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    fields.set(`${path}.${name}`, schema.required?.includes(name) ?? false);
    fieldsOf(property, components, `${path}.${name}`, fields);
  }
  fieldsOf(schema.items, components, `${path}[]`, fields);
  fieldsOf(schema.additionalProperties, components, `${path}.*`, fields);
  for (const variant of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((variants) => variants ?? [])) {
    // Variants that are told apart by their `type` each have required fields of their own.
    const tag = variant.properties?.type?.const;
    fieldsOf(variant, components, tag ? `${path}(${tag})` : path, fields);
  }
  return fields;
}

function contentOf(holder, components, path, fields) {
  for (const [type, { schema }] of Object.entries(holder?.content ?? {})) {
    fields.set(`${path} ${type}`, false);
    fieldsOf(schema, components, `${path} ${type}`, fields);
  }
}

/** Everything that a client may send, and everything that it may read. */
function surfaceOf({ paths, components }) {
  const [inputs, outputs] = [new Map(), new Map()];
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const operation = `${method.toUpperCase()} ${path}`;
      inputs.set(operation, false);
      for (const { name, in: place, required = false, schema } of parameters) {
        inputs.set(`${operation} ${place}.${name}`, required);
        fieldsOf(schema, components, `${operation} ${place}.${name}`, inputs);
      }
      if (requestBody) inputs.set(`${operation} body`, requestBody.required ?? false);
      contentOf(requestBody, components, `${operation} body`, inputs);
      for (const [status, response] of Object.entries(responses)) {
        outputs.set(`${operation} ${status}`, false);
        contentOf(response, components, `${operation} ${status}`, outputs);
      }
    }
  }
  return { inputs, outputs };
}

/** The ways in which a program written against the `released` OpenAPI document could break on the `current` one. */
export function breakingChanges(released, current) {
  const [before, after] = [surfaceOf(released), surfaceOf(current)];
  // A new object may have required fields, as long as nobody has to send the object itself.
  const parentExisted = (path) =>
    before.inputs.has(
      path.replace(/(\[\]|\(\w+\))*(\.[^.]+| body)$/, "").replace(/ (path|query|header)$/, ""),
    );
  const removed = (side) => [...before[side].keys()].filter((path) => !after[side].has(path));
  return [
    ...[...removed("inputs"), ...removed("outputs")].map((path) => `${path} is gone`),
    ...[...after.inputs]
      .filter(([path, required]) => required && !before.inputs.get(path) && parentExisted(path))
      .map(([path]) => `${path} has become required`),
    ...[...before.outputs]
      .filter(([path, required]) => required && after.outputs.get(path) === false)
      .map(([path]) => `${path} may now be left out`),
  ];
}
