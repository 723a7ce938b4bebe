// What the commands that call the admin routes share.
import { getter, poster, type Send } from "./api";
import type { Options } from "./command";
import { stateDirFromEnv } from "./state";
import { adminTokenFor, targetUrl } from "./target";

export const URL_OPTION = { url: { type: "string" } } satisfies Options;

/** The end of such a command's help. */
export const ADMIN_HELP = `  --url URL    The server (PERENNIAL_URL, or else the local one)

Environment:
  ADMIN_TOKEN  The server's admin token. Not needed where \`perennial dev\` or
               \`perennial deploy\` has kept it in STATE_DIR (.perennial)`;

export type Admin = { url: string; get: Send; post: Send };

/** Requests to a server with its admin token. */
export function adminOf(urlFlag: string | undefined): Admin {
  const stateDir = stateDirFromEnv();
  const url = targetUrl(urlFlag, stateDir);
  const token = adminTokenFor(url, stateDir);
  return { url, get: getter(url, token), post: poster(url, token) };
}

/** Each page of a list. */
export async function* pagesOf<Page extends { nextCursor: string | null }>(
  { get }: Admin,
  path: string,
): AsyncGenerator<Page> {
  for (let query: string | null = ""; query !== null; ) {
    const page: Page = await get(`${path}${query}`);
    yield page;
    query = page.nextCursor && `?cursor=${page.nextCursor}`;
  }
}
