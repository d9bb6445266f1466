"use client";

import type { ReactNode } from "react";
import { PageError } from "@/components/shell/page-error";

export default function RootError(): ReactNode {
  return (
    <main className="grid min-h-dvh">
      <PageError />
    </main>
  );
}
