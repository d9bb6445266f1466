import type { ReactNode } from "react";
import { NewConnection } from "@/components/connections/new-connection";

export const metadata = { title: "New connection" };

export default function Page(): ReactNode {
  return <NewConnection />;
}
