/** Breaks whatever a chat service would turn into a mention, a tag or a link, and leaves it readable. */
export function neutralise(text: string): string {
  return text
    .replaceAll("<", "‹")
    .replaceAll(">", "›")
    .replace(/(?<![\p{L}\p{N}])@|@(?=everyone|here|channel)/giu, "@\u200B")
    .replace(/:\/\/|(?<=mailto|tel):/gi, (match) => `:\u200B${match.slice(1)}`)
    .replace(/(?<=\.\p{L}{2,24})\//gu, "\u200B/")
    .replaceAll("](", "] (");
}
