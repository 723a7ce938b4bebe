import { describe, expect, it } from "vitest";
import { urlFault } from "../../../src/engine/merchants/url-guard";

describe("the URL guard", () => {
  const allowed = (url) => ["live", "sandbox"].filter((mode) => urlFault(url, mode) === null);

  it.each([
    "https://example.com/hook",
    "https://a.b.example.org:8443/x?y=1",
    "https://bücher.example.com.",
    "https://127.0.0.1.example.com",
  ])("lets anyone name %s", (url) => expect(allowed(url)).toEqual(["live", "sandbox"]));

  it("lets only a sandbox name loopback, however it is spelled", () => {
    const hosts = [
      "localhost:3000",
      "LOCALHOST.",
      "app.localhost",
      "127.0.0.1",
      "127.1",
      "0x7f.1",
      "2130706433",
      "[::1]",
    ];
    for (const host of hosts)
      for (const scheme of ["http", "https"])
        expect(allowed(`${scheme}://${host}/`), host).toEqual(["sandbox"]);
  });

  it("lets nobody name a private host, an address, a password or another scheme", () => {
    const hosts = [
      "10.0.0.1",
      "192.168.1.1",
      "169.254.0.1",
      "0.0.0.0",
      "0",
      "[::]",
      "[fd00::1]",
      "[::ffff:10.0.0.1]",
      "db",
      "db.",
      "db.internal",
      "nas.local.",
      "me:pw@example.com",
      "example.com@10.0.0.1",
    ];
    const urls = [
      ...hosts.map((host) => `https://${host}/`),
      "http://example.com",
      "ftp://example.com",
      "file:///x",
      "//example.com",
      "",
    ];
    for (const url of urls) expect(allowed(url), url).toEqual([]);
  });
});
