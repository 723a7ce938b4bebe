import { z } from "zod";
import type { RecordKind } from "../../billing/core/ids";
import { orNotFound } from "../../billing/core/refusal";
import type { Archivable } from "../../engine/catalogue/archive";
import { archive } from "../../engine/catalogue/archive";
import { idOf } from "../../engine/fields";
import type { Permission } from "../../engine/merchants/permissions";
import { wholeNumber } from "../../http/fields";
import { type Route, route } from "../../http/routing/route";
import {
  type Filter,
  findRecord,
  listRecords,
  type Page,
  type PageRequest,
  type RecordTable,
} from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import type { Store } from "../../store/store";

const DEFAULT_LIMIT = 100;

/** The query parameters of every list. */
export const paging = {
  limit: wholeNumber(1, 1000).optional().describe("How many to return: 100 unless given, and at most 1,000"),
  cursor: wholeNumber(0, Number.MAX_SAFE_INTEGER).optional().describe("The nextCursor of the page before"),
};

/** The page that a list's query asks for. */
export function pageFor({ limit = DEFAULT_LIMIT, cursor }: { limit?: number; cursor?: number }): PageRequest {
  return { limit, cursor };
}

export const nextCursor: z.ZodType<string | null> = z.string().nullable();

/** The cursor of the page after this one. */
export function cursorAfter({ next }: Page<unknown>): string | null {
  return next === null ? null : String(next);
}

/** The path parameter `id`, for a kind of record. */
export function idParam(kind: RecordKind): z.ZodType<{ id: number }> {
  return z.object({ id: idOf(kind) });
}

/** A kind of record, as the merchant API names and shows it. */
export type Resource<Table extends RecordTable, Shown> = {
  kind: RecordKind;
  table: Table;
  /** Its name in sentences, from which its path and its keys in replies follow. */
  name: string;
  /** What it takes to list and read these records. */
  permission: Permission;
  schema: z.ZodType<Shown>;
  present(row: Row<Table>): Shown;
};

function spellings(name: string): { key: string; slug: string; title: string } {
  return {
    key: name.replace(/ (.)/g, (_, letter) => letter.toUpperCase()),
    slug: name.replaceAll(" ", "-"),
    title: name.charAt(0).toUpperCase() + name.slice(1),
  };
}

type Listing<Table extends RecordTable> = {
  filters?: { [Column in keyof Row<Table>]?: z.ZodType<Row<Table>[Column] | undefined> };
  /** For records that are not listed in order of id. */
  list?(store: Store, page: PageRequest, filter: Filter<Table>): Promise<Page<Row<Table>>>;
};

/** The routes that list a kind of record and read one. */
export function readRoutes<Table extends RecordTable, Shown>(
  resource: Resource<Table, Shown>,
  listing: Listing<Table> = {},
): Route[] {
  const { kind, table, name, schema, present } = resource;
  const { key, slug, title } = spellings(name);
  const { list = (store, page, filter) => listRecords(store, table, page, filter) } = listing;
  const access = { permission: resource.permission };
  return [
    route({
      method: "get",
      path: `/api/${slug}s`,
      summary: `List ${name}s`,
      access,
      query: z.object(paging).extend(listing.filters ?? {}),
      reply: z.object({ [`${key}s`]: z.array(schema), nextCursor }) as z.ZodType,
      async handle({ caller, query: { limit, cursor, ...filter } }) {
        const page = await list(caller.store, pageFor({ limit, cursor }), filter as Filter<Table>);
        return { [`${key}s`]: page.rows.map(present), nextCursor: cursorAfter(page) };
      },
    }),
    route({
      method: "get",
      path: `/api/${slug}s/{id}`,
      summary: `Read one ${name}`,
      access,
      params: idParam(kind),
      reply: z.object({ [key]: schema }),
      async handle({ caller, params: { id } }) {
        return {
          [key]: present(orNotFound(await findRecord(caller.store, table, { id } as Filter<Table>), title)),
        };
      },
    }),
  ];
}

/** The route that archives a record: what already uses it goes on, and nothing new can. */
export function archiveRoute<Table extends Archivable, Shown>(
  resource: Resource<Table, Shown>,
  permission: Permission,
  description: string,
): Route {
  const { kind, table, name, schema, present } = resource;
  const { key, slug, title } = spellings(name);
  return route({
    method: "delete",
    path: `/api/${slug}s/{id}`,
    summary: `Archive one ${name}`,
    description,
    access: { permission },
    params: idParam(kind),
    reply: z.object({ [key]: schema }),
    async handle({ caller, params: { id } }) {
      return { [key]: present(orNotFound(await archive(caller, table, id), title)) };
    },
  });
}
