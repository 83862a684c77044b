/**
 * What every kernel in C begins with: V, the widest vector of doubles that the compiler was told of, and the operations that
 * C lacks for it. Each gives what its instruction in WebAssembly gives. The headers of intrinsics would triple the time of a build.
 */
export const PRELUDE = `
#if defined __AVX512F__
#define W 8
#define LANES(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#elif defined __AVX__
#define W 4
#define LANES(f) f(0), f(1), f(2), f(3)
#else
#define W 2
#define LANES(f) f(0), f(1)
#endif
#define INLINE static inline __attribute__((always_inline))
typedef double V __attribute__((vector_size(8 * W), aligned(8)));
typedef long long M __attribute__((vector_size(8 * W), aligned(8)));
typedef unsigned long long U __attribute__((vector_size(8 * W), aligned(8)));
#define AT(address) (*(V *)(address))
#if W == 8 && (defined __znver3__ || defined __znver4__ || defined __znver5__)
/* There, a load across two lines of the cache costs more than to join two vectors. */
#define NEIGHBOUR(p, k) ({ V r; __asm__("valignq %3, %1, %2, %0" : "=v"(r) \\
  : "v"(AT(p - W * (k < 0))), "v"(AT(p + W * (k > 0))), "i"(k & (W - 1))); r; })
#else
#define NEIGHBOUR(p, k) AT(p + k)
#endif
#define SAME(l) x
#define NUMBER(l) l
#define ENTRY(l) table[(unsigned)index[l]]
INLINE V splat(double x) { return (V){LANES(SAME)}; }
INLINE V gather(const double *table, M index) { return (V){LANES(ENTRY)}; }
INLINE V choose(M m, V a, V b) { return (V)((m & (M)a) | (~m & (M)b)); }
INLINE V absolute(V a) { return (V)((M)a & 0x7fffffffffffffffLL); }
#if W > 2
#define UNARY(instruction) V r; __asm__(instruction " %1, %0" : "=v"(r) : "v"(a)); return r;
#define BINARY(instruction) V r; __asm__(instruction " %1, %2, %0" : "=v"(r) : "v"(a), "v"(b)); return r;
INLINE V root(V a) { UNARY("vsqrtpd") }
INLINE V lesser(V a, V b) { BINARY("vminpd") }
INLINE V greater(V a, V b) { BINARY("vmaxpd") }
#else
INLINE V root(V a) { return (V){__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
INLINE V lesser(V a, V b) { return choose((M)(b < a), b, a); }
INLINE V greater(V a, V b) { return choose((M)(a < b), b, a); }
#endif
/* The entries at an index and after it: each load gets both, for one lane. */
typedef double P __attribute__((vector_size(16), aligned(8)));
#define BOTH(l) (*(const P *)(table + (unsigned)index[l]))
#define JOIN(row, l) __asm__(INSERT " $" #l "/2, %1, %0, %0" : ROW(row) : "m"(BOTH(l)));
#if W > 2
#if W == 8
#define INSERT "vinsertf32x4"
#define ROW "+v"
#define JOINS JOIN(a, 2) JOIN(b, 3) JOIN(a, 4) JOIN(b, 5) JOIN(a, 6) JOIN(b, 7)
#else
#define INSERT "vinsertf128"
#define ROW "+x"
#define JOINS JOIN(a, 2) JOIN(b, 3)
#endif
INLINE V firsts(V a, V b) { V r; __asm__("vunpcklpd %2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }
INLINE V seconds(V a, V b) { V r; __asm__("vunpckhpd %2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }
INLINE void gatherTwo(const double *table, M index, V *two) {
  V a, b;
  __asm__("vmovupd %1, %x0" : "=x"(a) : "m"(BOTH(0)));
  __asm__("vmovupd %1, %x0" : "=x"(b) : "m"(BOTH(1)));
  JOINS
  two[0] = firsts(a, b);
  two[1] = seconds(a, b);
}
#else
INLINE void gatherTwo(const double *table, M index, V *two) { two[0] = gather(table, index); two[1] = gather(table + 1, index); }
#endif
#if W == 8
INLINE V below(V a) { UNARY("vrndscalepd $9,") }
INLINE int any(M m) { unsigned short r; __asm__("vptestmq %1, %1, %0" : "=k"(r) : "v"(m)); return r; }
#elif W == 4
INLINE V below(V a) { V r; __asm__("vroundpd $9, %1, %0" : "=x"(r) : "x"(a)); return r; }
INLINE int any(M m) { int r; __asm__("vmovmskpd %1, %0" : "=r"(r) : "x"(m)); return r; }
#else
INLINE V below(V a) { return (V){__builtin_floor(a[0]), __builtin_floor(a[1])}; }
INLINE int any(M m) { return (m[0] | m[1]) != 0; }
#endif
`;
