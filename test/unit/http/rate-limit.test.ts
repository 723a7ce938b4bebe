import { expect, test } from "vitest";
import { networkOf } from "../../../src/http/middleware/rate-limit";

test("the rate limit counts an IPv6 network as one client", () => {
  expect(networkOf("203.0.113.7")).toBe("203.0.113.7");
  expect(networkOf("2001:db8:0:1:a:b:c:d")).toBe("2001:db8:0:1");
  expect(networkOf("2001:db8::1:0:0:0:9")).toBe("2001:db8:0:1");
  expect(networkOf("2001:db8::9")).toBe("2001:db8:0:0");
});
