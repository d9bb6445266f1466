import { expect, test } from "vitest";
import { deriveKey, sameSecret, encrypt, encryptJson, decrypt, decryptJson } from "@/lib/infra/runtime/crypto";

const PLAIN = Buffer.from("mailbox password");

test("what is sealed comes back, and never looks the same twice", () => {
  expect(decrypt(encrypt(PLAIN))).toEqual(PLAIN);
  expect(decrypt(encrypt(Buffer.alloc(0)))).toHaveLength(0);
  expect(decryptJson(encryptJson({ key: "ü\0" }))).toEqual({ key: "ü\0" });
  expect(encrypt(PLAIN).includes(PLAIN)).toBe(false);
  expect(encrypt(PLAIN)).not.toEqual(encrypt(PLAIN));
});

test("a change to any byte is noticed", () => {
  const sealed = encrypt(PLAIN);
  for (const at of sealed.keys()) {
    expect(() => decrypt(sealed.map((byte, index) => (index === at ? byte ^ 1 : byte))), `byte ${at}`).toThrow();
  }
});

test("another key, or a value cut short, does not open", () => {
  expect(() => decrypt(encrypt(PLAIN), "another secret key")).toThrow();
  expect(() => decrypt(encrypt(PLAIN).subarray(0, 12))).toThrow();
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
