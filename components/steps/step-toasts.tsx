import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { withOverlays } from "@/components/ui/overlays/loader";
import { Progress } from "@/components/ui/progress";

// A toast outlives the dialog, list or page from which the work was started.

export interface Action {
  label: string;
  onClick: () => void;
}

function showToast(id: string, content: ReactNode, actions: Action[]): void {
  const body = (
    <div className="flex flex-wrap items-center gap-2.5 py-0.5 font-normal">
      {content}
      <div className="ml-auto flex gap-2">
        {/* Keyed by place, so that the focus stays on the last button when Stop becomes Undo. */}
        {actions.map(({ label, onClick }, index) => (
          <Button key={actions.length - index} size="sm" onClick={onClick}>
            {label}
          </Button>
        ))}
      </div>
    </div>
  );
  withOverlays(({ toast }) => toast(body, { id, duration: Infinity, dismissible: false }));
}

export function closeToast(id: string): void {
  withOverlays(({ toast }) => toast.dismiss(id));
}

interface StepProgress {
  label: string;
  done: number;
  /** Unknown until the first step has replied. */
  total?: number;
  /** Why it is paused. */
  failure?: string;
}

export function showProgress(id: string, { label, done, total, failure }: StepProgress, actions: Action[]): void {
  const detail = total !== undefined && `${done.toLocaleString("en")} of ${total.toLocaleString("en")}`;
  showToast(
    id,
    <>
      {/* Toasts are read aloud as they change, which would be every second. */}
      <div aria-live="off" className="w-full">
        <Progress label={label} value={total === undefined ? undefined : done} max={total} detail={detail} />
      </div>
      {failure ? (
        <p role="alert">
          <span className="font-medium text-danger">Paused.</span> {failure}
        </p>
      ) : (
        <p className="text-muted">Keep Herald open in this tab.</p>
      )}
    </>,
    actions,
  );
}

/** It stays until it is closed, since the person may have looked away during a long run. */
export function showResult(id: string, title: string, remarks: string[], actions: Action[]): void {
  // Close is not last, where Stop was: a click that came a moment late would throw Undo away.
  const closing = [{ label: "Close", onClick: (): void => undefined }, ...actions].map(({ label, onClick }) => ({
    label,
    onClick(): void {
      closeToast(id);
      onClick();
    },
  }));
  showToast(
    id,
    <div>
      <p className="font-medium">{title}</p>
      {remarks.length > 0 && <p className="text-muted">{remarks.join(" ")}</p>}
    </div>,
    closing,
  );
}
