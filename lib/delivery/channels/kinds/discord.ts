import { z } from "zod";
import type { Severity } from "@/lib/shared/model/events";
import { oneLine } from "@/lib/shared/text/strings";
import { chatUrl, hostOf, post } from "../http";
import { defineKind, type MessageFormat } from "../types";
import { fitWording } from "../fit";
import { neutralise } from "../neutralise";
import { joinParts, type Item, type Wording } from "../wording";

const MAX_TITLE = 256;
// Discord restricts senders that keep calling a deleted webhook, or one with a wrong token.
const GONE = [401, 404, 410];
const COLOURS: Record<Severity, number> = { info: 0x6366f1, warning: 0xd97706, critical: 0xdc2626 };

function escape(text: string): string {
  return neutralise(text).replace(/[\\*_~`|[\]]|^\s*[#-]/g, (mark) => `\\${mark.trim()}`);
}

function itemLines({ title, byline, advice, url }: Item): string {
  return `${title}\n${advice ? `${advice}\n` : ""}-# ${byline} · [Open](${url})\n`;
}

function message({ severity, title, byline, note, details, items, rest, url }: Wording): object {
  // Discord refuses the whole message if the host of an embed's URL has no dot, as with localhost.
  const canLinkTitle = new URL(url).hostname.includes(".");
  const description = [
    title.length > MAX_TITLE && `${title}\n`,
    ...items.map(itemLines),
    rest && `${rest}\n`,
    !canLinkTitle && url,
  ];
  return {
    username: "Herald",
    allowed_mentions: { parse: [] },
    embeds: [
      {
        title: oneLine(title, MAX_TITLE),
        url: canLinkTitle ? url : undefined,
        color: COLOURS[severity],
        description: description.filter(Boolean).join("") || undefined,
        fields: details.map(({ label, value }) => ({ name: label, value, inline: value.length < 40 })),
        footer: { text: joinParts(byline, note) },
      },
    ],
  };
}

/** Without `wait=true`, Discord reports success for a message that it did not save. The rest is kept as given. */
function waitingUrl(given: string): string {
  const url = new URL(given);
  const others = url.search
    .slice(1)
    .split("&")
    .filter((part) => part && !part.startsWith("wait="));
  url.search = [...others, "wait=true"].join("&");
  return url.href;
}

const format: MessageFormat = {
  limits: {
    // For one channel.
    pace: { messages: 30, seconds: 60, burst: 5 },
    // This keeps within a description's 4,096 characters and an embed's 6,000.
    size: { max: 4000, unit: "characters", items: 40 },
  },
  clean: escape,
  render: (wording) => JSON.stringify(message(wording)),
};

export const discord = defineKind({
  id: "discord",
  description: "Messages in a channel, through its webhook.",
  config: z.object({ url: chatUrl }),
  fields: [
    {
      name: "url",
      label: "Webhook URL",
      type: "url",
      placeholder: "https://discord.com/api/webhooks/…",
      required: true,
      secret: true,
    },
  ],
  setupSteps: [
    { title: "Open the channel's settings", text: "Choose Integrations, then Webhooks." },
    { title: "Add a webhook", text: "Choose New Webhook, then Copy Webhook URL." },
    { title: "Paste its URL", text: "Anyone who has it can post to the channel, so Herald never shows it again." },
  ],
  limits: format.limits,
  format,
  target: hostOf,
  send: (notice, { url }) =>
    post({ url: waitingUrl(url), body: format.render(fitWording(notice, format)), goneStatuses: GONE }),
});
