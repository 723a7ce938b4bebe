// Where Perennial's own files are, in a checkout or under node_modules. Imports no dependency, since
// install.mjs needs it before there are any.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json. */
export const root = fileURLToPath(new URL("..", import.meta.url));

/** The contents of package.json. */
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
