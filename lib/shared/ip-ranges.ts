import ipaddr from "ipaddr.js";

export type Cidr = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** A range, or one address. Throws on anything else. */
export function parseCidr(text: string): Cidr {
  if (text.includes("/")) return ipaddr.parseCIDR(text);
  const address = ipaddr.process(text);
  return [address, address.kind() === "ipv4" ? 32 : 128];
}

export function inRanges(ip: string, ranges: readonly Cidr[]): boolean {
  if (ranges.length === 0 || !ipaddr.isValid(ip)) return false;
  const address = ipaddr.process(ip);
  return ranges.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits));
}

/** Anything but an ordinary public address counts as `private`, IPv4 addresses wrapped in IPv6 included. */
export function classify(ip: string): "public" | "loopback" | "link-local" | "private" {
  const address = ipaddr.process(ip);
  const range = address.range();
  if (range === "loopback") return "loopback";
  if (range === "linkLocal") return "link-local";
  const routable = address.kind() === "ipv4" || address.match(ipaddr.parseCIDR("2000::/3"));
  return range === "unicast" && routable ? "public" : "private";
}
