import { statusOf } from "@/components/ui/errors";
import { toastDone, toastError, toastUndo } from "@/components/ui/toast";
import type { StepReply } from "@/lib/shared/steps";
import { messageOf } from "@/lib/shared/text/strings";
import { type Action, closeToast, showProgress, showResult } from "./step-toasts";

/** A first step that takes longer than this shows progress before its total is known. */
const QUIET_MS = 700;

export interface Step extends StepReply {
  count: number;
}

export interface Job {
  /** Such as "Removing domains". */
  label: string;
  /** Makes the step that follows `cursor`. After a failure it is called again with the same one. */
  step: (cursor: string | undefined) => Promise<Step>;
  /** Says what the steps did, such as "Removed 3 domains". */
  describe: (count: number) => string;
  /** Brings the lists up to date, once no more steps follow. */
  refresh: () => Promise<unknown>;
  undo?: () => Promise<unknown>;
}

interface Run extends StepReply {
  id: string;
  job: Job;
  done: number;
  stopped: boolean;
  /** A step failed in a way that does not tell whether it was made. */
  uncertain: boolean;
}

let toastsShown = 0;
const newToastId = (): string => `steps-${++toastsShown}`;

function showRunning(run: Run): void {
  function stop(): void {
    run.stopped = true;
    showRunning(run);
  }
  const label = run.stopped ? "Stopping" : run.job.label;
  showProgress(run.id, { ...run, label }, [{ label: "Stop", onClick: stop }]);
}

/** Says how far it got, and waits for the person to retry or stop. */
function pause(run: Run, error: unknown): Promise<void> {
  return new Promise((resume) => {
    function stop(): void {
      run.stopped = true;
      resume();
    }
    showProgress(run.id, { ...run, label: run.job.label, failure: messageOf(error) }, [
      { label: "Retry", onClick: () => resume() },
      { label: "Stop", onClick: stop },
    ]);
  });
}

async function takeStep(run: Run): Promise<void> {
  const { count, total, nextCursor } = await run.job.step(run.nextCursor ?? undefined);
  run.done += count;
  run.total ??= total;
  run.nextCursor = nextCursor;
}

function showEnd(run: Run): void {
  const { id, job, done, nextCursor, uncertain } = run;
  const { describe, undo } = job;
  function offerUndoAgain(error: unknown): void {
    toastError(error, "Could not undo");
    showEnd({ ...run, id: newToastId() });
  }
  const remarks = [
    ...(nextCursor ? ["Stopped before the rest."] : []),
    ...(uncertain ? ["A request failed on the way, so the number may be too low."] : []),
  ];
  const actions: Action[] =
    undo && done > 0 ? [{ label: "Undo", onClick: () => void undo().catch(offerUndoAgain) }] : [];
  showResult(id, describe(done), remarks, actions);
}

async function takeOtherSteps(run: Run): Promise<void> {
  const warn = (event: BeforeUnloadEvent): void => event.preventDefault();
  addEventListener("beforeunload", warn);
  while (run.nextCursor && !run.stopped) {
    showRunning(run);
    try {
      await takeStep(run);
    } catch (error) {
      run.uncertain ||= (statusOf(error) ?? 500) >= 500;
      if (!run.stopped) await pause(run, error);
    }
  }
  removeEventListener("beforeunload", warn);
  showEnd(run);
  await run.job.refresh();
}

/**
 * Makes a change of any size in short requests, and tells the person how it went. It settles with the first step, so
 * that the caller can show a refusal in its own form. Any other steps then go on behind a progress bar.
 */
export async function runInSteps(job: Job): Promise<void> {
  const run: Run = { id: newToastId(), job, done: 0, stopped: false, uncertain: false };
  const slow = setTimeout(() => showRunning(run), QUIET_MS);
  try {
    await takeStep(run);
  } catch (error) {
    closeToast(run.id);
    throw error;
  } finally {
    clearTimeout(slow);
  }
  if (run.nextCursor) return void takeOtherSteps(run);
  closeToast(run.id);
  if (job.undo && run.done > 0) toastUndo(job.describe(run.done), job.undo);
  else toastDone(job.describe(run.done));
  await job.refresh();
}
