/** The versions that Prisma supports. Herald's other dependencies ask for no more. */
export const SUPPORTED = "^20.19 || ^22.12 || >=24";

export function isSupported(version) {
  const [major, minor] = version.split(".").map(Number);
  return major >= 24 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}
