import { FileUp } from "lucide-react";
import type { ReactNode } from "react";

interface FilePickerProps {
  label: string;
  prompt: string;
  hint: string;
  multiple?: boolean;
  onChange: (files: File[]) => void;
}

export function FilePicker({ label, prompt, hint, multiple, onChange }: FilePickerProps): ReactNode {
  return (
    <div className="relative flex min-h-36 flex-col items-center justify-center gap-1 rounded-lg border border-dashed border-line-strong p-4 text-center outline-accent hover:bg-subtle has-focus-visible:outline-2">
      <FileUp aria-hidden className="mb-1 size-5 text-muted" />
      <p className="font-medium wrap-anywhere">{prompt}</p>
      <p className="text-xs text-muted">{hint}</p>
      {/* Laid over the box, the input takes drops and clicks by itself. */}
      <input
        type="file"
        multiple={multiple}
        aria-label={label}
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onChange={(event) => onChange([...(event.target.files ?? [])])}
      />
    </div>
  );
}
