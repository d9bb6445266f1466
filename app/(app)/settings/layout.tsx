import type { ReactNode } from "react";
import { SettingsNavigation } from "@/components/shell/settings-navigation";

export default function SettingsLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-1 flex-col xl:flex-row">
      <SettingsNavigation />
      <div className="flex min-w-0 flex-1 flex-col">{children}</div>
    </div>
  );
}
