import { ROLES, serve } from "../serve";
import { OperatorError } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

export async function run({ options }: Invocation): Promise<void> {
  const role = ROLES.find((name) => name === (options.role ?? "all"));
  if (!role) throw new OperatorError("Set --role to web or worker, or leave it out to run both.");
  await serve({ role, dev: options.dev === true });
}
