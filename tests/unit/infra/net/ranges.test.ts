import { expect, test } from "vitest";
import { refusalOf } from "@/lib/infra/net/guard";
import { classify, inRanges, parseCidr } from "@/lib/shared/ip-ranges";

// These functions only look at the text of an address. Nothing here opens a connection.
const ADDRESSES = {
  public: ["11.0.0.1", "172.32.0.1", "2600::1", "::ffff:11.0.0.1"],
  loopback: ["127.0.0.1", "127.255.0.9", "::1", "::ffff:127.0.0.1"],
  "link-local": ["169.254.0.7", "fe80::1", "::ffff:a9fe:7"],
  private: [
    "0.0.0.0",
    "10.0.0.1",
    "172.31.0.1",
    "192.168.0.1",
    "100.64.0.1",
    "198.18.0.1",
    "224.0.0.1",
    "255.255.255.255",
    "::",
    "fd00::1",
    "ff02::1",
    "::a00:1",
    "64:ff9b::a00:1",
    "2002:a00:1::",
  ],
};

test.each(Object.entries(ADDRESSES).flatMap(([kind, ips]) => ips.map((ip) => [ip, kind])))("%s is %s", (ip, kind) => {
  expect(classify(ip)).toBe(kind);
});

test.each([
  ["10.1.2.3", "10.1.0.0/16", true],
  ["::ffff:10.1.2.3", "10.1.0.0/16", true],
  ["10.2.0.0", "10.1.0.0/16", false],
  ["10.1.2.3", "10.1.2.3", true],
  ["fd00::1", "fd00::/8", true],
  ["fd00::1", "0.0.0.0/0", false],
  ["unknown", "0.0.0.0/0", false],
])("%s in %s: %s", (ip, range, inside) => expect(inRanges(ip, [parseCidr(range)])).toBe(inside));

test("a refusal names the setting and the range that would allow the address", () => {
  expect(refusalOf("10.1.2.3", [])).toContain("add 10.1.2.3/32 to ALLOWED_PRIVATE_CIDRS");
  expect(refusalOf("10.1.2.3", [parseCidr("10.1.2.3/32")])).toBeUndefined();
  expect(refusalOf("11.0.0.1", [])).toBeUndefined();
});
