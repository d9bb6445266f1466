import { z } from "zod";
import type { Field } from "@/lib/shared/forms/fields";
import { httpUrl, optional } from "@/lib/shared/forms/values";

/** The settings by which a connection chooses the provider's live system, its test system, or another address. */
export const environmentShape = {
  environment: z.enum(["live", "sandbox"]).default("live"),
  baseUrl: optional(httpUrl),
};

export function environmentFields(testLabel: string): Field[] {
  return [
    {
      name: "environment",
      label: "Environment",
      type: "select",
      address: true,
      defaultValue: "live",
      options: [
        { value: "live", label: "Live" },
        { value: "sandbox", label: testLabel },
      ],
    },
    {
      name: "baseUrl",
      label: "API address",
      type: "url",
      address: true,
      advanced: true,
      help: "Leave this empty unless the provider gave you another API address. If set, the environment is ignored.",
    },
  ];
}

/** The address to call, without a final slash. */
export function baseUrlOf(
  config: { environment: "live" | "sandbox"; baseUrl?: string },
  defaults: Record<"live" | "sandbox", string>,
): string {
  return (config.baseUrl ?? defaults[config.environment]).replace(/\/+$/, "");
}
