"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { Command } from "cmdk";
import { Check, Search } from "lucide-react";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { Spinner } from "@/components/ui/button";
import type { LabelFilterProps } from "./label-filter";
import { domainQueries } from "./queries";

const SHOWN = 50;
const ITEM = "flex h-8 cursor-pointer items-center justify-between gap-2 rounded-md px-2 aria-selected:bg-hover";

export function LabelSearch({ kind, value, onValueChange }: LabelFilterProps): ReactNode {
  const client = useQueryClient();
  const [typed, setTyped] = useState("");
  const [highlighted, setHighlighted] = useState("");
  const q = typed.trim();
  const list = `${kind}s` as const;
  const options = domainQueries.labels({ q, limit: SHOWN });
  const query = useQuery(options);
  const found = query.data?.[list] ?? [];
  const choices = [...(value && !q ? [null] : []), ...found];

  /** Enter straight after typing waits for the answer, or it would choose a result of what was typed before. */
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.nativeEvent.isComposing || !q || !query.isFetching) return;
    event.preventDefault();
    client.fetchQuery(options).then(
      ({ [list]: [first] }) => first && onValueChange(first),
      // The list shows the failure itself.
      () => undefined,
    );
  }

  function hint(): string | undefined {
    if (query.error) return query.error.message;
    if (found.length === SHOWN) return `These are the ${SHOWN} with the most domains. Type to find others.`;
    if (query.isFetching || found.length > 0) return undefined;
    return q ? `No ${kind} matches.` : `No domain has a ${kind} yet.`;
  }

  const keys = choices.map((choice) => JSON.stringify(choice));
  return (
    <Command
      label={`Search ${list}`}
      shouldFilter={false}
      vimBindings={false}
      onKeyDown={onKeyDown}
      value={keys.includes(highlighted) ? highlighted : (keys[0] ?? "")}
      onValueChange={setHighlighted}
    >
      <div className="flex items-center gap-2 border-b px-3 text-faint">
        {query.isFetching ? <Spinner /> : <Search aria-hidden />}
        <Command.Input
          autoFocus
          value={typed}
          onValueChange={setTyped}
          maxLength={200}
          placeholder={`Search ${list}`}
          className="h-10 min-w-0 flex-1 text-[1rem] text-fg outline-none placeholder:text-faint sm:text-sm"
        />
      </div>
      <Command.List className="max-h-64 scroll-py-1 overflow-y-auto has-[[role=option]]:p-1">
        {choices.map((choice, index) => (
          <Command.Item key={keys[index]} value={keys[index]} onSelect={() => onValueChange(choice)} className={ITEM}>
            <span className={choice === null ? "text-muted" : "truncate"}>{choice ?? `Any ${kind}`}</span>
            {choice === value && <Check role="img" aria-label="Chosen" className="text-accent-text" />}
          </Command.Item>
        ))}
      </Command.List>
      <p role="status" className="px-3 py-2 text-xs text-muted empty:hidden">
        {hint()}
      </p>
    </Command>
  );
}
