import type { ReactNode } from "react";

interface SettingRowProps {
  title: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A line of a flush card: what it is, how it stands, and what can be done. */
export function SettingRow({ title, actions, children }: SettingRowProps): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3 not-first:border-t">
      <div className="min-w-0 flex-1 basis-52 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-2 font-medium">{title}</p>
        <p className="text-muted">{children}</p>
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </div>
  );
}
