/**
 * Refuses options that bear on security or on the peer, where nothing would read them. Most are what
 * Node or Deno call them. Any other extra key is harmless, and passes.
 */

/** The keys in lower case, and what to tell whoever gave one. */
type Group = readonly [keys: string, advice: string];

const SECURITY: readonly Group[] = [
  [
    "tls ssl secure sslmode starttls",
    'TLS is the "tls" option in the last argument of connect or serve, or a policy of compose',
  ],
  [
    "ca cert key requestcert verify servername alpnprotocols",
    "the TLS options of a client are ca, cert, key, serverName, alpnProtocols and verify, " +
    "and those of a server cert, key, requestCert, ca and alpnProtocols",
  ],
  ["rejectunauthorized", 'a client has "verify", and "requestCert" always rejects'],
  [
    "cacerts cafile capath certfile certchain keyfile privatekey pfx passphrase",
    'give "ca", "cert" and "key" among the TLS options, as unencrypted PEM',
  ],
  [
    "crl checkserveridentity snicallback alpncallback pskcallback minversion maxversion ciphers " +
    "ciphersuites sigalgs ecdhcurve dhparam mindhsize secureprotocol secureoptions securecontext " +
    "unsafelydisablehostnameverification blocklist readableall writableall ipv6only",
    "there is no such option",
  ],
];

const PEER: readonly Group[] = [
  [
    "host hostname address port path",
    "an address is { hostname, port } or { path }, and stands alone",
  ],
  ["family transport", "compose takes the family and the protocol"],
  ["localaddress localport", "bind a composed socket before it connects"],
  ["lookup proxy socket fd", "there is no such option"],
];

function adviceOf(groups: readonly Group[]): Map<string, string> {
  return new Map(groups.flatMap(([keys, advice]) => keys.split(" ").map((key) => [key, advice])));
}

const ADVICE = {
  security: /* @__PURE__ */ adviceOf(SECURITY),
  all: /* @__PURE__ */ (() => adviceOf([...SECURITY, ...PEER]))(),
};

/** Throws for a key of `given` that matters, unless `honoured` says that it takes effect. */
export function refuseStray(
  action: string,
  given: unknown,
  matters: keyof typeof ADVICE,
  honoured: (key: string, value: unknown) => boolean,
): void {
  if (typeof given !== "object" || given === null) return;
  for (const key in given) {
    const advice = ADVICE[matters].get(key.toLowerCase());
    const value: unknown = advice && given[key as never];
    if (!advice || !asksForSomething(key, value) || honoured(key, value)) continue;
    throw new TypeError(`Cannot ${action}: "${key}" would have no effect here; ${advice}`);
  }
}

function asksForSomething(key: string, value: unknown): boolean {
  if (key === "verify" || key === "rejectUnauthorized") return value !== undefined;
  // Many things have a key that is no secret.
  if (key === "key" && typeof value !== "object") return String(value).includes("-----BEGIN");
  return Boolean(value);
}
