import { z } from "zod";
import { destinationUrl, hostOf, postJson } from "../http";
import { defineKind } from "../types";
import { fitItems, neutralise, joinParts, wordingOf, type Item, type Wording } from "../wording";

// A message holds 50 blocks; four are kept for the heading and the foot.
const MAX_ITEMS = 40;

function escape(text: string): string {
  return text.replaceAll("&", "&amp;");
}

function context(text: string): object {
  return { type: "context", elements: [{ type: "plain_text", text: escape(text), emoji: false }] };
}

/** Rich text is shown literally, unlike mrkdwn, which has no way to escape its own marks. */
function richText(elements: object[]): object {
  return { type: "rich_text", elements: [{ type: "rich_text_section", elements }] };
}

function itemBlock({ title, byline, url }: Item): object {
  return richText([
    { type: "link", url, text: title },
    { type: "text", text: `\n${byline}` },
  ]);
}

function message({ title, byline, note, details, items, url, action }: Wording): object {
  const { shown, rest } = fitItems(items, MAX_ITEMS, () => 1);
  const facts = details.flatMap(({ label, value }, index) => [
    { type: "text", text: `${index > 0 ? "\n" : ""}${label}: `, style: { bold: true } },
    { type: "text", text: value },
  ]);
  return {
    text: escape(joinParts(title, byline)),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [
      richText([{ type: "text", text: title, style: { bold: true } }]),
      context(joinParts(byline, note)),
      ...(facts.length > 0 ? [richText(facts)] : []),
      ...shown.map(itemBlock),
      ...(rest ? [context(rest)] : []),
      richText([{ type: "link", url, text: action }]),
    ],
  };
}

export const slack = defineKind({
  id: "slack",
  description: "Messages in a channel, through an incoming webhook.",
  config: z.object({ url: destinationUrl }),
  fields: [
    {
      name: "url",
      label: "Webhook URL",
      type: "url",
      placeholder: "https://hooks.slack.com/services/…",
      required: true,
      secret: true,
    },
  ],
  setupSteps: [
    { title: "Create an app", text: "At api.slack.com/apps, create an app in your Slack workspace." },
    { title: "Add a webhook", text: "Turn on Incoming Webhooks, add one, and choose the channel." },
    { title: "Paste its URL", text: "Anyone who has it can post to the channel, so Herald never shows it again." },
  ],
  target: hostOf,
  send: (notice, { url }) => postJson(url, message(wordingOf(notice, neutralise))),
});
