import * as endpoints from "@/lib/api/endpoints/hooks";
import { handle } from "@/lib/api/handle";
import { receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { addressOf } from "@/lib/infra/net/peer";

// Herald's own listener answers this path before Next sees it. This route serves a bare `next dev`.
export const POST = handle(endpoints.receiveWebhook, async ({ request: { headers }, params, body }) => {
  const answer = await receiveWebhook({
    token: params.token,
    body,
    headers: Object.fromEntries(headers),
    address: addressOf(headers),
  });
  return new Response(answer.body, { status: answer.status, headers: { "content-type": "application/json" } });
});
