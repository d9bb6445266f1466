"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { parseAsStringLiteral, useQueryState } from "nuqs";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { FilterSelect } from "@/components/ui/filter-bar";
import { Section } from "@/components/ui/page";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { CalendarDate } from "@/components/ui/time";
import { localDay } from "@/components/ui/time-format";
import type { ApiDomainDetail, TimelineItem } from "@/lib/core/domains/schemas";
import { CATEGORIES, CATEGORY_LABELS } from "@/lib/shared/model/events";
import { DomainNoteForm, TimelineNote } from "./notes";
import { domainQueries } from "./queries";
import { TimelineEvent } from "./timeline-entry";

const CHOICES = [...CATEGORIES, "note"] as const;

function Day({ name, day, items }: { name: string; day: string; items: TimelineItem[] }): ReactNode {
  return (
    <div>
      <h3 className="flex items-center gap-3 pt-1 text-xs leading-6 font-medium after:h-px after:flex-1 after:bg-line">
        <CalendarDate value={day} relative className="*:font-normal" />
      </h3>
      <ol>
        {items.map((item) =>
          item.kind === "note" ? (
            <TimelineNote key={item.id} name={name} note={item} />
          ) : (
            <TimelineEvent key={item.id} event={item} />
          ),
        )}
      </ol>
    </div>
  );
}

export function Timeline({
  domain: { name, categories },
  className,
}: {
  domain: ApiDomainDetail;
  className?: string;
}): ReactNode {
  const [category, setCategory] = useQueryState("category", parseAsStringLiteral(CHOICES));
  const query = useInfiniteQuery(domainQueries.timeline(name, category));
  const canWrite = useCan("member");
  const items = query.data?.pages.flatMap(({ data }) => data) ?? [];
  const days = new Map<string, TimelineItem[]>();
  for (const item of items) {
    const day = localDay(item.occurredAt);
    days.set(day, [...(days.get(day) ?? []), item]);
  }
  const options = CHOICES.filter((value) => value === "note" || value === category || categories.includes(value)).map(
    (value) => ({
      value,
      label: value === "note" ? "Notes" : CATEGORY_LABELS[value],
    }),
  );
  const showAll = (): void => void setCategory(null);

  return (
    <Section
      title="Timeline"
      className={className}
      actions={
        <FilterSelect
          label="Category"
          anyLabel="All"
          value={category}
          options={options}
          onValueChange={(next) => void setCategory(next)}
        />
      }
    >
      {canWrite && <DomainNoteForm name={name} onAdded={() => category !== "note" && showAll()} />}
      <QueryState query={query}>
        {() =>
          items.length > 0 ? (
            <div>
              {[...days].map(([day, ofDay]) => (
                <Day key={day} name={name} day={day} items={ofDay} />
              ))}
            </div>
          ) : (
            <EmptyState
              title={category ? "Nothing in this category" : "No events yet"}
              action={category && <Button onClick={showAll}>Show everything</Button>}
            />
          )
        }
      </QueryState>
      <LoadMore query={query} />
    </Section>
  );
}
