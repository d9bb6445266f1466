import type { ReactNode } from "react";
import { Logo } from "@/components/ui/logo";

export default function AuthLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center gap-6 bg-canvas px-4 pt-8 pb-10 sm:pt-[min(14dvh,8rem)]">
      <p className="flex items-center gap-2.5 text-lg font-semibold tracking-tight">
        <Logo className="size-8" />
        Herald
      </p>
      {children}
    </main>
  );
}
