import type { Client, ClientOptions } from "openapi-fetch";
import type { Paths } from "./paths.mjs";

export type * from "./paths.mjs";

export type PerennialOptions = Omit<ClientOptions, "baseUrl" | "headers"> & {
  /** Where Perennial runs, such as http://localhost:8787. */
  url: string;
  /** A secret key, a publishable key or a token. */
  key?: string;
  headers?: Record<string, string>;
};

/** A client for all five APIs. Each call resolves to `{ data, error, response }`. */
export function createPerennial(options: PerennialOptions): Client<Paths>;
