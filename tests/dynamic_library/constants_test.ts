import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { Random } from "../_support.ts";
import { testWith } from "./_fixture.ts";
import { differences, including, testWithHeaders } from "./_gcc.ts";

const withGcc = testWithHeaders("stdint.h");
const withLibc = testWith("c");
const open = (types: string) => DynamicLibrary.open("c", { types });

withGcc("literals, macros and enumerators have the values that gcc gives them", () => {
  const source = String.raw`${including("stdint.h", "stddef.h", "math.h", "float.h")}
    #define TEXT(...) #__VA_ARGS__
    #define EXPANDED(...) TEXT(__VA_ARGS__)
    #define JOIN(a, b) a ## b
    #define JOIN3(a, b, c) a ## b ## c
    #define COMMA(first, rest...) f(first, ## rest)
    #define OPTION(first, ...) f(first __VA_OPT__(, (__VA_ARGS__)))
    #define SELF SELF + 1
    #define PING(x) PONG(x) x
    #define PONG(x) PING(x)
    #define LATE TWICE
    #define TWICE(x) (2 * \
      (x))
    #define NOTHING() 3
    enum flags { LOW = 1, HIGH = 0x80000000u };
    enum big { BIG = 1ULL << 40, NEXT };
    enum mixed { MINUS = -1LL << 33, PLUS = 0xffffffff };
    enum __attribute__((packed)) tiny { ZERO, BYTE = 255 };
    enum { FIRST = 'a', SECOND, THIRD __attribute__((deprecated)) = SECOND * 2, };
    struct holder { char c; enum big b; struct { short list[THIRD / 49][3]; } in; };
    typedef int word __attribute__((mode(word)));
    typedef float quad __attribute__((vector_size(16)));
    static const uint64_t LIMIT = 1ull << 50;
    static const char NAME[] = "name";`;
  const expressions = String.raw`
    UINT32_C(1) << 31 ; INT64_MIN ; UINT64_MAX ; 2147483648 ; 0x80000000 ; 017 ; 0b101 ; -1u
    -1 < 0u ; -1L < 0u ; -7 / 2 ; -7 % 2 ; -1 >> 1 ; (char) 200 ; (unsigned char) -1 + 1 ; (_Bool) 2 + 0
    1 ? 2 : 1 / 0 ; 0 && 1 / 0 ; 1 ? -1 : 0u ; 1 ? 1 : 0.5 ; (int) -2.7 ; 1e3 ; .5f ; 0.1f + 0.1
    0x1.8p1 ; 0x1p-1074 ; 1 / 2.0 ; DBL_MAX ; FLT_EPSILON ; INFINITY ; NAN ; M_PI ; -0.0
    'a' ; '\377' ; '\n' ; '\'' ; 'ab' ; L'é' ; "a" "b" ; "é\u00e9\x41\101\0z" ; "\211PNG" ; "/* // */"
    TEXT( a  +b "c\n" , 'd') ; EXPANDED(SELF) ; EXPANDED(PING(1)) ; JOIN(1, 2) ; JOIN(, 2) ; JOIN3(1, , 3)
    EXPANDED(COMMA(1)) ; EXPANDED(COMMA(1, 2)) ; EXPANDED(OPTION(1, 2)) ; LATE(4) ; NOTHING()
    LOW ; HIGH ; BIG ; NEXT ; MINUS ; PLUS ; BYTE ; THIRD ; LIMIT ; NAME ; NULL ; (void *) -1
    sizeof(enum flags) ; sizeof(enum big) ; sizeof(enum tiny) ; sizeof(struct holder) ; sizeof "abc"
    sizeof(word) ; _Alignof(quad) ; sizeof(long double) ; sizeof(double _Complex) ; sizeof(__int128)
    offsetof(struct holder, in.list[2][1]) ; sizeof(((struct holder *) 0)->in.list[0]) ; sizeof -1L
    (size_t) &((struct holder *) 0)->b ; sizeof(int (*)[3]) ; sizeof(__typeof__(LIMIT))
    __builtin_bswap32(0x01020304)`.trim().split(/ ; |\n\s*/);
  assert.deepEqual(differences(source, expressions), []);
});

