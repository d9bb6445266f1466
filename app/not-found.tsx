import { Compass } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export const metadata: Metadata = { title: "Page not found" };

/** Every page loads what this one needs, so it does without `Link`, whose code would come twice. */
export default function NotFound(): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center">
      <h1 className="sr-only">Page not found</h1>
      <EmptyState
        icon={Compass}
        title="There is no page at this address"
        action={
          <Button asChild variant="primary">
            <a href="/">Go to the overview</a>
          </Button>
        }
      >
        The link may be mistyped, or out of date.
      </EmptyState>
    </main>
  );
}
