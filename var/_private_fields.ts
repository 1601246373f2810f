/** Finds a class's private members in its source, since JavaScript has no reflection on them. */

const WORD = /#?[\p{ID_Continue}$\u200c\u200d]+/u.source;
const STRING = /"(?:\\[^]|[^\\"])*"|'(?:\\[^]|[^\\'])*'/.source;
const TOKEN = /* @__PURE__ */ new RegExp(
  `//.*|/\\*[^]*?\\*/|${STRING}|${WORD}|\\+\\+|--|\\S`,
  "gu",
);
/** What follows the first character of a regular expression, or of a stretch of template text. */
const PATTERN_REST = /(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//y;
const TEMPLATE_REST = /(?:\\[^]|\$(?!\{)|[^\\`$])*(?:`|\$\{)/y;
/** After one of these, a slash divides. */
const OPERAND =
  /^(?!(?:return|typeof|case|in|of|do|else|void|yield|await|throw)$)(?:[#\w"'\])\P{ASCII}]|\$(?!\{)|\+\+|--)/u;
/** What TypeScript, Babel, SWC and esbuild call in place of `#` syntax, unless a minifier renames it. */
const HELPER = /^(?:_+class_?private_?(?:field|method)\w*|__private(?:Add|Get|Set|Method)\d*)$/i;

/** A token, and how many brackets stand open around it. */
type Token = { text: string; depth: number };

/** The tokens of code, without comments, and with `""` for each template text and pattern. */
function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  /** For each open bracket, the token before it, or `${` in a template. */
  const open: string[] = [];
  let [previous, closed] = ["", ""];
  const skip = (rest: RegExp): string => {
    rest.lastIndex = TOKEN.lastIndex;
    const text = rest.exec(source)?.[0] ?? "";
    TOKEN.lastIndex += text.length;
    return text;
  };
  TOKEN.lastIndex = 0;
  for (let text; (text = TOKEN.exec(source)?.[0]);) {
    if (/^\/[/*]/.test(text)) continue;
    const divides = OPERAND.test(previous) &&
      !(previous === ")" && /^(if|while|for)$/.test(closed));
    if (/^[)\]}]/.test(text)) closed = open.pop() ?? "";
    if (text === "`" || text === "}" && closed === "${") {
      text = skip(TEMPLATE_REST).endsWith("`") ? '""' : "${";
    } else if (text === "/" && !divides && skip(PATTERN_REST)) text = '""';
    tokens.push({ text, depth: open.length });
    if (text === "${") open.push(text);
    else if (/^[([{]/.test(text)) open.push(previous === "${" ? "" : previous);
    previous = text;
  }
  return tokens;
}

/** Whether instances have a private field or method. Static ones and inner classes do not count. */
export function declaresPrivateMembers(source: string): boolean {
  if (!/#|private/i.test(source)) return false;
  /** The class body's own tokens since the last `;` or `}`, each followed by a space. */
  let member = "";
  /** The depth of the inner class that is being passed over. */
  let inner: number | undefined;
  return tokensOf(source).some(({ text, depth }, i, tokens) => {
    const next = (count: number): string =>
      tokens.slice(i + 1, i + 1 + count).map((token) => token.text).join(" ");
    if (text === "class" && depth > 0 && /^(?:\S+ )?(?:\{|extends)(?: |$)/.test(next(2))) {
      inner ??= depth;
    } else if (text === "}" && depth <= inner!) inner = undefined;
    if (inner === undefined && HELPER.test(text) && /^(?:\) )?\( this ,/.test(next(4))) {
      return !/\bstatic /.test(member);
    }
    if (depth !== 1) return false;
    const before = member;
    member = text === ";" || text === "}" ? "" : `${member}${text} `;
    return text.startsWith("#") && next(1) !== "in" &&
      !/(?:\. |\bstatic (?:async |get |set |accessor )?(?:\* )?)$/.test(before);
  });
}
