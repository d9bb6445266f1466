import type { ReactNode } from "react";
import { DeliveriesPage } from "@/components/deliveries/deliveries-page";

export const metadata = { title: "Deliveries" };

export default function Page(): ReactNode {
  return <DeliveriesPage />;
}
