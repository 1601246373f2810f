/**
 * Refuses options that bear on security or on the peer, where nothing would read them: ours in the
 * wrong place or misspelt, and those of other libraries. Any other extra key is harmless, and passes.
 */

/** Where the options stand: among those of TLS, beside an address, or anywhere else. */
export type Place = "tls" | "address" | "other";

/** What takes effect on a socket. */
export interface Effects {
  /** Whether this very key and value do. */
  honours(key: string, value: unknown): boolean;
  /** Whether one of our options is set, which makes another name for it a mere note. */
  has(option: Meant): boolean;
}

/** One of our options. "peer" is `hostname` where it is connected to, and "none" is never set. */
export type Meant = keyof typeof ADVICE;

const PEM = 'give "ca", "cert" and "key" among the TLS options, as unencrypted PEM';
const ADDRESS = "an address is { hostname, port } or { path }, and stands alone";
const ADVICE = {
  tls: 'TLS is the "tls" option in the last argument of connect or serve, or a policy of compose',
  ca: PEM,
  cert: PEM,
  key: PEM,
  requestCert: 'a server admits only the clients of "ca" if its TLS options have "requestCert"',
  verify: 'the TLS options of a client have "verify", and those of a server "requestCert"',
  serverName: 'the TLS options of a client have "serverName"',
  alpnProtocols: 'the TLS options have "alpnProtocols"',
  hostname: ADDRESS,
  peer: ADDRESS,
  family: "compose takes the family and the protocol",
  local: "bind a composed socket before it connects",
  none: "there is no such option",
};

/** Keys are matched in lower case, without `_` and `-`. */
type Names = readonly (readonly [pattern: RegExp, meant: Meant, only?: Place])[];

/** The names that we, Node or Deno give a meaning. Such a key must be honoured as it stands. */
const KNOWN: Names = [
  [/^(host|hostname|address|port|path)$/, "hostname", "address"],
  [/^(family|transport)$/, "family", "address"],
  [/^local(address|port)$/, "local", "address"],
  [/^(lookup|proxy|socket|fd)$/, "none", "address"],
  [/^tls$/, "tls"],
  [/^(ca|cert|key|pfx|passphrase)$/, "ca"],
  [/^requestcert$/, "requestCert"],
  [/^(verify|rejectunauthorized)$/, "verify"],
  [/^servername$/, "serverName"],
  [/^alpnprotocols$/, "alpnProtocols"],
  [/^(crl|checkserveridentity|(sni|alpn|psk)callback|blocklist|ipv6only)$/, "none"],
  [/^((min|max)version|cipher(s|suites)|sigalgs|ecdhcurve|dhparam|mindhsize)$/, "none"],
  [/^(secure(protocol|options|context)|unsafely.*|(readable|writable)all)$/, "none"],
];

/** Other names for our options. The first that matches says which. */
const ALIASES: Names = [
  [/^(ip|ipaddress|addr|hosts|socketpath)$/, "hostname", "address"],
  [/^(server|remote(host|addr|address)|url|uri|connectionstring)$/, "peer", "address"],
  [/^(request|require|verify)(client|peer)?cert(ificate)?s?$|^m(utual)?tls$/, "requestCert"],
  [/^clientca|clientauth|mutual|verify(client|peer)/, "requestCert", "tls"],
  [/^(tls|ssl|client)?(ca|rootcas?|(ca|root)cert(ificate)?s?)(file|path)?$/, "ca"],
  [/^(tls|ssl|client|server)?cert(ificate)?s?(chain|file|path)?$/, "cert"],
  [/^(tls|ssl|private)key(file|path)?$|^keyfile$/, "key"],
  [/^(use|enable|require|force|with|is|start)?(tls|ssl)/, "tls"],
  [/^(use|is)?(tsl|https|secure(connection)?|encrypt(ed|ion)?)$|^(protocol|scheme)$/, "tls"],
  [/^(client|server)key$/, "key", "tls"],
  [/^sni/, "serverName", "tls"],
  [/^alpn/, "alpnProtocols", "tls"],
  [/insecure|verif|fingerprint|^pin(s|ned.*)?$|^isserver$/, "none", "tls"],
];

/** These are long enough that a key one slip away means nothing else. */
const SPELT: readonly (readonly [name: Meant, only?: Place])[] = [
  ["hostname", "address"],
  ["requestCert"],
  ["serverName", "tls"],
  ["alpnProtocols"],
  ["verify", "tls"],
];

const SECURE_SCHEME = /^(\w*(tls|ssl)|(http|ws|redis|amqp|mqtt|ldap|smtp|imap|ftp)s)(:|$)/i;

/** Throws for a key of `given` that matters, and would have no effect. */
export function refuseStray(action: string, given: unknown, place: Place, effects: Effects): void {
  if (typeof given !== "object" || given === null) return;
  if ("policy" in given && "members" in given) {
    throw new TypeError(`Cannot ${action}: a policy would have no effect here; give it to compose`);
  }
  for (const key in given) {
    const name = key.toLowerCase().replace(/[-_]/g, "");
    const known = lookUp(KNOWN, name, place);
    const meant = known ?? lookUp(ALIASES, name, place) ?? misspelt(name, place);
    // One level is as far as a slip goes, and cannot loop.
    if (name === "options") {
      refuseStray(action, { ...Object(given[key as never]), [key]: 0 }, place, effects);
    }
    if (!meant) continue;
    const value: unknown = given[key as never];
    if (!asksForSomething(name, value)) continue;
    if (known ? effects.honours(key, value) : isMereNote(meant, value, effects)) continue;
    throw new TypeError(`Cannot ${action}: "${key}" would have no effect here; ${ADVICE[meant]}`);
  }
}

/** Throws for what Node takes in the place of options, a host, or for `true` that means TLS. */
export function refusePositional(action: string, options: unknown): void {
  if (!options || (typeof options !== "string" && options !== true)) return;
  throw new TypeError(`Cannot ${action}: the options must be an object, got a ${typeof options}`);
}

function lookUp(names: Names, name: string, place: Place): Meant | undefined {
  return names.find(([pattern, , only = place]) => only === place && pattern.test(name))?.[1];
}

function misspelt(name: string, place: Place): Meant | undefined {
  return SPELT.find(([own, only = place]) =>
    only === place && isOneSlipFrom(name, own.toLowerCase())
  )?.[0];
}

/** Whether nothing is lost by ignoring the value of another name for `meant`. */
function isMereNote(meant: Meant, value: unknown, effects: Effects): boolean {
  // Such as tlsPort.
  if (typeof value === "number" && value !== 1) return true;
  if (meant === "tls" && typeof value === "object") return effects.honours("tls", value);
  return effects.has(meant);
}

/** Whether a letter added, dropped or changed, or two swapped, make one the other. */
function isOneSlipFrom(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) ||
    x === y[1] + y[0] + y.slice(2);
}

function asksForSomething(name: string, value: unknown): boolean {
  if (name === "verify" || name === "rejectunauthorized") return value !== undefined;
  if (name === "protocol" || name === "scheme") return SECURE_SCHEME.test(String(value));
  // Many things have a key that is no secret.
  if (name === "key" && typeof value !== "object") return String(value).includes("-----BEGIN");
  return Boolean(value);
}
