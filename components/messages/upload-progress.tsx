import Link from "next/link";
import type { ReactNode } from "react";
import { Callout } from "@/components/ui/callout";
import { Progress } from "@/components/ui/progress";
import type { Reply } from "@/lib/api/client";
import type { UploadRun } from "./use-upload";

interface UploadProgressProps {
  run: UploadRun;
  progress?: Reply<"GET /api/v1/uploads/{id}">;
  onLeave: () => void;
}

const REFUSALS_SHOWN = 5;

export function UploadProgress({ run: { files, sent, refused }, progress, onLeave }: UploadProgressProps): ReactNode {
  const read = progress ? progress.total - progress.pending : 0;
  return (
    <div role="status" className="flex flex-col gap-4">
      {sent < files && (
        <Progress
          label="Uploading"
          value={files > 1 ? sent : undefined}
          max={files}
          detail={files > 1 && `${sent} of ${files} files`}
        />
      )}
      {sent === files && progress && (
        <Progress
          label={progress.pending > 0 ? "Reading. This continues if you close the dialog." : "Finished"}
          value={read}
          max={progress.total}
          detail={`${read.toLocaleString("en")} of ${progress.total.toLocaleString("en")}`}
        />
      )}
      {progress && (
        <dl className="grid grid-cols-3 divide-x rounded-lg border">
          {Object.entries({ New: progress.new, Repeated: progress.repeated, Unreadable: progress.unreadable }).map(
            ([label, count]) => (
              <div key={label} className="px-3 py-2.5">
                <dt className="text-xs text-muted">{label}</dt>
                <dd className="text-xl font-semibold tabular-nums">{count.toLocaleString("en")}</dd>
              </div>
            ),
          )}
        </dl>
      )}
      {progress && progress.unreadable > 0 && (
        <Link href={`/messages?uploadId=${progress.id}&status=unreadable`} className="w-fit link" onClick={onLeave}>
          See what could not be read, and why
        </Link>
      )}
      {refused.slice(0, REFUSALS_SHOWN).map(({ name, reason }, index) => (
        <Callout key={index} tone="danger" title={`${name} was not uploaded`}>
          {reason}
        </Callout>
      ))}
      {refused.length > REFUSALS_SHOWN && (
        <p className="wrap-anywhere text-muted">
          Also not uploaded:{" "}
          {refused
            .slice(REFUSALS_SHOWN)
            .map(({ name }) => name)
            .join(", ")}
        </p>
      )}
    </div>
  );
}
