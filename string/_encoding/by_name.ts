/** Finding an encoding by any of its names. */

import { textDecoder } from "../../_internal/text.ts";
import { codePage } from "./code_page.ts";
import { UPPER_HALVES } from "./code_page_tables.ts";
import type { Codec } from "./codec.ts";
import { big5, eucJp, eucKr, gb18030, iso2022Jp, shiftJis } from "./east_asian.ts";
import { utf16, utf32, utf8 } from "./unicode.ts";

const MULTI_BYTE: Record<string, () => Codec> = {
  "utf-8": utf8,
  "utf-16le": () => utf16(true),
  "utf-16be": () => utf16(false),
  "utf-32le": () => utf32(true),
  "utf-32be": () => utf32(false),
  "utf-16": () => ({ ...utf16(true), name: "utf-16" }),
  "utf-32": () => ({ ...utf32(true), name: "utf-32" }),
  "gbk": () => gb18030("gbk"),
  "gb18030": () => gb18030("gb18030"),
  "big5": big5,
  "euc-kr": eucKr,
  "euc-jp": eucJp,
  "shift_jis": shiftJis,
  "iso-2022-jp": iso2022Jp,
};

/**
 * Names that `TextDecoder` lacks on some runtime, or takes for a Windows code page. It resolves
 * the rest.
 */
const ALIASES: Record<string, string> = {
  "us-ascii": "ascii ansix341968 iso646us cp367 cp20127",
  "iso-8859-1": "latin1 l1 cp819 csisolatin1 isoir100 iso885911987 cp28591",
  "iso-8859-8": "iso88598i csiso88598i logical",
  "iso-8859-9": "latin5 l5 csisolatin5 isoir148 iso885991989",
  "iso-8859-13": "latin7 l7",
  "iso-8859-14": "latin8 l8",
  "iso-8859-15": "latin9",
  "iso-8859-16": "latin10 l10",
  "macintosh": "macroman",
  "x-mac-cyrillic": "maccyrillic",
  "x-mac-ce": "maccenteuro maccentraleurope",
  "utf-8": "cp65001 unicode11utf8 unicode20utf8 xunicode20utf8",
  "utf-16le": "ucs2 ucs2le cp1200 unicode unicodefeff csunicode iso10646ucs2",
  "utf-16be": "ucs2be cp1201 unicodefffe",
  "utf-32": "ucs4",
  "utf-32le": "ucs4le",
  "utf-32be": "ucs4be",
  "gbk": "cp936",
  "big5": "cp950",
  "euc-kr": "cp949 uhc",
  "shift_jis": "cp932",
};

let standardNames: Map<string, string> | undefined;
/** By standard name, and by the spellings seen, as long as those are few. */
const codecs = /* @__PURE__ */ new Map<string, Codec>();
const MAX_SPELLINGS = 256;

export function findCodec(action: string, label: string): Codec {
  return codecs.get(label) ?? load(action, label);
}

function load(action: string, label: string): Codec {
  if (typeof label !== "string") {
    throw new TypeError(`Cannot ${action}: the encoding must be a name, not ${typeof label}`);
  }
  standardNames ??= listNames();
  const name = standardNames.get(keyOf(label)) ?? standardNames.get(keyOf(webName(label)));
  if (!name) throw new RangeError(`Cannot ${action}: encoding ${JSON.stringify(label)} is unknown`);
  const codec = codecs.get(name) ?? MULTI_BYTE[name]?.() ?? codePage(name);
  codecs.set(name, codec);
  if (codecs.size < MAX_SPELLINGS) codecs.set(label, codec);
  return codec;
}

/** What the spellings of a name share: "Windows-1252", "cp1252" and "1252" all give "1252". */
function keyOf(label: string): string {
  return label.toLowerCase().replace(/[\s_.:-]/g, "").replace(/^(?:windows|win|cp|ibm)(?=\d)/, "");
}

function listNames(): Map<string, string> {
  return new Map(
    Object.keys({ ...UPPER_HALVES, ...MULTI_BYTE }).flatMap((name) =>
      [name, ...ALIASES[name]?.split(" ") ?? []].map((alias) => [keyOf(alias), name] as const)
    ),
  );
}

function webName(label: string): string {
  try {
    return textDecoder(label).encoding;
  } catch {
    return "";
  }
}
