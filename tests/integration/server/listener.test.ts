import { expect, test } from "vitest";
import { POST } from "@/app/api/hooks/[token]/route";
import { db } from "@/lib/infra/db/database";
import { PEER_HEADER } from "@/lib/infra/net/peer";
import { hookReplies } from "@/lib/server/hook-route";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });

const viaListener = (url, body) => fetch(url, { method: "POST", body });

function viaNextRoute(url, body) {
  const request = new Request(url, { method: "POST", body, headers: { [PEER_HEADER]: "127.0.0.1" } });
  return POST(request, { params: Promise.resolve({ token: url.split("/").at(-1) }) });
}

test.each([
  ["an accepted webhook", "dnsimple", "", "{}", 200],
  ["a missing signature", "openprovider", "", "{}", 401],
  ["an unknown URL", "dnsimple", "x", "{}", 404],
  ["a body over 1 MB", "dnsimple", "", "x".repeat(2 ** 20 + 1), 413],
])("the Next route answers and stores %s as the listener does", async (_, provider, suffix, body, status) => {
  const answeredByListener = hookReplies.get(status) ?? 0;
  const outcomes = [];
  for (const send of [viaListener, viaNextRoute]) {
    const { id, webhookUrl } = await (await herald.workspace()).connect(provider);
    const reply = await send(webhookUrl + suffix, body);
    const json = await reply.json();
    const select = { source: true, status: true, address: true };
    const stored = await db().message.findMany({ where: { connectionId: id }, select });
    outcomes.push({ status: reply.status, answer: json.error?.code ?? json, stored });
  }
  expect(outcomes[0].status).toBe(status);
  expect(outcomes[1]).toEqual(outcomes[0]);
  expect(hookReplies.get(status)).toBe(answeredByListener + 1);
});
