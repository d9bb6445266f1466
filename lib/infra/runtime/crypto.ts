import { createCipheriv, createDecipheriv, hash, hkdfSync, randomBytes, timingSafeEqual } from "node:crypto";
import { OperatorError, settings } from "./settings";

const FORMAT = 1;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

const keys = new Map<string, Buffer>();

/** A key for one purpose, derived from `SECRET_KEY` unless another secret is given. */
export function deriveKey(purpose: string, secret: string | undefined = settings().secretKey): Buffer {
  if (!secret) throw new OperatorError("Set SECRET_KEY, or use `herald start`, which generates one.");
  const name = `${purpose}\n${secret}`;
  const key = keys.get(name) ?? Buffer.from(hkdfSync("sha256", secret, "herald", purpose, 32));
  keys.set(name, key);
  return key;
}

let unusedNonces: Buffer = Buffer.alloc(0);

/** Drawn many at a time, since a draw costs as much as sealing a webhook. */
function nextNonce(): Buffer {
  if (unusedNonces.length === 0) unusedNonces = randomBytes(256 * NONCE_BYTES);
  const nonce = unusedNonces.subarray(0, NONCE_BYTES);
  unusedNonces = unusedNonces.subarray(NONCE_BYTES);
  return nonce;
}

/** AES-256-GCM, as a format byte, the nonce, the text and the tag. Every `Bytes` column holds this and nothing else. */
export function encrypt(plain: Buffer, secret?: string): Buffer<ArrayBuffer> {
  const nonce = nextNonce();
  const cipher = createCipheriv("aes-256-gcm", deriveKey("storage", secret), nonce);
  return Buffer.concat([Buffer.of(FORMAT), nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

export function decrypt(encrypted: Uint8Array, secret?: string): Buffer {
  // A value cut short would otherwise be checked against a shorter, weaker tag.
  if (encrypted[0] !== FORMAT || encrypted.length < 1 + NONCE_BYTES + TAG_BYTES)
    throw new Error("The stored value is damaged, or was encrypted by a later version of Herald.");
  const decipher = createDecipheriv(
    "aes-256-gcm",
    deriveKey("storage", secret),
    encrypted.subarray(1, 1 + NONCE_BYTES),
  );
  decipher.setAuthTag(encrypted.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(encrypted.subarray(1 + NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
}

export function encryptJson(value: unknown): Buffer<ArrayBuffer> {
  return encrypt(Buffer.from(JSON.stringify(value)));
}

export function decryptJson(encrypted: Uint8Array): unknown {
  return JSON.parse(decrypt(encrypted).toString("utf8"));
}

export function sha256(value: string | Buffer): string {
  return hash("sha256", value);
}

/** 192 random bits, safe in a URL. */
export function randomToken(): string {
  return randomBytes(24).toString("base64url");
}

/** Compares in constant time, whatever the lengths. */
export function sameSecret(a: string | Buffer, b: string | Buffer): boolean {
  return timingSafeEqual(hash("sha256", a, "buffer"), hash("sha256", b, "buffer"));
}
