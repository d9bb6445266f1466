import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";
import { Card } from "@/components/ui/page";

interface AuthCardProps {
  title: string;
  description?: ReactNode;
  /** Other ways to go, under the card. */
  below?: ReactNode;
  children?: ReactNode;
}

export function AuthCard({ title, description, below, children }: AuthCardProps): ReactNode {
  return (
    <div className="flex w-full max-w-100 flex-col gap-4">
      <Card className="flex flex-col gap-5 rounded-xl p-6 shadow-control">
        <div className="wrap-anywhere">
          <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
          {description && <p className="mt-1 text-muted">{description}</p>}
        </div>
        {children}
      </Card>
      {below && <div className="flex flex-wrap items-center justify-center gap-2 text-muted">{below}</div>}
    </div>
  );
}

export const TEXT_LINK = "rounded-sm py-0.5 font-medium text-accent-text hover:underline";

export function TextLink(props: ComponentProps<typeof Link>): ReactNode {
  return <Link className={TEXT_LINK} {...props} />;
}
