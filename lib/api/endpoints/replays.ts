import { recoverReply, recoverRequest, replayReply, replayRequest, replaySchema } from "@/lib/delivery/replay/schemas";
import { defineEndpoint } from "../endpoint";
import { flag, idInput, pageOf, pageQuery } from "@/lib/shared/schemas";

const tag = "Replays";

export const replayEvents = defineEndpoint({
  method: "POST",
  path: "/api/v1/events/replay",
  tag,
  summary: "Send events to destinations again",
  description: "It runs in the background, oldest first. Each delivery gets a new `webhook-id`.",
  access: "member",
  body: replayRequest,
  response: replayReply,
});

export const recoverDestination = defineEndpoint({
  method: "POST",
  path: "/api/v1/destinations/{id}/recover",
  tag,
  summary: "Send a destination everything that failed or was skipped",
  description: "Asking twice sends nothing twice.",
  access: "member",
  body: recoverRequest,
  response: recoverReply,
});

export const listReplays = defineEndpoint({
  method: "GET",
  path: "/api/v1/replays",
  tag,
  summary: "List replays and recoveries, newest first",
  access: "viewer",
  query: pageQuery.extend({ running: flag.optional(), destinationId: idInput.optional() }),
  response: pageOf(replaySchema),
});

export const getReplay = defineEndpoint({
  method: "GET",
  path: "/api/v1/replays/{id}",
  tag,
  summary: "One replay, with its progress",
  access: "viewer",
  response: replaySchema,
});

export const cancelReplay = defineEndpoint({
  method: "POST",
  path: "/api/v1/replays/{id}/cancel",
  tag,
  summary: "Stop a replay",
  description: "One that has already ended stays as it is.",
  access: "member",
  response: replaySchema,
});
