import { expect, it } from "vitest";
import { describeStatuses } from "@/components/registry/statuses";

it.each([
  [["active"], ["No restrictions"]],
  [["pending delete"], ["About to be released"]],
  [["pending delete", "redemption period"], ["Deleted, and can still be restored"]],
  [
    ["client delete prohibited", "clienttransferprohibited", "server hold", "server update prohibited"],
    [
      "On hold by the registry, so not in DNS",
      "Locked by the registrar against transfer and deletion",
      "Locked by the registry against changes",
    ],
  ],
  [["server recover prohibited"], ["server recover prohibited"]],
])("puts the statuses %j in plain words", (statuses, expected) => {
  expect(describeStatuses(statuses).map(({ text }) => text)).toEqual(expected);
});
