// next-auth hands a page nothing but a string, so the sign-in page and the server share these.
export const CODE_NEEDED = "Enter the code from your authenticator app.";

export const SSO_REFUSALS = {
  unverified: "Your identity provider did not confirm your email address. Verify it there, then try again.",
  uninvited: "That address is not a member of a workspace here. Ask an admin for an invitation.",
  failed: "Single sign-on did not finish. Try again; if it keeps failing, Herald’s log has the cause.",
};
export type SsoRefusal = keyof typeof SSO_REFUSALS;
