// `perennial-billing/server`. tsImport compiles only this import, and leaves the importing program's own alone.
import { tsImport } from "tsx/esm/api";

/** @type {typeof import("./server.d.mts")} */
export const { startServer, lastLocalUrl } = await tsImport("./local/server.ts", {
  parentURL: import.meta.url,
  tsconfig: false,
});
