import type { ReactNode } from "react";
import { Disclosure } from "@/components/ui/page";
import { openApiDocument } from "@/lib/api/openapi/document";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { PROVIDER_IDS, SENDER_NAMES } from "@/lib/shared/model/providers";
import { Fields, rowsOf } from "./fields";

const NAMES: Record<string, [id: string, name: string][]> = {
  connections: PROVIDER_IDS.map((id) => [id, SENDER_NAMES[id]]),
  destinations: Object.entries(KIND_NAMES),
};

/** What `config` holds for each provider or kind of destination, in the sections that take one. */
export function ConfigList({ slug }: { slug: string }): ReactNode {
  const names = NAMES[slug];
  if (!names) return null;
  const { schemas } = openApiDocument().components;
  return (
    <section className="flex flex-col gap-2 border-t py-8">
      <h2 className="text-base font-semibold">
        What <code>config</code> holds
      </h2>
      {names.map(([id, name]) => (
        <Disclosure
          key={id}
          className="max-w-2xl"
          summary={
            <>
              {name} <code className="ml-1 text-xs font-normal text-faint">{id}</code>
            </>
          }
        >
          <Fields rows={rowsOf(schemas[`config.${id}`], "request")} as="request" />
        </Disclosure>
      ))}
    </section>
  );
}
