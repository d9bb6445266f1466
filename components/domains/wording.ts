export const FIELD_LABELS = {
  status: "Status",
  expiresOn: "Expires",
  renewBy: "Renew by",
  redemptionEndsOn: "Restore by",
  registeredOn: "Registered",
  registrar: "Registrar",
  autoRenew: "Auto-renew",
  transferLock: "Transfer lock",
  verification: "Verification",
  nameservers: "Name servers",
};

export function onOff(value: boolean): string {
  return value ? "On" : "Off";
}
