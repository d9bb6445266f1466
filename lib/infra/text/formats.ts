const SIGNATURES = {
  zip: /^PK[^ -~]/,
  /** The container of .xls, .doc and .msg files. */
  ole: /^\xD0\xCF[^ -~]\xE0/,
  gzip: /^[^ -~]\x8B/,
  document: /^(%PDF|\{\\rtf)/,
  picture: /^(\x89PNG|\xFF\xD8\xFF)/,
};

export type OtherFormat = keyof typeof SIGNATURES;

/** What a file's first bytes show it to be, where that is not plain text. */
export function otherFormatOf(bytes: Buffer): OtherFormat | undefined {
  const start = bytes.toString("latin1", 0, 8);
  return (Object.keys(SIGNATURES) as OtherFormat[]).find((format) => SIGNATURES[format].test(start));
}
