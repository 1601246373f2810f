/**
 * The machine code that clears `errno`, calls a function, and saves `errno`. It leaves the stack
 * and the argument registers as it found them, so one stub serves every signature. What it must
 * remember goes in a record, whose address is stored right after the code:
 *
 *      0  the function                      24  a register that the stub borrows
 *      8  the function that locates errno   32  the return address
 *     16  errno, afterwards                 40  the address of errno
 */

const x64 = () => `
  4c 8b 1d a9 00 00 00       # mov    r11, [rip + record]
  49 89 5b 18                # mov    [r11 + 24], rbx
  4c 89 db                   # mov    rbx, r11
  8f 43 20                   # pop    [rbx + 32]
  57 56 52 51 41 50 41 51    # push   rdi, rsi, rdx, rcx, r8, r9
  50 50                      # push   rax, twice for alignment
  48 83 ec 40                # sub    rsp, 64
  ${eachXmm("11")}           # movsd  [rsp + 8 * n], xmm0 to xmm7
  ff 53 08                   # call   [rbx + 8]
  48 89 43 28                # mov    [rbx + 40], rax
  83 20 00                   # and    dword [rax], 0
  ${eachXmm("10")}           # movsd  xmm0 to xmm7, [rsp + 8 * n]
  48 83 c4 40                # add    rsp, 64
  58 58                      # pop    rax, twice
  41 59 41 58 59 5a 5e 5f    # pop    r9, r8, rcx, rdx, rsi, rdi
  ff 13                      # call   [rbx]
  48 8b 4b 28                # mov    rcx, [rbx + 40]
  8b 09                      # mov    ecx, [rcx]
  89 4b 10                   # mov    [rbx + 16], ecx
  ff 73 20                   # push   [rbx + 32]
  48 8b 5b 18                # mov    rbx, [rbx + 24]
  c3                         # ret
  cc cc cc cc cc cc          # up to a multiple of 8`;

const eachXmm = (operation: string) =>
  [0, 1, 2, 3, 4, 5, 6, 7]
    .map((n) => `f2 0f ${operation} ${(0x44 + 8 * n).toString(16)} 24 ${(8 * n).toString(16)}`)
    .join(" ");

const ARM64 = `
  58000410  # ldr  x16, record
  a901fa13  # stp  x19, x30, [x16, 24]
  aa1003f3  # mov  x19, x16
  a9b707e0  # stp  x0, x1, [sp, -144]!
  a9010fe2  # stp  x2, x3, [sp, 16]
  a90217e4  # stp  x4, x5, [sp, 32]
  a9031fe6  # stp  x6, x7, [sp, 48]
  6d0407e0  # stp  d0, d1, [sp, 64]
  6d050fe2  # stp  d2, d3, [sp, 80]
  6d0617e4  # stp  d4, d5, [sp, 96]
  6d071fe6  # stp  d6, d7, [sp, 112]
  f90043e8  # str  x8, [sp, 128]
  f9400670  # ldr  x16, [x19, 8]
  d63f0200  # blr  x16
  f9001660  # str  x0, [x19, 40]
  b900001f  # str  wzr, [x0]
  f94043e8  # ldr  x8, [sp, 128]
  6d471fe6  # ldp  d6, d7, [sp, 112]
  6d4617e4  # ldp  d4, d5, [sp, 96]
  6d450fe2  # ldp  d2, d3, [sp, 80]
  6d4407e0  # ldp  d0, d1, [sp, 64]
  a9431fe6  # ldp  x6, x7, [sp, 48]
  a94217e4  # ldp  x4, x5, [sp, 32]
  a9410fe2  # ldp  x2, x3, [sp, 16]
  a8c907e0  # ldp  x0, x1, [sp], 144
  f9400270  # ldr  x16, [x19]
  d63f0200  # blr  x16
  f9401670  # ldr  x16, [x19, 40]
  b9400210  # ldr  w16, [x16]
  b9001270  # str  w16, [x19, 16]
  a941fa73  # ldp  x19, x30, [x19, 24]
  d65f03c0  # ret`;

/** The stub for a record, or `undefined` if there is none for the platform. */
export function errnoStub(arch: string, record: bigint): Uint8Array | undefined {
  const numbers = (listing: string) =>
    listing.replace(/#.*/g, "").trim().split(/\s+/).map((hex) => parseInt(hex, 16));
  const code = arch === "x64"
    ? Uint8Array.from(numbers(x64()))
    : arch === "arm64" && new Uint8Array(Uint32Array.from(numbers(ARM64)).buffer);
  if (code) return Uint8Array.of(...code, ...new Uint8Array(BigUint64Array.of(record).buffer));
}
