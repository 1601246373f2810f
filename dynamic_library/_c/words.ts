/** The vocabulary of C declarations. The run-time and the compile-time reader both use it. */

export const SIGNS = ["signed", "unsigned"] as const;
export const SIZES = ["short", "long"] as const;
export const BASES = ["void", "char", "int", "float", "double", "_Bool"] as const;
export const TAGS = ["struct", "union", "enum"] as const;

/** Words that change nothing about a call on a 64-bit platform. */
export const IGNORED = [
  "extern",
  "volatile",
  "register",
  "restrict",
  "__restrict",
  "__restrict__",
  "__extension__",
  "__cdecl",
  "__stdcall",
  "_Noreturn",
  "_Nullable",
  "_Nonnull",
  "_Null_unspecified",
  "__volatile",
  "__volatile__",
  "inline",
  "__inline",
  "__inline__",
  "_Thread_local",
  "__thread",
] as const;

export const SYNONYMS = {
  __const: "const",
  __const__: "const",
  __signed: "signed",
  __signed__: "signed",
  __typeof: "typeof",
  __typeof__: "typeof",
} as const;

/** Words that stand, with an argument in parentheses, anywhere in a declaration. */
export const ANNOTATIONS = [
  "__attribute__",
  "__attribute",
  "__declspec",
  "_Alignas",
  "alignas",
  "_Static_assert",
  "static_assert",
  "_Pragma",
] as const;
export const ASM = ["asm", "__asm", "__asm__"] as const;

/** Attributes that make one type into another. */
export const RETYPING = ["mode", "vector_size", "transparent_union"] as const;

/** Attributes that change a layout or a call in a way that is not followed. */
export const REFUSED_ATTRIBUTES = [
  "ms_abi",
  "vectorcall",
  "regcall",
  "swiftcall",
  "preserve_none",
  "overloadable",
  "ms_struct",
  "scalar_storage_order",
  "ext_vector_type",
  "neon_vector_type",
] as const;

/** Types that have a size but no JavaScript value, by that size, which is also their alignment. */
export const FOREIGN = {
  _Float16: 2,
  __fp16: 2,
  __bf16: 2,
  _Float64x: 16,
  _Float128: 16,
  __float80: 16,
  __float128: 16,
  __int128_t: 16,
  __uint128_t: 16,
} as const;

/** Each built-in type by its spelling, with the words in the order sign, size, base. */
export const SCALARS = {
  "bool": "bool",
  "_Bool": "bool",
  "char": "char",
  "signed char": "int8_t",
  "unsigned char": "uint8_t",
  "short": "int16_t",
  "short int": "int16_t",
  "signed short": "int16_t",
  "signed short int": "int16_t",
  "unsigned short": "uint16_t",
  "unsigned short int": "uint16_t",
  "int": "int32_t",
  "signed": "int32_t",
  "signed int": "int32_t",
  "unsigned": "uint32_t",
  "unsigned int": "uint32_t",
  "long": "long",
  "long int": "long",
  "signed long": "long",
  "signed long int": "long",
  "unsigned long": "unsigned long",
  "unsigned long int": "unsigned long",
  "long long": "int64_t",
  "long long int": "int64_t",
  "signed long long": "int64_t",
  "signed long long int": "int64_t",
  "unsigned long long": "uint64_t",
  "unsigned long long int": "uint64_t",
  "float": "float",
  "double": "double",
  "_Float32": "float",
  "_Float32x": "double",
  "_Float64": "double",
  "int8_t": "int8_t",
  "int16_t": "int16_t",
  "int32_t": "int32_t",
  "int64_t": "int64_t",
  "uint8_t": "uint8_t",
  "uint16_t": "uint16_t",
  "uint32_t": "uint32_t",
  "uint64_t": "uint64_t",
  "int_least8_t": "int8_t",
  "int_least16_t": "int16_t",
  "int_least32_t": "int32_t",
  "int_least64_t": "int64_t",
  "uint_least8_t": "uint8_t",
  "uint_least16_t": "uint16_t",
  "uint_least32_t": "uint32_t",
  "uint_least64_t": "uint64_t",
  // The widths of the 16- and 32-bit fast types depend on the C library.
  "int_fast8_t": "int8_t",
  "int_fast64_t": "int64_t",
  "uint_fast8_t": "uint8_t",
  "uint_fast64_t": "uint64_t",
  "intmax_t": "int64_t",
  "uintmax_t": "uint64_t",
  "intptr_t": "int64_t",
  "uintptr_t": "uint64_t",
  "size_t": "uint64_t",
  "ssize_t": "int64_t",
  "ptrdiff_t": "int64_t",
  "time_t": "int64_t",
  "off_t": "long",
  "char16_t": "uint16_t",
  "char32_t": "uint32_t",
} as const;

export type ScalarName = typeof SCALARS[keyof typeof SCALARS];
