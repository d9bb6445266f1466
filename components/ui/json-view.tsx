import type { ReactNode } from "react";
import { cn } from "./cn";
import { CopyButton } from "./copy";

const TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.eE+-]*|true|false|null)/;
/** Longer text is shown plain: a span for each token would stall the page. */
const MAX_HIGHLIGHTED = 50_000;

function tokenColor(token: string): string {
  if (token.endsWith(":")) return "text-fg";
  return token.startsWith('"') ? "text-success" : "text-accent-text";
}

interface CodeBlockProps {
  text: string;
  label: string;
  className?: string;
  children?: ReactNode;
}

export function CodeBlock({ text, label, className, children }: CodeBlockProps): ReactNode {
  return (
    <div className="relative min-w-0 rounded-lg border bg-subtle">
      <pre
        role="group"
        aria-label={label}
        tabIndex={0}
        className={cn(
          "max-h-112 overflow-auto rounded-lg p-3 pr-10 text-xs leading-5 wrap-anywhere whitespace-pre-wrap",
          className,
        )}
      >
        <code>{children ?? text}</code>
      </pre>
      <CopyButton value={text} label={`Copy ${label}`} className="absolute top-1.5 right-2" />
    </div>
  );
}

export function JsonView({
  value,
  label = "JSON",
  className,
}: {
  value: unknown;
  label?: string;
  className?: string;
}): ReactNode {
  const text = JSON.stringify(value ?? null, null, 2);
  const parts = text.length > MAX_HIGHLIGHTED ? [text] : text.split(TOKEN);
  return (
    <CodeBlock text={text} label={label} className={cn("text-muted", className)}>
      {parts.map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span key={index} className={tokenColor(part)}>
            {part}
          </span>
        ),
      )}
    </CodeBlock>
  );
}
