#!/usr/bin/env node
// The command is TypeScript, which Node 20 cannot run and no Node runs from under node_modules.
// tsx compiles it as it loads, so a checkout, a tarball and a git URL all work without a build step.
import { register } from "tsx/esm/api";

register({ tsconfig: false });
await import(new URL("main.ts", import.meta.url).href);
