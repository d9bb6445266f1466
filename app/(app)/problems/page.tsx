import type { ReactNode } from "react";
import { ProblemsPage } from "@/components/problems/problems-page";

export const metadata = { title: "Problems" };

export default function Page(): ReactNode {
  return <ProblemsPage />;
}
