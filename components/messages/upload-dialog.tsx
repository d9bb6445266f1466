"use client";

import { useQuery } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { Field, FormError } from "@/components/ui/field";
import { FilePicker } from "@/components/ui/file-picker";
import { Select, Textarea } from "@/components/ui/input";
import { Segmented } from "@/components/ui/segmented";
import { MAX_UPLOAD_MB } from "@/lib/shared/model/uploads";
import { messageQueries } from "./queries";
import { UploadProgress } from "./upload-progress";
import { useUpload } from "./use-upload";

const WAYS = [
  { value: "files", label: "Files" },
  { value: "text", label: "Paste text" },
];

function UploadForm({ connectionId, onClose }: { connectionId?: string; onClose: () => void }): ReactNode {
  const connections = useQuery({ ...messageQueries.connections(), enabled: !connectionId });
  const [picked, setPicked] = useState("");
  const [way, setWay] = useState("files");
  const [files, setFiles] = useState<File[]>([]);
  const [text, setText] = useState("");
  const { run, progress, start, reset } = useUpload();
  const options = connections.data ?? [];
  const target = connectionId ?? (options.length === 1 ? options[0]?.value : picked);
  const bodies: Blob[] = way === "files" ? files : text.trim() ? [new Blob([text])] : [];
  const sending = run && run.sent < run.files;

  function again(): void {
    setFiles([]);
    if (run?.id) setText("");
    reset();
  }

  const footer = run ? (
    <>
      <Button key="again" disabled={sending} onClick={again}>
        {run.id || sending ? "Upload more" : "Try again"}
      </Button>
      <Button key="done" variant="primary" disabled={sending} onClick={onClose}>
        Done
      </Button>
    </>
  ) : (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={!target || bodies.length === 0}>
        Upload
      </Button>
    </>
  );

  return (
    <Dialog
      open
      onOpenChange={onClose}
      title="Upload events"
      description="They go onto the timelines as history. People get one summary, not a notification for each."
      footer={footer}
      onSubmit={() => target && !run && void start(target, bodies)}
    >
      {run && <UploadProgress run={run} progress={progress} onLeave={onClose} />}
      {!run && (
        <>
          <FormError error={connections.error} />
          {connections.data?.length === 0 && (
            <Callout title="Add a connection first">Events are uploaded to the account they came from.</Callout>
          )}
          {!connectionId && options.length > 0 && (
            <Field label="Connection" help="The account that the events came from.">
              <Select
                value={target}
                onChange={(event) => setPicked(event.target.value)}
                options={options.length > 1 ? [{ value: "", label: "Choose…" }, ...options] : options}
              />
            </Field>
          )}
          <Segmented label="What to upload" value={way} onValueChange={setWay} options={WAYS} className="self-start" />
          {way === "files" ? (
            <FilePicker
              multiple
              label="Files"
              prompt={
                files.length > 1
                  ? `${files.length} files chosen`
                  : (files[0]?.name ?? "Drop files here, or choose them")
              }
              hint={`.eml, .json, .jsonl or poll-reply .xml, up to ${MAX_UPLOAD_MB} MB each`}
              onChange={setFiles}
            />
          ) : (
            <Textarea
              aria-label="Text"
              placeholder="An event's JSON, a poll reply, or the text of an event email"
              spellCheck={false}
              className="min-h-36 font-mono sm:text-xs"
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
          )}
        </>
      )}
    </Dialog>
  );
}

/** A button, for admins, and the dialog that it opens. With no `connectionId` the dialog asks for one. */
export function UploadDialog({ connectionId }: { connectionId?: string }): ReactNode {
  const [open, setOpen] = useState(false);
  if (!useCan("admin")) return null;
  return (
    <>
      <Button icon={Upload} onClick={() => setOpen(true)}>
        Upload events
      </Button>
      {open && <UploadForm connectionId={connectionId} onClose={() => setOpen(false)} />}
    </>
  );
}
