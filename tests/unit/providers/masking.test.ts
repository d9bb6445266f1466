import { expect, test } from "vitest";
import { providers } from "@/lib/providers/registry";
import { MASK, maskSecrets, maskWording } from "@/lib/providers/shared/masking";
import type { ProviderId } from "@/lib/shared/model/providers";

test.each(
  "eppCode epp_key EPP-Code authorization_code authorisationCode transfer_code transferKey domain_auth_info authKey auth domainAuth pw unlock_code support_pin".split(
    " ",
  ),
)("%s is hidden, as a key and as the name of a changed field", (name) => {
  expect(maskSecrets({ a: [{ [name]: "x" }] })).toEqual({ a: [{ [name]: MASK }] });
  expect(maskSecrets({ name, value: "x" })).toEqual({ name, value: MASK });
  expect(maskSecrets({ fields: [name], before: "x", after: "y" })).toEqual({
    fields: [name],
    before: MASK,
    after: MASK,
  });
});

test.each(
  "code error_code postal_code transfer_id transfer_status transfer_lock_until authority_identifier verification_id keytag author".split(
    " ",
  ),
)("%s stays readable", (name) => {
  expect(maskSecrets({ [name]: "x" })).toEqual({ [name]: "x" });
});

test.each([
  ["Approved. Auth code: x7Kp#2mQ is valid for 30 days", `Approved. Auth code: ${MASK} is valid for 30 days`],
  ["The EPP code is aB3dE6gH", `The EPP code is ${MASK}`],
  ['{"eppCode":"aB3dE6gH","a":1}', `{"eppCode":"${MASK}","a":1}`],
  ["The auth code is incorrect.", "The auth code is incorrect."],
  ["Wrong auth code: Request refused", "Wrong auth code: Request refused"],
])("the text %j is shown as %j", (text, shown) => {
  expect(maskSecrets(text)).toBe(shown);
  expect(maskSecrets(shown)).toBe(shown);
});

test("details that were stored with a changed transfer code lose it", () => {
  const details = (changed: string) => [
    { label: "Changed", value: changed },
    { label: "After", value: "x" },
  ];
  expect(maskWording("", details("transfer code")).details[1]!.value).toBe(MASK);
  expect(maskWording("", details("transfer lock")).details[1]!.value).toBe("x");
});

const secrets = { password: "a", eppCode: "b", comments: "Auth code: x7Kp#2mQ" };
const part = { fields: ["transfer_code"], after: "c" };

// The keys are those that release 0.1.0 gives. If one changes, a repeat of a stored event becomes a new event.
test.each<[ProviderId, object, string]>([
  [
    "openprovider",
    { id: 1, eventType: "updateCompleted", data: { domain: "a.example", ...secrets } },
    "ac18dbf211b38cef0a609c8d5c180dd46e6bf7c44a07b7ad78ba427ad749093f",
  ],
  [
    "opensrs",
    { object: "DOMAIN", event: "RENEWED", object_data: secrets },
    "1829b30c999c8a8a53822569408f9a738fe6cf1540433e5bfb15655ae1aa7aab",
  ],
  [
    "opusdns",
    { type: "MODIFICATION", event_data: { details: { part, ...secrets } } },
    "cbb26c095c3b498cb27f63622cd55aa9aef91721d08bc93600df177e20f66198",
  ],
  [
    "dnsimple",
    { name: "domain.renew", data: secrets },
    "domain.renew sha256:9828912f4f12e73bb96c89af817363ad7b96be32edcc4732b57c083bf0c079b6",
  ],
  [
    "coldmail",
    { event: "mailbox.created", data: secrets },
    "mailbox.created sha256:7b83878046c6e3a8bfba7fa43489dbb0b513989e5fef34e9c299c2cc5730d16f",
  ],
])("masking does not change a dedupe key of %s", (id, payload, key) => {
  expect(providers[id].normalise(payload).dedupeKey).toBe(key);
});
