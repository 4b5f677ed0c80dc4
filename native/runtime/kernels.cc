#include "runtime/kernels.h"

#include <algorithm>
#include <cstring>

#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__)) && !defined(_MSC_VER)
#define X86_TARGETS
#endif

// GCC vectorises a short loop only if it has not unrolled it first.
#if defined(__GNUC__) && !defined(__clang__)
#define KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define KEEP_LOOP
#endif

namespace tropical {
namespace {

// By value, unlike std::min and std::max, whose references can defeat the vectoriser.
template <typename T>
inline T lesser(T a, T b) {
  return a < b ? a : b;
}
template <typename T>
inline T greater(T a, T b) {
  return a > b ? a : b;
}

namespace portable {
constexpr char kName[] = "portable";
#if defined(__GNUC__) || defined(__clang__)
using Pack = double __attribute__((vector_size(16)));
#else
using Pack = double;
#endif
#define KERNEL
#include "runtime/kernel_bodies.h"
#undef KERNEL
}  // namespace portable

#ifdef X86_TARGETS
namespace avx2 {
constexpr char kName[] = "avx2";
using Pack = double __attribute__((vector_size(32)));
#define KERNEL __attribute__((target("avx2")))
#include "runtime/kernel_bodies.h"
#undef KERNEL
}  // namespace avx2

namespace avx512 {
constexpr char kName[] = "avx512";
using Pack = double __attribute__((vector_size(64)));
#define KERNEL __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))
#include "runtime/kernel_bodies.h"
#undef KERNEL
}  // namespace avx512
#endif

}  // namespace

std::vector<const Kernels*> supportedKernels() {
  std::vector<const Kernels*> sets;
#ifdef X86_TARGETS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    sets.push_back(&avx512::kKernels);
  }
  if (__builtin_cpu_supports("avx2")) sets.push_back(&avx2::kKernels);
#endif
  sets.push_back(&portable::kKernels);
  return sets;
}

}  // namespace tropical
