import type { ReactNode } from "react";
import { ProblemPage } from "@/components/problems/problem-page";

export const metadata = { title: "Problem" };

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  return <ProblemPage key={id} id={id} />;
}
