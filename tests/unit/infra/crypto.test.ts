import { expect, test } from "vitest";
import { deriveKey, sameSecret, seal, sealJson, unseal, unsealJson } from "@/lib/infra/runtime/crypto";

const PLAIN = Buffer.from("mailbox password");

test("what is sealed comes back, and never looks the same twice", () => {
  expect(unseal(seal(PLAIN))).toEqual(PLAIN);
  expect(unseal(seal(Buffer.alloc(0)))).toHaveLength(0);
  expect(unsealJson(sealJson({ key: "ü\0" }))).toEqual({ key: "ü\0" });
  expect(seal(PLAIN).includes(PLAIN)).toBe(false);
  expect(seal(PLAIN)).not.toEqual(seal(PLAIN));
});

test("a change to any byte is noticed", () => {
  const sealed = seal(PLAIN);
  for (const at of sealed.keys()) {
    expect(() => unseal(sealed.map((byte, index) => (index === at ? byte ^ 1 : byte))), `byte ${at}`).toThrow();
  }
});

test("another key, or a value cut short, does not open", () => {
  expect(() => unseal(seal(PLAIN), "another secret key")).toThrow();
  expect(() => unseal(seal(PLAIN).subarray(0, 12))).toThrow();
});

test("each purpose has its own key", () => {
  expect(deriveKey("storage")).not.toEqual(deriveKey("sessions"));
});

test("secrets of any length can be compared", () => {
  expect([sameSecret("abc", Buffer.from("abc")), sameSecret("abc", "abd"), sameSecret("abc", "")]).toEqual([
    true,
    false,
    false,
  ]);
});
