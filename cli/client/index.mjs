import createClient from "openapi-fetch";

/**
 * Plain JavaScript, so that it runs unbuilt in Node, browsers and Workers.
 * @type {typeof import("./index.d.mts").createPerennial}
 */
export const createPerennial = ({ url, key, ...options }) => {
  const headers = { ...(key && { Authorization: `Bearer ${key}` }), ...options.headers };
  return createClient({ ...options, baseUrl: url, headers });
};
