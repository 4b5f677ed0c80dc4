// Lets an addon built on a new Linux load wherever Node does. binding.gyp links libstdc++ in, and sends the
// calls here that glibc 2.34 gave new versions; scripts/check-symbols.mjs holds the result to Node's own needs.
#include <pthread.h>

#if defined(__GLIBC__) && defined(__x86_64__)
#define OLD(name) __asm__(".symver old_" #name "," #name "@GLIBC_2.2.5")
#elif defined(__GLIBC__) && defined(__aarch64__)
#define OLD(name) __asm__(".symver old_" #name "," #name "@GLIBC_2.17")
#else
#define OLD(name)
#define old_pthread_create __real_pthread_create
#define old_pthread_join __real_pthread_join
#define old_pthread_detach __real_pthread_detach
#define old_pthread_once __real_pthread_once
#define old_strtoul strtoul
#endif

#define WRAP(name, parameters, arguments) \
  int old_##name parameters;              \
  OLD(name);                              \
  int __wrap_##name parameters { return old_##name arguments; }

extern "C" {
WRAP(pthread_create, (pthread_t * thread, const pthread_attr_t* attributes, void* (*run)(void*), void* argument),
     (thread, attributes, run, argument))
WRAP(pthread_join, (pthread_t thread, void** result), (thread, result))
WRAP(pthread_detach, (pthread_t thread), (thread))
WRAP(pthread_once, (pthread_once_t * once, void (*run)()), (once, run))

// New in glibc 2.38, and called by libstdc++ 13. It differs from the old one only in reading the prefix 0b.
unsigned long old_strtoul(const char* text, char** end, int base) noexcept;
OLD(strtoul);
__attribute__((visibility("hidden"))) unsigned long __isoc23_strtoul(const char* text, char** end, int base) {
  return old_strtoul(text, end, base);
}

// New in glibc 2.32. Saying no is always safe.
__attribute__((visibility("hidden"))) char __libc_single_threaded = 0;
}
