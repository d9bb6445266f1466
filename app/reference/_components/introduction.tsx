import Link from "next/link";
import type { ReactNode } from "react";
import { CodeBlock, JsonView } from "@/components/ui/json-view";
import { MAX_JSON_BYTES, MAX_JSON_DEPTH } from "@/lib/api/body";
import { REFUSALS } from "@/lib/api/openapi/operation";
import { MAX_PAGE } from "@/lib/shared/schemas";
import { settings } from "@/lib/infra/runtime/settings";
import { Prose } from "./marks";

const ERROR = { error: { code: "invalid", message: "name: Required.", fields: { name: "Required." } } };
const FOLLOW = `let cursor = await loadCursor(); // "" at first
for (;;) {
  const url = \`\${herald}/api/v1/feed?cursor=\${cursor}\`;
  const reply = await fetch(url, { headers });
  if (!reply.ok) throw new Error(await reply.text());
  const { data, nextCursor, hasMore } = await reply.json();
  await saveTogether(data, nextCursor); // one transaction
  cursor = nextCursor;
  if (!hasMore) await sleep(5000);
}`;
const VERIFY = `import { Webhook } from "standardwebhooks";

// Throws if the signature is wrong or the request is old.
const { type, data } = new Webhook(secret).verify(rawBody, headers);`;

function Topic({ title, aside, children }: { title: string; aside: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section className="grid items-start gap-x-10 gap-y-4 border-t py-8 xl:grid-cols-2">
      <div className="flex min-w-0 flex-col gap-2">
        <h2 className="text-base font-semibold">{title}</h2>
        {children}
      </div>
      {aside}
    </section>
  );
}

function More({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} className="w-fit link">
      {children}
    </Link>
  );
}

export function Introduction(): ReactNode {
  const call = (path: string): string =>
    `curl "${settings().appUrl}/api/v1${path}" \\\n  -H "Authorization: Bearer $HERALD_KEY"`;
  return (
    <>
      <Topic title="Keys" aside={<CodeBlock label="first request" text={call("/events")} />}>
        <Prose text="Send a key as `Authorization: Bearer <key>`. It belongs to one workspace. A read key has the permissions of a viewer, and a write key those of an admin." />
        <More href="/settings/api-keys">Create a key</More>
      </Topic>
      <Topic title="Lists" aside={<CodeBlock label="paged request" text={call("/domains?cursor=$NEXT")} />}>
        <Prose
          text={`A list takes \`limit\` (up to ${MAX_PAGE}) and \`cursor\`, and gives \`{data, nextCursor}\`. On the last page \`nextCursor\` is null. Filters that take several values separate them with commas.`}
        />
      </Topic>
      <Topic title="Following every event" aside={<CodeBlock label="feed loop" text={FOLLOW} />}>
        <Prose text="The feed gives events in the order that Herald recorded them, and always a cursor to continue from. Store the cursor in the same transaction as your own work, and you handle each event exactly once." />
        <More href="/reference/events#readFeed">The feed</More>
      </Topic>
      <Topic title="Receiving webhooks" aside={<CodeBlock label="verifying code" text={VERIFY} />}>
        <Prose text="A webhook destination gets one signed request for each event, in the same shape for every provider. Verify it over the raw body with any Standard Webhooks library, and drop duplicates by `webhook-id`." />
        <More href="/reference/webhooks">The request and its headers</More>
      </Topic>
      <Topic title="Errors and limits" aside={<JsonView label="error" value={ERROR} />}>
        <Prose
          text={`A JSON body may be ${MAX_JSON_BYTES / 2 ** 20} MB, and ${MAX_JSON_DEPTH} levels deep. Each field's own limit is listed with the field.`}
        />
        <dl className="mt-2 divide-y border-t">
          {Object.entries(REFUSALS).map(([status, meaning]) => (
            <div key={status} className="flex gap-4 py-2">
              <dt className="font-mono font-semibold">{status}</dt>
              <dd>
                <Prose text={meaning} />
              </dd>
            </div>
          ))}
        </dl>
      </Topic>
    </>
  );
}
