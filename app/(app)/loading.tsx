import type { ReactNode } from "react";
import { Page } from "@/components/ui/page";
import { Skeleton, SkeletonRows } from "@/components/ui/skeleton";

export default function Loading(): ReactNode {
  return (
    <Page>
      <Skeleton className="my-1.5 h-5 w-36" />
      <SkeletonRows />
    </Page>
  );
}
