import { z } from "zod";
import { jsonReply, type SandboxReply, type SandboxRequest } from "./server";

/** A group that has become a supergroup, and its id since then. */
export const MOVED_CHAT = { from: -42, to: -1000000000042 };
const MAX_TEXT = 4096;

const messageSchema = z.object({
  chat_id: z.union([z.int(), z.string().regex(/^(-?\d+|@\w+)$/)], "chat not found"),
  message_thread_id: z.int("message thread not found").optional(),
  text: z.string().min(1, "message text is empty").max(MAX_TEXT, "message is too long"),
});

function refusal(status: number, description: string, parameters?: object): SandboxReply {
  return jsonReply(status, { ok: false, error_code: status, description, parameters });
}

/** Answers as the Bot API's sendMessage does. Undefined for any other request. */
export function telegramReply({ url, body }: SandboxRequest): SandboxReply | undefined {
  const [, token] = /\/bot([^/]*)\/sendMessage$/.exec(url.pathname) ?? [];
  if (token === undefined) return undefined;
  if (!/^\d+:[\w-]+$/.test(token)) return refusal(401, "Unauthorized");
  const { data, error } = messageSchema.safeParse(JSON.parse(body.toString()));
  if (!data) return refusal(400, `Bad Request: ${error.issues[0]?.message}`);
  if (Number(data.chat_id) === MOVED_CHAT.from)
    return refusal(400, "Bad Request: group chat was upgraded to a supergroup chat", {
      migrate_to_chat_id: MOVED_CHAT.to,
    });
  return jsonReply(200, { ok: true, result: { message_id: 1, chat: { id: data.chat_id }, text: data.text } });
}
