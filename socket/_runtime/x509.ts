/** What Deno leaves us to read from certificates ourselves. */

/** The parts of `X509Certificate` that are used, so that declarations need no types of Node's. */
export interface Certificate {
  readonly ca: boolean;
  readonly raw: Uint8Array;
  readonly fingerprint256: string;
  readonly validFrom: string;
  readonly validTo: string;
  toLegacyObject(): object;
}

/** Each certificate in some texts. */
export function pemsIn(texts: string[]): string[] {
  return texts.join("\n").match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [];
}

export function parse(certificate: string | Uint8Array): Certificate {
  return new (process.getBuiltinModule("node:crypto").X509Certificate)(certificate);
}

export function isCurrent({ validFrom, validTo }: Certificate): boolean {
  return Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);
}

/** Deno lets whatever it is given to trust sign for others. This says whether one should. */
export function maySign(certificate: Certificate): boolean {
  return (certificate.ca || isVersion1(certificate.raw)) && isCurrent(certificate);
}

/** Version 1 has no field for the version, nor a mark for an authority. */
export function isVersion1(der: Uint8Array): boolean {
  const inside = (at: number): number => at + 2 + (der[at + 1] > 0x80 ? der[at + 1] - 0x80 : 0);
  return der[inside(inside(0))] !== 0xa0;
}
