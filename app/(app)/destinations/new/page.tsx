import type { ReactNode } from "react";
import { NewDestination } from "@/components/destinations/new-destination";

export const metadata = { title: "New destination" };

export default function Page(): ReactNode {
  return <NewDestination />;
}
