// Runs before each test file. The modules that it imports run only once in each runtime.
import "./flat-prototypes";
import "./quiet-log";
import { applyD1Migrations } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterAll, afterEach, expect, vi } from "vitest";
import { emptyDatabase } from "../d1";
import { tableScans } from "./query-plans";

await applyD1Migrations(env.DB, env.MIGRATIONS);
await emptyDatabase();

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

// Whatever a test file had the product ask of D1 must have been served by an index.
afterAll(async () => expect(await tableScans()).toEqual([]));
