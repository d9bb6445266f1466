import { foldAccents } from "./dates";
import { FIELDS, type ImportField } from "@/lib/shared/model/imports";

const RENEWAL = /^(next)?renew(al|s)?(date|on|due|by|before|deadline)?$/;
const BILLING = /^(nextdue(date)?|recurring(amount)?|billing(cycle|period)|payment(method)?|(next)?invoice(date|id)?)$/;

/** Each field's headings, without spaces or accents, the most specific first: beside "Domain", "Name" is a person. */
const HEADINGS: Record<ImportField, RegExp[]> = {
  name: [
    /^(domain(name)?s?|fqdn|domein(naam)?|(nomde)?domaine|(nombrede)?dominio|domane|domena|домен)$/,
    /^(url|website|site|webaddress|host(name)?)$/,
    /^(name|naam|nom|nombre|nome)$/,
  ],
  expiry: [
    /^(domain|registry)?(dateof)?(expir(y|es?|ation|ing)|exp)(date|on|at|time)?(utc)?$/,
    /^(ablauf(datum)?|gultigbis|verval(datum)?|verloopdatum|dated?expiration|echeance|(fechade)?(vencimiento|caducidad|expiracion)|scadenza|validade)$/,
    /^((valid|paid|registered)(until|till|to|through|thru)|enddate|ends)$/,
    /^date(expires?|expiry|expiration)$/,
    /^((next)?renew(al|s)?(date|on|due)?|due(date)?)$/,
    RENEWAL,
    /^(next)?due(date)?$/,
  ],
  tags: [
    /^(tags?|labels?|etiquettes?|etiquetas?|schlagworte|schlagworter)$/,
    /^(groups?|category|categories|keywords)$/,
  ],
  customer: [
    /^(customer|client)s?(name|label)?$|^(kunde|kundenname|klant|cliente|klient|клиент)$/,
    /^(company|organi[sz]ation|account|owner)(name)?$/,
  ],
  renewBy: [RENEWAL],
  autoRenew: [
    /^(auto(matic)?renew(al|s)?(enabled|status|on)?|renewal(mode|type)|autoverlangerung|automatischverlengen)$/,
  ],
  status: [/^(domain|registration)(status|state)$/, /^(status|statut|estado|stato)$/],
  registrar: [/^(current)?registrar(name)?$|^registrador$/],
};

export type Columns = Partial<Record<ImportField, number>>;

function plain(cell: string): string {
  return foldAccents(cell.slice(0, 100)).replace(/\(.*\)|\[.*\]|[^\p{L}\d]/gu, "");
}

/** Whether a header is that of a billing system's export. */
export function isBillingHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => BILLING.test(plain(cell)));
}

/** The columns that a row would name if it were the header. */
export function columnsNamedBy(cells: readonly string[]): Columns {
  const headings = cells.map(plain);
  const columns: Columns = {};
  for (const field of FIELDS) {
    const found = HEADINGS[field].map((pattern) => headings.findIndex((heading) => pattern.test(heading)));
    // A renewal date stands in for the expiry where that has no column, and is then not read twice.
    const column = found.find((index) => index >= 0 && !Object.values(columns).includes(index));
    if (column !== undefined) columns[field] = column;
  }
  return columns;
}
