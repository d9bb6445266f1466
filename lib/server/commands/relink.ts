import { unlinkEveryone, unlinkIdentity } from "@/lib/auth/sign-in/sso-links";
import { db } from "@/lib/infra/db/database";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { withInstallation } from "@/lib/server/database/installation";
import { plural } from "@/lib/shared/text/strings";
import type { Invocation } from ".";

async function relinkOne(email: string): Promise<void> {
  const user = await db().user.findUnique({ where: { email } });
  if (!user) throw new OperatorError(`Check the address: there is no account for ${email}.`);
  if (!user.ssoSubject) return console.log(`${email} is not linked yet. Their next single sign-on links the account.`);
  await unlinkIdentity(user.id);
  console.log(`Unlinked ${email} and signed their browsers out.`);
  console.log("The next single sign-on with that address gets the account, with all its workspaces.");
  if (user.totpEnabledAt) console.log("It will need the account's two-step code.");
  else if (user.passwordHash) console.log("It will also remove the account's password.");
}

async function relinkAll(): Promise<void> {
  const accounts = plural(await unlinkEveryone(), "account");
  console.log(`Unlinked ${accounts}. Each is linked again, by its address, at its next single sign-on.`);
}

export async function run({ operands: [given = ""], options }: Invocation): Promise<void> {
  const email = given.trim().toLowerCase();
  if (Boolean(email) === (options.all === true))
    throw new OperatorError("Give either an EMAIL or --all: see `herald user relink --help`.");
  await withInstallation(() => (email ? relinkOne(email) : relinkAll()));
}
