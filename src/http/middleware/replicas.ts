import type { Env } from "../../env";
import { databaseOf } from "../../store/store";
import type { RequestContext } from "../context";
import { Problem } from "../problem";

/** A client that sends this header accepts a replica that has seen at least that bookmark. */
export const BOOKMARK_HEADER = "X-D1-Bookmark";

const BOOKMARK = /^(first-unconstrained|first-primary|[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{32})$/;

/** The bookmark that the client sent. Without one, every query goes to the primary. */
export function bookmarkIn(c: RequestContext): string | null {
  const bookmark = c.req.header(BOOKMARK_HEADER);
  if (bookmark === undefined || BOOKMARK.test(bookmark)) return bookmark ?? null;
  const message = `${BOOKMARK_HEADER} must be a bookmark from an earlier reply, or first-unconstrained`;
  throw new Problem(400, "invalid_request", message, [{ field: BOOKMARK_HEADER, message }]);
}

/** A bookmark that covers every write so far, including those made inside a Durable Object. */
export async function latestBookmark(env: Env, merchantId: number): Promise<string | null> {
  const session = databaseOf(env, merchantId).withSession("first-primary");
  await session.prepare("select 1").run();
  return session.getBookmark();
}
