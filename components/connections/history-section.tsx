"use client";

import { useQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { messageQueries } from "@/components/messages/queries";
import { UploadDialog } from "@/components/messages/upload-dialog";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/page";
import { Progress } from "@/components/ui/progress";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { useConnectionMutation, type Connection, type ProviderDescription } from "./queries";

function ImportProgress({ id, running }: NonNullable<Connection["historyImport"]>): ReactNode {
  const { data } = useQuery(messageQueries.upload(id));
  if (!data) return null;
  const found = plural(data.new, "new event");
  if (running || data.pending > 0) return <Progress label="Importing history" detail={`${found} so far`} />;
  return (
    <p role="status">
      The last import found {found}
      {data.unreadable > 0 && ` and ${data.unreadable.toLocaleString("en")} that could not be read`}.
    </p>
  );
}

export function HistorySection({
  connection,
  provider,
}: {
  connection: Connection;
  provider: ProviderDescription;
}): ReactNode {
  const { id, historyImport, paused } = connection;
  const importable = provider.capabilities.includes("history");
  const start = useConnectionMutation(
    () => api("POST /api/v1/connections/{id}/import", { params: { id } }),
    (error) => toastError(error, "Could not start the import"),
  );
  return (
    <Section title="Earlier events">
      <Card className="flex flex-col gap-3">
        <div className="flex flex-wrap items-center gap-2">
          <p className="min-w-0 flex-1 basis-72 text-muted">
            {importable
              ? `Import what was already acknowledged at ${provider.name}, or upload files.`
              : "Upload saved events."}{" "}
            They are added to the domains’ timelines, with one summary in place of a notification each.
          </p>
          {importable && (
            <Button
              icon={History}
              loading={start.isPending}
              disabled={paused || historyImport?.running}
              onClick={() => start.mutate()}
            >
              Import history
            </Button>
          )}
          <UploadDialog connectionId={id} />
        </div>
        {historyImport && <ImportProgress {...historyImport} />}
      </Card>
    </Section>
  );
}
