import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { CodeBlock, JsonView } from "@/components/ui/json-view";
import { Disclosure } from "@/components/ui/page";
import { JSON_TYPE, type Operation } from "@/lib/api/openapi/operation";
import { curlOf, exampleOf, type Listed } from "@/lib/api/openapi/reading";
import { plural } from "@/lib/shared/text/strings";
import { Fields, rowsOf, type FieldRow } from "./fields";
import { Method, Prose } from "./marks";

/** Longer lists of fields start folded. */
const MAX_OPEN = 8;

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      <h3 className="text-xs font-medium text-muted">{title}</h3>
      {children}
    </div>
  );
}

function FieldsPart({ title, rows, as }: { title: string; rows: FieldRow[]; as: "request" | "reply" }): ReactNode {
  if (rows.length === 0) return null;
  const fields = <Fields rows={rows} as={as} />;
  const folded = as === "reply" && rows.length > MAX_OPEN;
  return (
    <Part title={title}>
      {folded ? <Disclosure summary={plural(rows.length, "field")}>{fields}</Disclosure> : fields}
    </Part>
  );
}

function Callers({ operation: { security, "x-access": access } }: { operation: Operation }): ReactNode {
  if (!access) return null;
  if (access === "public") return <Badge>No sign-in</Badge>;
  const scope = security[0]?.apiKey?.[0];
  const people = { user: "Anyone signed in", viewer: "Any role", member: "Member and up", admin: "Admin and up" };
  return (
    <>
      <Badge>{access === "owner" ? "Owner" : people[access]}</Badge>
      <Badge>{scope ? `${scope === "read" ? "Any" : "Write"} key` : "No API keys"}</Badge>
    </>
  );
}

export function OperationView(listed: Listed): ReactNode {
  const { method, path, operation } = listed;
  const { operationId, summary, description, parameters, requestBody, responses } = operation;
  const body = requestBody?.content[JSON_TYPE]?.schema;
  const [status, { content = {} } = {}] = Object.entries(responses)[0] ?? [];
  const reply = content[JSON_TYPE]?.schema;
  const given = (place: string): FieldRow[] => parameters.filter((one) => one.in === place);
  const outgoing = !operation["x-access"];
  return (
    <article id={operationId} className="flex -scroll-mt-24 flex-col gap-4 border-t py-8">
      <header className="flex flex-col gap-2">
        <h2 className="text-base font-semibold">
          <a href={`#${operationId}`} className="rounded-sm hover:underline">
            {summary}
          </a>
        </h2>
        <p className="flex flex-wrap items-center gap-2">
          <Method method={method} />
          <code className="mr-1 wrap-anywhere">{path}</code>
          <Callers operation={operation} />
        </p>
      </header>
      <div className="grid items-start gap-x-10 gap-y-5 xl:grid-cols-2">
        <div className="flex min-w-0 flex-col gap-5">
          <Prose text={description} />
          <FieldsPart title="Headers" rows={given("header")} as="request" />
          <FieldsPart title="Query" rows={given("query")} as="request" />
          <FieldsPart title="Body" rows={rowsOf(body, "request")} as={outgoing ? "reply" : "request"} />
          <Prose text={requestBody?.description} />
          <FieldsPart title={`Reply (${status})`} rows={rowsOf(reply, "reply")} as="reply" />
          {!reply && !outgoing && <Prose text={`Answers ${status} with \`${Object.keys(content).join("` or `")}\`.`} />}
        </div>
        <div className="flex min-w-0 flex-col gap-4 xl:sticky xl:top-6">
          {!outgoing && (
            <Part title="Request">
              <CodeBlock label={`command: ${summary}`} text={curlOf(listed)} />
            </Part>
          )}
          {(outgoing || reply) && (
            <Part title={`Shape of the ${outgoing ? "body" : "reply"}`}>
              <JsonView
                label={`JSON: ${summary}`}
                className="max-h-80"
                value={exampleOf(outgoing ? body : reply, "reply")}
              />
            </Part>
          )}
        </div>
      </div>
    </article>
  );
}
