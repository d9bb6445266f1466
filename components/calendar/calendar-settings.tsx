"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { Page, PageHeader, Section } from "@/components/ui/page";
import { QueryState } from "@/components/ui/states";
import { FeedCard } from "./feed-card";
import { calendarQueries } from "./queries";
import { ReminderOffsets } from "./reminder-offsets";

export function CalendarSettings(): ReactNode {
  const reminders = useQuery(calendarQueries.reminders());
  const feed = useQuery(calendarQueries.feed());
  return (
    <Page width="narrow">
      <PageHeader
        title="Reminders and calendar"
        description="A domain’s deadline is its expiry, or the provider’s renewal date where that comes first."
      />
      <Section
        title="Expiry reminders"
        description={
          <>
            Each reminder is sent once for each domain and deadline. Choose who gets them under{" "}
            <Link href="/notifications" className="link underline">
              Notifications
            </Link>
            .
          </>
        }
      >
        <QueryState query={reminders}>{({ days }) => <ReminderOffsets days={days} />}</QueryState>
      </Section>
      <Section
        title="Calendar feed"
        description="Expiries, renewal dates and the deadlines of open problems, in your own calendar."
      >
        <QueryState query={feed}>{(data) => <FeedCard {...data} />}</QueryState>
      </Section>
    </Page>
  );
}
