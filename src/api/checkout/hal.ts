import { z } from "zod";
import { wholeNumber } from "../../http/fields";
import type { Slice } from "../../store/checkout/views";

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 250;

/** So that a page's offset stays an exact integer. */
const MAX_PAGE = 1_000_000_000_000;

/** Which page of a list is wanted. */
export type Paging = { page: number; limit: number };

/** A list never answers with an error, so what is no positive number counts as not given. */
export const paging: z.ZodType<Paging> = z
  .object({
    page: wholeNumber(1, MAX_PAGE).optional().catch(undefined).describe("1 unless given"),
    limit: wholeNumber(1, Number.MAX_SAFE_INTEGER)
      .optional()
      .catch(undefined)
      .describe(`${DEFAULT_LIMIT} unless given. More than ${MAX_LIMIT} counts as ${MAX_LIMIT}`),
  })
  .transform(({ page = 1, limit = DEFAULT_LIMIT }) => ({ page, limit: Math.min(limit, MAX_LIMIT) }));

export const link = z.object({ href: z.string() });

const envelope = z.object({
  page: z.int(),
  limit: z.int(),
  pages: z.int(),
  total: z.int(),
  _links: z.object({ self: link, first: link, last: link, next: link.optional(), previous: link.optional() }),
});

/** One page of a list, in HAL. */
export type HalPage<Item> = z.infer<typeof envelope> & { _embedded: { items: Item[] } };

/** The schema of a page of these. */
export function halPageOf<Item>(item: z.ZodType<Item>): z.ZodType<HalPage<Item>> {
  return envelope.extend({ _embedded: z.object({ items: z.array(item) }) });
}

/** The rows that a page holds. */
export function sliceOf({ page, limit }: Paging): Slice {
  return { limit, offset: (page - 1) * limit };
}

/** A page of the list at `path`. An empty list has one page, which is empty. */
export function halPage<Item>(
  path: string,
  { page, limit }: Paging,
  total: number,
  items: Item[],
): HalPage<Item> {
  const pages = Math.max(1, Math.ceil(total / limit));
  const to = (number: number): z.infer<typeof link> => ({ href: `${path}/?page=${number}&limit=${limit}` });
  return {
    page,
    limit,
    pages,
    total,
    _links: {
      self: to(page),
      first: to(1),
      last: to(pages),
      next: page < pages ? to(page + 1) : undefined,
      previous: page > 1 ? to(Math.min(page - 1, pages)) : undefined,
    },
    _embedded: { items },
  };
}
