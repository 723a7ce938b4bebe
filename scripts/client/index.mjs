import createClient from "openapi-fetch";

/** A client for all five APIs. Its types, in paths.d.mts, are generated from the OpenAPI document. */
export function createPerennial({ url, key, ...options }) {
  const headers = { ...(key && { Authorization: `Bearer ${key}` }), ...options.headers };
  return createClient({ ...options, baseUrl: url, headers });
}
