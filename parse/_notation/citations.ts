/** Which imports a piece of prose may mean. */

/** An import, and the key that the user gave it. */
export type Labelled<T> = readonly [label: string | undefined, grammar: T];

/**
 * The imports whose keys the prose cites, or else those that it does not rule out: prose that cites
 * an RFC never means the import that is keyed as another.
 */
export function citedBy<T>(prose: string, imports: readonly Labelled<T>[]): Labelled<T>[] {
  const words = new Set(squeeze(prose).match(/[\w.-]*\w/g));
  const numbers = rfcNumbers(prose);
  const numberOf = (label = ""): number | undefined =>
    rfcNumbers(label.replace(/^\d{3,}$/, "rfc$&")).at(-1);
  const cited = imports.filter(([label]) =>
    label !== undefined && (words.has(squeeze(label)) || numbers.includes(numberOf(label)!))
  );
  if (cited.length > 0) return cited;
  return imports.filter(([label]) => numbers.length === 0 || numberOf(label) === undefined);
}

/** Whether prose cites another document, and not only a section of its own. */
export function citesDocument(prose: string): boolean {
  return /\[|RFC ?\d|^https?:/i.test(prose);
}

function squeeze(text: string): string {
  return text.toLowerCase().replace(/rfc[ _-]/g, "rfc");
}

function rfcNumbers(text: string): number[] {
  return Array.from(squeeze(text).matchAll(/rfc(\d+)/g), ([, digits]) => Number(digits));
}
