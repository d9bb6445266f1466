import { z } from "zod";
import type { Severity } from "@/lib/shared/model/events";
import { oneLine } from "@/lib/shared/text/strings";
import { destinationUrl, hostOf, postJson } from "../http";
import { defineKind } from "../types";
import { fitItems, neutralise, joinParts, wordingOf, type Item, type Wording } from "../wording";

const MAX_TITLE = 256;
// A description holds 4,096 characters; some are kept for the last line.
const ITEM_CHARACTERS = 4000;
const COLOURS: Record<Severity, number> = { info: 0x6366f1, warning: 0xd97706, critical: 0xdc2626 };

function escape(text: string): string {
  return neutralise(text).replace(/[\\*_~`|[\]]|^\s*[#-]/g, (mark) => `\\${mark.trim()}`);
}

function itemLines({ title, byline, url }: Item): string {
  return `${title}\n-# ${byline} · [Open](${url})\n`;
}

function message({ severity, title, byline, note, details, items, url }: Wording): object {
  const { shown, rest = "" } = fitItems(items, ITEM_CHARACTERS, (item) => itemLines(item).length);
  const description = shown.map(itemLines).join("") + rest || (title.length > MAX_TITLE ? title : undefined);
  return {
    username: "Herald",
    allowed_mentions: { parse: [] },
    embeds: [
      {
        title: oneLine(title, MAX_TITLE),
        url,
        color: COLOURS[severity],
        description,
        fields: details.map(({ label, value }) => ({ name: label, value, inline: value.length < 40 })),
        footer: { text: joinParts(byline, note) },
      },
    ],
  };
}

export const discord = defineKind({
  id: "discord",
  description: "Messages in a channel, through its webhook.",
  config: z.object({ url: destinationUrl }),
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
  target: hostOf,
  send: (notice, { url }) => postJson(url, message(wordingOf(notice, escape))),
});
