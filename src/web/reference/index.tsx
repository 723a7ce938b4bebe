import { Hono } from "hono";
import type { Child } from "hono/jsx";
import type { App } from "../../http/context";
import { Problem } from "../../http/problem";
import type { OpenApiDocument } from "../../http/routing/openapi";
import { errorPage, type Html, Logo, Page, render } from "../layout";
import { Card, Heading, Main } from "../parts";
import { words } from "../wording";
import { type Endpoint, EndpointCard, Errors } from "./operation";
import { Prose, Shape } from "./schema";

/** One page of the reference. */
type Chapter = { title: string; path: string; body(): Child };

function endpointsOf({ paths }: OpenApiDocument, tag: string): Endpoint[] {
  return Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ ...operation, method, path })),
    )
    .filter(({ tags }) => tags.includes(tag));
}

/** The first part of a path that is not an API's prefix. */
function topicOf({ path }: Endpoint): string {
  return path.split("/").find((part) => !/^(|(public-)?api|v\d+|ecommerce)$/.test(part)) ?? path;
}

function ApiChapter({
  name,
  description,
  endpoints,
}: OpenApiDocument["tags"][number] & { endpoints: Endpoint[] }): Html {
  const topics = Map.groupBy(endpoints, topicOf);
  return (
    <>
      <Heading title={`${name} API`} note={<Prose text={description} />} />
      <Card>
        <p>
          Send a key or token as <code>Authorization: Bearer …</code>. Any write that needs one also takes an{" "}
          <code>Idempotency-Key</code> header: a repeat with the same key replays the first reply.
        </p>
        {endpoints[0] && <Errors endpoint={endpoints[0]} />}
      </Card>
      <Card title="Routes">
        <div class="contents">
          {[...topics].map(([topic, routes]) => (
            <div>
              <h3>{words(topic.replaceAll("-", " "))}</h3>
              <ul>
                {routes.map(({ operationId, summary }) => (
                  <li>
                    <a href={`#${operationId}`}>{summary}</a>
                  </li>
                ))}
              </ul>
            </div>
          ))}
        </div>
      </Card>
      {[...topics.values()].flat().map((endpoint) => (
        <EndpointCard endpoint={endpoint} />
      ))}
    </>
  );
}

function Objects({ schemas }: Pick<OpenApiDocument["components"], "schemas">): Html {
  return (
    <>
      <Heading title="Objects" note="The shapes that the routes refer to by name." />
      {Object.entries(schemas)
        .sort(([a], [b]) => a.localeCompare(b))
        .map(([name, schema]) => (
          <section class="card stack" id={name}>
            <h2>{name}</h2>
            {schema.description && <p>{schema.description}</p>}
            <Shape schema={schema} />
          </section>
        ))}
    </>
  );
}

/** A chapter for each API, the first of them at /docs itself, and one for the named objects. */
function chaptersOf(document: OpenApiDocument): Chapter[] {
  const apis = document.tags.map((tag, index) => ({
    title: tag.name,
    path: index === 0 ? "/docs" : `/docs/${tag.name.toLowerCase().replaceAll(" ", "-")}`,
    body: () => <ApiChapter {...tag} endpoints={endpointsOf(document, tag.name)} />,
  }));
  return [
    ...apis,
    {
      title: "Objects",
      path: "/docs/objects",
      body: () => <Objects schemas={document.components.schemas} />,
    },
  ];
}

function Reference({ chapters, open }: { chapters: Chapter[]; open: Chapter }): Html {
  return (
    <Page title={`${open.title} · Perennial API reference`}>
      <div class="console reference">
        <header class="sidebar">
          <Logo />
          <p class="merchant">
            <strong>API reference</strong>
          </p>
          <nav aria-label="Reference">
            {chapters.map(({ title, path }) => (
              <a href={path} aria-current={path === open.path ? "page" : undefined}>
                {title}
              </a>
            ))}
            <a href="/openapi.json">OpenAPI document</a>
            <a href="/console">Console</a>
          </nav>
        </header>
        <div class="workspace">
          <Main flash={null}>{open.body()}</Main>
        </div>
      </div>
    </Page>
  );
}

/** The API reference, made from the OpenAPI document. It is public, as that document is. */
export function referenceApp(describe: () => OpenApiDocument): Hono<App> {
  return new Hono<App>().onError(errorPage).get("/docs/*", (c) => {
    const chapters = chaptersOf(describe());
    const open = chapters.find(({ path }) => path === c.req.path);
    if (!open) throw new Problem(404, "no_such_page", "The reference starts at /docs");
    return render(c, <Reference chapters={chapters} open={open} />);
  });
}
