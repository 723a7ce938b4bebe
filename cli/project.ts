// Where Perennial's own files are, in a checkout or under node_modules.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json. */
export const root: string = fileURLToPath(new URL("..", import.meta.url));

/** The contents of package.json. */
export const manifest: { version: string; description: string; devDependencies: { node: string } } =
  JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