withGcc("random expressions have the values that gcc gives them", () => {
  const random = new Random(7);
  const leaves = "0 1 2 7 31 255 3u 5L 9ull 0x7fffffff 0x80000000 4294967296 'x'".split(" ");
  const types = ["char", "unsigned char", "short", "int", "unsigned", "long", "unsigned long"];
  const operators = "* + - < > <= >= == != & ^ | && ||".split(" ");
  const make = (depth: number): string => {
    const part = () => random.below(3) === 0 ? `(${make(depth - 1)})` : make(depth - 1);
    const kind = depth === 0 ? 0 : random.below(9);
    if (kind === 0) return random.pick(leaves);
    if (kind === 1) return `${random.pick("-~!+")} ${part()}`;
    if (kind === 2) return `(${random.pick(types)}) ${part()}`;
    if (kind === 3) return `${part()} ? ${part()} : ${part()}`;
    if (kind === 4) {
      return `((${part()}) ${random.pick(["<<", ">>", "/", "%"])} ${1 + random.below(30)})`;
    }
    return `${part()} ${random.pick(operators)} ${part()}`;
  };
  assert.deepEqual(differences("", random.array(400, 400, () => make(4)), "-fwrapv"), []);
});

withLibc("an enum has the type that its values need", () => {
  using libc = DynamicLibrary.open("c", {
    types: `
      enum sign { NEGATIVE = -1 };
      typedef enum { HIGH = 0x80000000u } flags;
      typedef enum later later;
      enum later { SMALL = 1, BIG = 1ULL << 40 };
      enum byte : uint8_t { ONE = 1 };
      enum excerpt { COPIED = 1, PARTLY = NOT_COPIED, AFTER };`,
  });
  assert.equal(libc.get("flags htonl(flags)")(0x80), libc.constant("HIGH"));
  assert.equal(libc.constant("HIGH"), 2 ** 31);
  assert.equal(libc.get("later labs(later)")(libc.constant("BIG")), 2n ** 40n);
  assert.equal(libc.get("later labs(later)")(1), libc.constant("SMALL"));
  assert.equal(libc.get("enum sign abs(enum sign)")(-1), 1);
  const sizes = ["struct { int a; later b; }", "enum byte", "enum excerpt"] as const;
  assert.deepEqual(sizes.map((type: string) => libc.sizeOf(type)), [16, 1, 4]);
  assert.throws(() => libc.constant("AFTER"), /"NOT_COPIED" is not defined/);
});

withLibc("a constant that has no value says why", () => {
  using libc = open(`
    #define EMPTY
    #define CALL(x) x
    #define LOOP (LOOP + 1)
    #define PRECISE 1.5L
    const int ITSELF = ITSELF;
    extern int opterr;`);
  const faults = {
    "ABSENT": /^DynamicLibraryError: Cannot read constant "ABSENT": "ABSENT" is not defined/,
    "EMPTY": /has no value/,
    "CALL": /is a macro for "x"; give it arguments/,
    "CALL(1, 2)": /takes 1 argument, not 2/,
    "LOOP": /"LOOP" is not defined/,
    "PRECISE": /cast it to double/,
    "ITSELF": /is not a constant/,
    "opterr": /bind it with get\(\)/,
    "1 / 0": /divides by zero/,
    "1 << 32": /cannot be shifted by 32/,
    "1.5 | 1": /expected an integer/,
    "1 +": /expected a value, found the end/,
    "1 2": /expected an operator, found "2"/,
    "09": /is not a number/,
    "0x1ffffffffffffffff": /does not fit/,
    "*(int *) 8": /reads memory/,
    ["(".repeat(5000) + "1" + ")".repeat(5000)]: /nests too deeply/,
  };
  for (const [text, message] of Object.entries(faults)) {
    assert.throws(() => libc.constant(text), message);
  }
  const doubling = Array.from({ length: 40 }, (_, i) => `#define M${i} M${i + 1} M${i + 1}`);
  using runaway = open(doubling.join("\n"));
  assert.throws(() => runaway.constant("M0"), /expands to too much text/);
});

withLibc("a macro may be used above its definition, and defined again", () => {
  using libc = open(`
    typedef NUMBER early;
    #define NUMBER short
    #undef NUMBER
    #define NUMBER long long
    typedef NUMBER late;
    struct s { union { int handler; } u; };
    #define handler u.handler`);
  assert.deepEqual([libc.sizeOf("early"), libc.sizeOf("late")], [2, 8]);
  assert.equal(libc.alloc("struct s", { u: { handler: 3 } }).member("handler").value, 3);
});
