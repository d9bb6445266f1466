import { expect, test } from "vitest";
import { toDomainName, toDomainNames, toUnicodeName } from "@/lib/infra/text/domain-names";

test("every spelling of a name has one stored form", () => {
  const spellings = ["bücher.example", " BÜCHER.example. ", "XN--BCHER-KVA.example", "bu\u0308cher。example", null];
  expect(toDomainNames(spellings)).toEqual(["xn--bcher-kva.example"]);
  expect(toUnicodeName("xn--bcher-kva.example")).toBe("bücher.example");
});

test("ß is not folded into ss, which is another domain", () => {
  expect(toDomainName("straße.example")).toBe("xn--strae-oqa.example");
});

test.each([
  "",
  "localhost",
  "a..example",
  "-a.example",
  "*.a.example",
  "a b.example",
  "a.example/path",
  "a%2eb.example",
  "me@a.example",
  "192.0.2.1",
  `${"a".repeat(64)}.example`,
  `${"a.".repeat(124)}example`,
  42,
])("%j is not a domain name", (value) => expect(toDomainName(value)).toBeUndefined());
