"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { CalendarPlus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { SecretReveal } from "@/components/ui/copy";
import { DescriptionList } from "@/components/ui/description-list";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Card } from "@/components/ui/page";
import { RelativeTime } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { calendarQueries } from "./queries";

type Feed = Reply<"GET /api/v1/calendar">;

export function FeedCard({ feed }: Feed): ReactNode {
  const queryClient = useQueryClient();
  const canEdit = useCan("admin");
  const [dialog, setDialog] = useState<"replace" | "revoke">();
  const [issued, setIssued] = useState<Reply<"POST /api/v1/calendar">>();
  const show = (reply: Feed): void => void queryClient.setQueryData(calendarQueries.feed().queryKey, reply);
  async function issue(): Promise<void> {
    const reply = await api("POST /api/v1/calendar");
    setIssued(reply);
    show({ feed: reply.feed });
  }
  const create = useMutation({ mutationFn: issue, onError: (cause) => toastError(cause, "Could not create the feed") });

  const shownUrl = issued?.feed.createdAt === feed?.createdAt ? issued?.url : undefined;
  const actions = (
    <>
      <Button variant="ghost" onClick={() => setDialog("revoke")}>
        Revoke
      </Button>
      <Button onClick={() => setDialog("replace")}>Replace URL</Button>
    </>
  );
  return (
    <>
      {feed ? (
        <Card footer={canEdit && actions}>
          <div className="flex flex-col gap-3">
            {shownUrl && (
              <SecretReveal value={shownUrl} label="feed URL">
                Subscribe to it in Google Calendar, Outlook or Apple Calendar. Anyone who has it can read your domains’
                deadlines.
              </SecretReveal>
            )}
            <DescriptionList
              items={[
                !shownUrl && { label: "URL", value: "Shown only once. If it is lost, replace it." },
                { label: "Created", value: <RelativeTime value={feed.createdAt} /> },
                { label: "Created by", value: feed.createdBy },
                { label: "Last read", value: <RelativeTime value={feed.lastReadAt} fallback="Not yet" /> },
              ]}
            />
          </div>
        </Card>
      ) : (
        <Card className="flex flex-wrap items-center justify-between gap-3">
          <p className="flex-1 basis-56 text-muted">
            There is no feed.{" "}
            {canEdit ? "Create one to get a private URL for your calendar." : "An admin can create one."}
          </p>
          {canEdit && (
            <Button variant="primary" icon={CalendarPlus} loading={create.isPending} onClick={() => create.mutate()}>
              Create feed
            </Button>
          )}
        </Card>
      )}
      <ConfirmDialog
        open={dialog === "replace"}
        onOpenChange={() => setDialog(undefined)}
        title="Replace the feed’s URL?"
        description="The current URL stops working at once. Every calendar that uses it will need the new one."
        confirmLabel="Replace URL"
        onConfirm={issue}
      />
      <ConfirmDialog
        open={dialog === "revoke"}
        onOpenChange={() => setDialog(undefined)}
        title="Revoke the feed?"
        description="Its URL stops working at once. Calendars may keep the entries that they have already read."
        confirmLabel="Revoke"
        danger
        onConfirm={() => api("DELETE /api/v1/calendar").then(show)}
      />
    </>
  );
}
