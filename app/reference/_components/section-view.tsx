import type { ReactNode } from "react";
import type { ReferenceSection } from "@/lib/api/openapi/reading";
import { ConfigList } from "./config-list";
import { Method } from "./marks";
import { OperationView } from "./operation";

export function SectionView({ slug, title, operations }: ReferenceSection): ReactNode {
  return (
    <>
      <h1 className="mb-5 text-2xl font-semibold tracking-tight">{title}</h1>
      {operations.length > 1 && (
        <ul className="mb-8 divide-y overflow-clip rounded-lg border">
          {operations.map(({ method, path, operation: { operationId, summary } }) => (
            <li key={operationId}>
              <a
                href={`#${operationId}`}
                className="grid grid-cols-[3.5rem_1fr] items-baseline px-3 py-1.5 -outline-offset-2 hover:bg-subtle md:grid-cols-[3.5rem_1fr_1fr]"
              >
                <Method method={method} />
                <code className="text-xs wrap-anywhere">{path}</code>
                <span className="text-muted max-md:col-start-2">{summary}</span>
              </a>
            </li>
          ))}
        </ul>
      )}
      {operations.map((listed) => (
        <OperationView key={listed.operation.operationId} {...listed} />
      ))}
      <ConfigList slug={slug} />
    </>
  );
}
