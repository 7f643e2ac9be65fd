// JavaScript text as a tree, so that a failing function can be made small.

/** A piece of text. Any piece of the same kind may stand in its place. */
export interface Code {
  kind: string;
  parts: Part[];
}
export type Part = string | number | Code | Part[];

/** A template tag that makes code of this kind. */
export const codeOf =
  (kind: string) =>
  (strings: TemplateStringsArray, ...parts: Part[]): Code => ({
    kind,
    parts: strings.flatMap((text, i) => (i < parts.length ? [text, parts[i]] : [text])),
  });

export const joined = (parts: Part[], separator: string): Part[] =>
  parts.flatMap((part, i) => (i ? [separator, part] : [part]));

export function textOf(part: Part): string {
  if (typeof part !== "object") return String(part);
  return (Array.isArray(part) ? part : part.parts).map(textOf).join("");
}

const SIMPLEST = { number: "1", boolean: "true", test: "true", handle: "0", action: "0", statement: ";" };

function piecesIn(part: Part): Code[] {
  if (typeof part !== "object") return [];
  return Array.isArray(part) ? part.flatMap(piecesIn) : [part, ...piecesIn(part.parts)];
}

/** Replaces pieces with simpler ones, or with pieces from inside them, for as long as the whole still fails. */
export function shrink(whole: Part, fails: () => boolean): void {
  for (let i = 0, pieces = piecesIn(whole); i < pieces.length; i++) {
    const piece = pieces[i];
    if (!(piece.kind in SIMPLEST)) continue;
    const { parts } = piece;
    const { length } = textOf(parts);
    const inner = piecesIn(parts).filter(({ kind }) => kind === piece.kind);
    const candidates = [[SIMPLEST[piece.kind]], ...inner.map((each) => each.parts)];
    const smaller = candidates.find((candidate) => {
      piece.parts = candidate;
      return textOf(candidate).length < length && fails();
    });
    piece.parts = smaller ?? parts;
    if (!smaller) continue;
    pieces = piecesIn(whole);
    i--;
  }
}
