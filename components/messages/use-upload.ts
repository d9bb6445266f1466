import { useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { api, type Reply } from "@/lib/api/client";
import { messageOf } from "@/lib/shared/text/strings";
import { MAX_UPLOAD_BYTES, MAX_UPLOAD_MB } from "@/lib/shared/model/uploads";
import { messageQueries } from "./queries";

export interface UploadRun {
  files: number;
  sent: number;
  id?: string;
  refused: { name: string; reason: string }[];
}

interface Uploading {
  run?: UploadRun;
  progress?: Reply<"GET /api/v1/uploads/{id}">;
  start: (connectionId: string, files: Blob[]) => Promise<void>;
  reset: () => void;
}

/** Sends files one after another into a single upload. One that is refused does not stop the others. */
export function useUpload(): Uploading {
  const queryClient = useQueryClient();
  const [run, setRun] = useState<UploadRun>();
  const { data: progress } = useQuery(messageQueries.upload(run?.id));

  async function start(connectionId: string, files: Blob[]): Promise<void> {
    let state: UploadRun = { files: files.length, sent: 0, refused: [] };
    setRun(state);
    for (const body of files) {
      const name = body instanceof File ? body.name : undefined;
      try {
        if (body.size > MAX_UPLOAD_BYTES) throw new Error(`It is larger than ${MAX_UPLOAD_MB} MB. Split it up.`);
        const query = { name, uploadId: state.id, more: state.sent + 1 < files.length };
        const upload = await api("POST /api/v1/connections/{id}/uploads", {
          params: { id: connectionId },
          query,
          body,
        });
        queryClient.setQueryData(messageQueries.upload(upload.id).queryKey, upload);
        state = { ...state, id: upload.id };
      } catch (error) {
        state = {
          ...state,
          refused: [...state.refused, { name: name ?? "The pasted text", reason: messageOf(error) }],
        };
      }
      state = { ...state, sent: state.sent + 1 };
      setRun(state);
    }
    await queryClient.invalidateQueries({ queryKey: ["messages"] });
  }

  return { run, progress, start, reset: () => setRun(undefined) };
}
