import { foldAccents } from "./dates";
import { FIELDS, type ImportField } from "@/lib/shared/model/imports";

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
    /^((next)?renew(al|s)?(date|on|due)?|due(date)?)$/,
  ],
  tags: [
    /^(tags?|labels?|etiquettes?|etiquetas?|schlagworte|schlagworter)$/,
    /^(groups?|category|categories|keywords)$/,
  ],
  customer: [
    /^(customer|client)s?(name|label)?$|^(kunde|kundenname|klant|cliente|klient|клиент)$/,
    /^(company|organi[sz]ation|account|owner)(name)?$/,
  ],
};

export type Columns = Partial<Record<ImportField, number>>;

/** The columns that a row would name if it were the header. */
export function columnsNamedBy(cells: readonly string[]): Columns {
  const headings = cells.map((cell) => foldAccents(cell.slice(0, 100)).replace(/\(.*\)|\[.*\]|[^\p{L}\d]/gu, ""));
  const columns: Columns = {};
  for (const field of FIELDS) {
    const found = HEADINGS[field].map((pattern) => headings.findIndex((heading) => pattern.test(heading)));
    const column = found.find((index) => index >= 0);
    if (column !== undefined) columns[field] = column;
  }
  return columns;
}
