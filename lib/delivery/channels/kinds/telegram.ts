import { z } from "zod";
import { httpUrl, optional, requiredText } from "@/lib/shared/forms/values";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { fitWording } from "../fit";
import { chatUrl, post } from "../http";
import { neutralise } from "../neutralise";
import { plainText } from "../plain-text";
import { defineKind, type MessageFormat, type SendResult } from "../types";

const BOT_API = "https://api.telegram.org";
const THREAD_ADVICE = "Must be the number of a topic, such as 42.";

/** Telegram's own answers give ids as numbers, and its address has the token after the word "bot". */
const config = z.object({
  botToken: requiredText
    .overwrite((token) => token.replace(/^bot(?=\d)/, ""))
    .regex(/^\d+:[\w-]+$/, "Must be the token from BotFather: a number, a colon and a long code."),
  chatId: z.preprocess(
    (id) => (typeof id === "number" ? String(id) : id),
    requiredText.regex(/^(-?\d+|@\w+)$/, "Must be a number such as -1001234567890, or a channel’s @name."),
  ),
  threadId: optional(z.coerce.number(THREAD_ADVICE).int(THREAD_ADVICE).positive(THREAD_ADVICE)),
  baseUrl: optional(httpUrl.pipe(chatUrl)),
});
type Config = z.output<typeof config>;

const refusalSchema = z.object({
  description: z.string(),
  parameters: z.object({ retry_after: z.number().optional(), migrate_to_chat_id: z.number().optional() }).optional(),
});

function readRefusal(reply: string = ""): z.output<typeof refusalSchema> | undefined {
  try {
    return refusalSchema.safeParse(JSON.parse(reply)).data;
  } catch {
    // A proxy's error page.
    return undefined;
  }
}

async function sendMessage(text: string, to: Config): Promise<SendResult & { movedTo?: number }> {
  const { botToken, chatId, threadId, baseUrl = BOT_API } = to;
  const result = await post({
    url: `${baseUrl.replace(/\/+$/, "")}/bot${botToken}/sendMessage`,
    // With no parse_mode, the text is not markup.
    body: JSON.stringify({
      chat_id: chatId,
      message_thread_id: threadId,
      text,
      link_preview_options: { is_disabled: true },
    }),
    secrets: botToken.split(":").slice(1),
  });
  // A success repeats the whole message, so the part of it that is kept is not valid JSON.
  if (result.status === undefined || /"ok"\s*:\s*true/.test(result.reply ?? "")) return result;
  const refusal = readRefusal(result.reply);
  if (!refusal)
    return { ...result, outcome: "failed", error: result.error ?? "The answer was not from Telegram’s API." };
  const { retry_after: wait, migrate_to_chat_id: movedTo } = refusal.parameters ?? {};
  return {
    ...result,
    outcome: "failed",
    error: `Telegram refused the message: ${oneLine(refusal.description, 200)}`,
    retryAfterMs: wait === undefined ? result.retryAfterMs : Math.min(wait * SECOND, DAY),
    movedTo,
  };
}

const format: MessageFormat = {
  limits: {
    // A group's limit, which also keeps within the one message a second of any chat.
    pace: { messages: 20, seconds: 60, burst: 1 },
    size: { max: 4096, unit: "characters", items: 40 },
  },
  clean: neutralise,
  render: plainText,
};

export const telegram = defineKind({
  id: "telegram",
  description: "Messages in a chat, group or channel, from your own bot.",
  config,
  fields: [
    { name: "botToken", label: "Bot token", type: "text", placeholder: "123456:ABC…", required: true, secret: true },
    { name: "chatId", label: "Chat id", type: "text", placeholder: "-1001234567890", required: true },
    { name: "threadId", label: "Topic id", type: "text", help: "For one topic of a group.", advanced: true },
    {
      name: "baseUrl",
      label: "Bot API address",
      type: "url",
      placeholder: BOT_API,
      help: "Only if you run your own Bot API server.",
      advanced: true,
      address: true,
    },
  ],
  setupSteps: [
    { title: "Create a bot", text: "In Telegram, send /newbot to @BotFather, and copy the token that it gives." },
    {
      title: "Add it to the chat",
      text: "Add the bot to the group, or to the channel as an admin. For a private chat, send the bot a message first.",
    },
    {
      title: "Find the chat id",
      text: "Send /start in the chat. Then open api.telegram.org/bot<token>/getUpdates, and copy the id under “chat”.",
    },
  ],
  limits: format.limits,
  format,
  sharedPace: async ({ botToken, chatId }) => ({ key: `${botToken} ${chatId}`, pace: format.limits.pace }),
  target: ({ chatId, threadId }) => `Chat ${chatId}${threadId ? `, topic ${threadId}` : ""}`,
  async send(notice, to) {
    const text = format.render(fitWording(notice, format));
    const { movedTo, ...result } = await sendMessage(text, to);
    // A group gets a new id when it becomes a supergroup, which can happen without anyone noticing.
    return movedTo === undefined ? result : sendMessage(text, { ...to, chatId: String(movedTo) });
  },
});
