// next-auth hands a page nothing but a string, so the sign-in page and the server share these.
export const CODE_NEEDED = "Enter the code from your authenticator app.";

export const SSO_REFUSALS = {
  unverified:
    "Your identity provider did not confirm your email address. If you cannot verify it there, ask the person who runs Herald. Herald’s log says what they can do.",
  no_email:
    "Your identity provider did not send your email address. Ask the person who runs Herald to check its set-up.",
  other_identity:
    "The Herald account with your email address is linked to a different single sign-on account. Ask the person who runs Herald to relink it.",
  uninvited: "That address is not a member of a workspace here. Ask an admin for an invitation.",
  failed: "Single sign-on did not finish. Try again; if it keeps failing, Herald’s log has the cause.",
};
export type SsoRefusal = keyof typeof SSO_REFUSALS;
