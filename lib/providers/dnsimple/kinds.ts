import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Category, Outcome, Severity } from "@/lib/shared/model/events";

export interface Traits {
  category?: Category;
  outcome?: Outcome;
  severity?: Severity;
  /** What the name itself states. The objects in the payload can lag behind it. */
  facts?: DomainFacts;
  important?: true;
  unconfirmed?: true;
}

/** `sentence` has `{}` where the domain goes. */
type Row = [type: string, label: string, sentence: string, traits?: Traits];

export interface Kind extends Traits {
  type: string;
  group: string;
  label: string;
  sentence: string;
  category: Category;
}

const unconfirmed = true;
const important = true;
const alert: Traits = { severity: "warning", important };

function group(name: string, category: Category, rows: Row[], shared?: Traits): Kind[] {
  return rows.map(([type, label, sentence, traits]) => ({
    type,
    group: name,
    label,
    sentence,
    category,
    ...shared,
    ...traits,
  }));
}

/** The event names that report one finished change. Operations that have stages, such as a renewal, are in catalogue.ts. */
// prettier-ignore
export const KINDS: readonly Kind[] = [
  ...group("Domains", "settings", [
    ["domain.create", "Domain added", "{} was added to the account"],
    ["domain.delete", "Domain deleted", "{} was removed from the account", { category: "account", important }],
    ["domain.state_change", "State changed", "The state of {} changed", { outcome: "info", important }],
    ["domain.delegation_change", "Name servers changed", "Name servers of {} changed",
      { category: "nameservers", ...alert }],
    ["domain.auto_renewal_enable", "Auto-renew turned on", "Auto-renew turned on for {}",
      { facts: { autoRenew: true }, important }],
    ["domain.auto_renewal_disable", "Auto-renew turned off", "Auto-renew turned off for {}",
      { facts: { autoRenew: false }, ...alert }],
    ["domain.transfer_lock_enable", "Transfer lock enabled", "Transfer lock added to {}",
      { facts: { transferLock: true }, important }],
    ["domain.transfer_lock_disable", "Transfer lock disabled", "Transfer lock removed from {}",
      { facts: { transferLock: false }, ...alert }],
    ["domain.resolution_enable", "Resolution enabled", "DNSimple began answering DNS queries for {}",
      { category: "dns" }],
    ["domain.resolution_disable", "Resolution disabled", "DNSimple stopped answering DNS queries for {}",
      { category: "dns", severity: "critical", important }],
  ]),
  ...group("Pushes between accounts", "account", [
    ["push.initiate", "Push started", "A move of {} to another DNSimple account was started",
      { outcome: "pending", ...alert }],
    ["push.accept", "Push accepted", "A move of {} between DNSimple accounts was accepted", alert],
    ["push.reject", "Push rejected", "A move of {} between DNSimple accounts was rejected", { outcome: "cancelled" }],
  ], { unconfirmed }),
  ...group("WHOIS privacy", "settings", [
    ["whois_privacy.enable", "Privacy enabled", "WHOIS privacy was turned on for {}"],
    ["whois_privacy.disable", "Privacy disabled", "WHOIS privacy was turned off for {}"],
    ["whois_privacy.purchase", "Privacy purchased", "WHOIS privacy was bought for {}"],
    ["whois_privacy.renew", "Privacy renewed", "WHOIS privacy was renewed for {}"],
  ]),
  ...group("Name servers", "nameservers", [
    ["vanity.enable", "Vanity name servers enabled", "Vanity name servers were turned on for {}"],
    ["vanity.disable", "Vanity name servers disabled", "Vanity name servers were turned off for {}"],
    ["name_server.register", "Name server registered", "A name server was registered"],
    ["name_server.deregister", "Name server deregistered", "A name server was deregistered"],
  ], { unconfirmed }),
  ...group("Zones and records", "dns", [
    ["zone.create", "Zone created", "A DNS zone was created for {}"],
    ["zone.delete", "Zone deleted", "The DNS zone of {} was deleted", alert],
    ["zone_record.create", "Record created", "A DNS record was added to {}"],
    ["zone_record.update", "Record updated", "A DNS record of {} was changed"],
    ["zone_record.delete", "Record deleted", "A DNS record was removed from {}"],
    ["secondary_dns.create", "Secondary DNS enabled", "Secondary DNS was set up for {}", { unconfirmed }],
    ["secondary_dns.update", "Secondary DNS updated", "Secondary DNS was changed for {}", { unconfirmed }],
    ["secondary_dns.delete", "Secondary DNS disabled", "Secondary DNS was removed from {}", { unconfirmed }],
  ]),
  ...group("DNSSEC", "dns", [
    ["dnssec.create", "DNSSEC enabled", "DNSSEC was turned on for {}"],
    ["dnssec.delete", "DNSSEC disabled", "DNSSEC was turned off for {}", alert],
    ["dnssec.rotation_start", "Key rotation started", "A DNSSEC key rotation began for {}",
      { outcome: "pending", important }],
    ["dnssec.rotation_complete", "Key rotation completed", "A DNSSEC key rotation finished for {}"],
  ]),
  ...group("Email forwards", "mailbox", [
    ["email_forward.create", "Forward created", "An email forward was added to {}"],
    ["email_forward.update", "Forward updated", "An email forward of {} was changed"],
    ["email_forward.delete", "Forward deleted", "An email forward was removed from {}"],
    ["email_forward.activate", "Forward activated", "An email forward of {} was turned on"],
    ["email_forward.deactivate", "Forward deactivated", "An email forward of {} was turned off"],
  ]),
  ...group("Certificates", "certificate", [
    ["certificate.issue", "Certificate issued", "A certificate was issued for {}"],
    ["certificate.reissue", "Certificate reissued", "A certificate was reissued for {}", { unconfirmed }],
    ["certificate.remove_private_key", "Private key removed", "A certificate's private key was removed for {}"],
    ["certificate.auto_renewal_enable", "Certificate auto-renew enabled",
      "Certificate auto-renew was turned on for {}", { unconfirmed }],
    ["certificate.auto_renewal_disable", "Certificate auto-renew disabled",
      "Certificate auto-renew was turned off for {}", { unconfirmed }],
    ["certificate.auto_renewal_failed", "Certificate auto-renew failed", "A certificate for {} could not be renewed",
      { outcome: "failed", ...alert, unconfirmed }],
  ]),
  ...group("Contacts", "account", [
    ["contact.create", "Contact created", "A contact was added to the account"],
    ["contact.update", "Contact updated", "A contact of the account was changed"],
    ["contact.delete", "Contact deleted", "A contact was removed from the account"],
  ]),
  ...group("Templates", "dns", [
    ["template.create", "Template created", "A DNS template was created"],
    ["template.update", "Template updated", "A DNS template was changed"],
    ["template.delete", "Template deleted", "A DNS template was deleted"],
    ["template_record.create", "Template record created", "A record was added to a DNS template"],
    ["template_record.delete", "Template record deleted", "A record was removed from a DNS template"],
  ], { unconfirmed }),
  ...group("Account", "account", [
    ["account.update", "Account updated", "The account's details were changed"],
    ["account.billing_settings_update", "Billing settings updated", "The account's billing settings were changed"],
    ["account.payment_details_update", "Payment details updated", "The account's payment details were changed",
      { unconfirmed }],
    ["platform_status.create", "Platform status", "DNSimple posted a status notice", { outcome: "info", unconfirmed }],
  ]),
  ...group("Members", "account", [
    ["account.user_invite", "User invited", "Someone was invited to the account"],
    ["account.user_invitation_accept", "User joined", "An invited user joined the account"],
    ["account.user_invitation_revoke", "User's invitation revoked", "A user's invitation to the account was revoked"],
    ["account.user_remove", "User removed", "A user was removed from the account"],
    ["account.remove_user", "Member removed", "A member was removed from the account", { unconfirmed }],
    ["account.sso_user_add", "User added by SSO", "A user joined the account through single sign-on"],
    ["account_invitation.create", "Invitation created", "An invitation to the account was created", { unconfirmed }],
    ["account_invitation.accept", "Invitation accepted", "An invitation to the account was accepted", { unconfirmed }],
    ["account_invitation.remove", "Invitation removed", "An invitation to the account was removed", { unconfirmed }],
    ["account_invitation.resend", "Invitation resent", "An invitation to the account was sent again", { unconfirmed }],
  ]),
  ...group("Subscription", "account", [
    ["subscription.renew", "Plan renewed", "The DNSimple plan was renewed"],
    ["subscription.renew:failed", "Plan renewal failed", "The DNSimple plan could not be renewed",
      { outcome: "failed", ...alert }],
    ["subscription.subscribe", "Plan started", "A DNSimple plan was started", { unconfirmed }],
    ["subscription.unsubscribe", "Plan ended", "The DNSimple plan was ended", { ...alert, unconfirmed }],
    ["subscription.migrate", "Plan changed", "The account moved to another DNSimple plan", { unconfirmed }],
  ]),
  ...group("OAuth applications", "account", [
    ["oauth_application.create", "Application created", "An OAuth application was created"],
    ["oauth_application.delete", "Application deleted", "An OAuth application was deleted"],
    ["oauth_application.reset_client_secret", "Client secret reset", "An OAuth application's client secret was reset"],
    ["oauth_application.revoke_access_tokens", "Access tokens revoked", "An OAuth application's tokens were revoked"],
  ], { unconfirmed }),
  ...group("Webhooks", "account", [
    ["webhook.create", "Webhook created", "A webhook was added to the account"],
    ["webhook.delete", "Webhook deleted", "A webhook was removed from the account"],
  ]),
];
