import { expect, it } from "vitest";
import manual from "../../../docs/authentication.md?raw";
import { PERMISSIONS } from "../../../src/engine/merchants/permissions";
import { allOperations } from "../../support/contract";

const namesIn = (text) =>
  new Set([...text.matchAll(/`([a-z]+\.[a-z-]+|show_deleted)`/g)].map(([, name]) => name));

it("lists in the manual exactly the permissions that exist", () => {
  const [, section] = manual.match(/## Permissions(.*?)\n## /s);
  expect(namesIn(section)).toEqual(new Set(PERMISSIONS));
});

it("has no permission that no route asks for", () => {
  const asked = namesIn(
    allOperations()
      .map(({ description }) => description)
      .join(),
  );
  expect(PERMISSIONS.filter((name) => !asked.has(name))).toEqual([]);
});
