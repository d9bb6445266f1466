import { Liquid } from "liquidjs";
import { z } from "zod";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import type { NotifiedEvent } from "./types";
import { eventUrl } from "./wording";

export class TemplateError extends Error {
  override readonly name = "TemplateError";
}

const MAX_OUTPUT = 100_000;

// With `templates` given, Liquid looks there and never at the file system.
const liquid = new Liquid({
  templates: {},
  strictFilters: true,
  ownPropertyOnly: true,
  renderLimit: 200,
  memoryLimit: 1_000_000,
});
for (const tag of ["include", "render", "layout"]) Reflect.deleteProperty(liquid.tags, tag);

function explain(error: unknown): string {
  return `The template has a problem: ${oneLine(messageOf(error), 200)}.`;
}

/** Liquid source that parses. */
export function template(maxLength: number): z.ZodString {
  return z
    .string("Must be text.")
    .max(maxLength, { error: `Must be at most ${maxLength.toLocaleString("en")} characters.`, abort: true })
    .superRefine((source, context) => {
      try {
        liquid.parse(source);
      } catch (error) {
        context.addIssue(explain(error));
      }
    });
}

/** Plain text. Throws `TemplateError`, as when the template runs past its time or size. */
export function renderTemplate(source: string, event: NotifiedEvent, timeZone: string): string {
  const scope = {
    event,
    domain: event.domains.map(toUnicodeName).join(", "),
    provider: SENDER_NAMES[event.provider],
    link: eventUrl(event),
    timeZone,
  };
  try {
    const text = String(liquid.parseAndRenderSync(source, scope));
    if (text.length > MAX_OUTPUT) throw new Error(`it gives more than ${MAX_OUTPUT.toLocaleString("en")} characters`);
    return text;
  } catch (error) {
    throw new TemplateError(explain(error));
  }
}
