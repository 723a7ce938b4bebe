import type { MiddlewareHandler } from "hono";
import type { Env } from "../../env";
import { databaseOf, storeOf } from "../../store/store";
import type { App, RequestContext } from "../context";
import { Problem } from "../problem";

/** A client that sends this header accepts a replica that has seen at least that bookmark. */
export const BOOKMARK_HEADER = "X-D1-Bookmark";

const BOOKMARK = /^(first-unconstrained|first-primary|[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{32})$/;

/** The bookmark that the client sent. Without one, every query goes to the primary. */
function bookmarkIn(c: RequestContext): string | null {
  const bookmark = c.req.header(BOOKMARK_HEADER);
  if (bookmark === undefined || BOOKMARK.test(bookmark)) return bookmark ?? null;
  const message = `${BOOKMARK_HEADER} must be a bookmark from an earlier reply, or first-unconstrained`;
  throw new Problem(400, "invalid_request", message, [{ field: BOOKMARK_HEADER, message }]);
}

/** A bookmark that covers every write so far, including those made inside a Durable Object. */
async function latestBookmark(env: Env, merchantId: number): Promise<string | null> {
  const session = databaseOf(env, merchantId).withSession("first-primary");
  await session.prepare("select 1").run();
  return session.getBookmark();
}

/** For a client that sends a bookmark: lets a replica serve a read, and answers with the next bookmark. */
export const readReplicas: MiddlewareHandler<App> = async (c, next) => {
  const { caller } = c.var;
  const bookmark = caller && bookmarkIn(c);
  if (!bookmark) return next();

  const { id } = caller.merchant;
  const isRead = c.req.method === "GET" || c.req.method === "HEAD";
  const session = isRead ? databaseOf(c.env, id).withSession(bookmark) : undefined;
  if (session) c.set("caller", { ...caller, store: storeOf(c.env, id, session) });
  await next();
  if (c.error && !isRead) return;
  // The write stands even if its bookmark cannot be read. The primary has seen it for certain.
  const latest = session
    ? session.getBookmark()
    : await latestBookmark(c.env, id).catch(() => "first-primary");
  if (latest) c.res.headers.set(BOOKMARK_HEADER, latest);
};
