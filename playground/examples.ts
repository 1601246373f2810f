/** The grammars that the playground offers. */

export interface Example {
  readonly grammar: string;
  readonly flags: string;
  readonly input: string;
}

/** `json` is the text of examples/json.abnf. */
export function examplesWith(json: string): Record<string, Example> {
  return {
    "Link (ABNF)": {
      grammar: `; A web address, with less detail than the real thing has.
link   = scheme "://" host [ ":" port ] path [ "?" query ]
scheme = "http" [ "s" ]
host   = label *( "." label )
label  = 1*( ALPHA / DIGIT / "-" )
port   = 1*5DIGIT
path   = *( "/" *safe )
query  = pair *( "&" pair )
pair   = 1*safe [ "=" *safe ]
safe   = ALPHA / DIGIT / "-" / "_" / "." / "%" 2HEXDIG
`,
      flags: "",
      input: "https://example.org:8080/docs/caf%C3%A9?page=2",
    },
    "JSON (ABNF)": {
      grammar: json,
      flags: "--keep object,pair,array,string,number,constant",
      input: '{\n  "name": "xtl",\n  "sizes": [1, 2.5e3, null]\n}',
    },
    "Arithmetic (BNF)": {
      grammar: `<sum>     ::= <sum> ("+" | "-") <product> | <product>
<product> ::= <product> ("*" | "/") <factor> | <factor>
<factor>  ::= <number> | "-" <factor> | "(" <sum> ")"
<number>  ::= <digit>+
<digit>   ::= "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9"
`,
      flags: "--skip-whitespace --token number",
      input: "12 - 3 * (40 + -5)",
    },
    "Query (W3C EBNF)": {
      grammar: `query   ::= 'select' columns 'from' NAME ('where' filter)?
columns ::= '*' | NAME (',' NAME)*
filter  ::= test (('and' | 'or') test)*
test    ::= NAME ('=' | '<' | '>') (NUMBER | STRING) | '(' filter ')'

@terminals
NAME    ::= [a-z_]+ - ('select' | 'from' | 'where' | 'and' | 'or')
NUMBER  ::= [0-9]+
STRING  ::= '"' [^"]* '"'
`,
      flags: "--skip '\\s|--.*' --lexer",
      input: 'select name, year from books -- a comment\nwhere year > 1900 and shelf = "A"',
    },
  };
}
