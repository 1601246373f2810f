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
/** What TypeScript, Babel and esbuild call in place of `#` syntax, until a minifier renames it. */
const HELPER = /^_+(?:classP|p)rivate[A-Z]/;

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
  if (!/#|rivate[A-Z]/.test(source)) return false;
  /** The class body's own tokens since the last `;` or `}`, each followed by a space. */
  let member = "";
  return tokensOf(source).some(({ text, depth }, i, tokens) => {
    if (HELPER.test(text) && tokens[i + 1]?.text === "(" && tokens[i + 2]?.text === "this") {
      return !/\bstatic /.test(member);
    }
    if (depth !== 1) return false;
    const before = member;
    member = text === ";" || text === "}" ? "" : `${member}${text} `;
    return text.startsWith("#") && tokens[i + 1]?.text !== "in" &&
      !/(?:\. |\bstatic (?:async |get |set |accessor )?(?:\* )?)$/.test(before);
  });
}
