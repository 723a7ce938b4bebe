import type { Operation } from "../../http/routing/openapi";
import type { Html } from "../layout";
import { Fields, Prose, Shape } from "./schema";

/** An operation, with where it is served. */
export type Endpoint = Operation & { method: string; path: string };

function Bodies({
  title,
  content = {},
  sent,
}: {
  title: string;
  content: Operation["responses"][string]["content"];
  sent?: true;
}): Html {
  const types = Object.keys(content);
  return (
    <div>
      <h3>
        {title} <small>{types.join(", ")}</small>
      </h3>
      {Object.values(content)
        .filter(({ schema }) => schema.type !== "string")
        .map(({ schema }) => (
          <Shape schema={schema} sent={sent} />
        ))}
    </div>
  );
}

/** One route: who may call it, what it takes and what it gives. */
export function EndpointCard({ endpoint }: { endpoint: Endpoint }): Html {
  const { method, path, operationId, summary, description, requestBody, responses } = endpoint;
  // Every write takes Idempotency-Key, which the introduction says once.
  const parameters = endpoint.parameters
    .filter(({ name }) => name !== "Idempotency-Key")
    .map((parameter) => ({ ...parameter, place: parameter.in }));
  return (
    <section class="card stack" id={operationId}>
      <h2>{summary}</h2>
      <p class="route">
        <span class={`badge ${method === "get" ? "info" : method === "delete" ? "bad" : "good"}`}>
          {method.toUpperCase()}
        </span>{" "}
        {path}
      </p>
      {description.split("\n\n").map((text) => (
        <p>
          <Prose text={text} />
        </p>
      ))}
      {parameters.length > 0 && (
        <div>
          <h3>Parameters</h3>
          <Fields fields={parameters} sent />
        </div>
      )}
      {requestBody && <Bodies title="Body" content={requestBody.content} sent />}
      {Object.entries(responses)
        .filter(([status]) => status !== "default")
        .map(([status, { content }]) => (
          <Bodies title={`Reply ${status}`} content={content} />
        ))}
    </section>
  );
}

/** The error reply that every route of an API shares. */
export function Errors({ endpoint }: { endpoint: Endpoint }): Html {
  return <Bodies title="Errors" content={endpoint.responses.default?.content} />;
}
