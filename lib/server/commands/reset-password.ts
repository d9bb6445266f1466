import { resetByOperator } from "@/lib/auth/account/password-reset";
import { db } from "@/lib/infra/db/database";
import { withInstallation } from "@/lib/server/database/installation";
import { OperatorError } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

export async function run({ operands: [given = ""], options }: Invocation): Promise<void> {
  const email = given.trim().toLowerCase();
  const dropTwoStep = options["two-step-off"] === true;
  await withInstallation(async () => {
    const user = await db().user.findUnique({ where: { email } });
    if (!user) throw new OperatorError(`Check the address: there is no account for ${email}.`);
    console.log(`New password for ${email}: ${await resetByOperator(user, dropTwoStep)}`);
    console.log("Their browsers are signed out. They can change it under Settings, Your account.");
    if (user.totpEnabledAt)
      console.log(dropTwoStep ? "Two-step sign-in is off." : "Two-step sign-in stays on: --two-step-off turns it off.");
  });
}
