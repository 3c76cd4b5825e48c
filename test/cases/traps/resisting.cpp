// What no form can take. These may stay recursive, but must not be broken.
// std: c++11
// deep: 5000
// may-decline
#include "probe.h"
#include <csetjmp>
#include <cstdarg>

long scratch(long n, const long *above) {
  long *mine = static_cast<long *>(__builtin_alloca(sizeof(long) * (1 + n % 3)));
  *mine = *above + n;
  return n ? scratch(n - 1, mine) - *above : *mine;
}

long variadic(long n, ...) {
  va_list arguments;
  va_start(arguments, n);
  long carried = va_arg(arguments, long);
  va_end(arguments);
  return n ? variadic(n - 1, carried + n) : carried;
}

// Each level jumps back to the one above it.
void jumping(long n, std::jmp_buf *above) {
  std::jmp_buf here;
  if (n > 0) {
    if (setjmp(here) == 0) jumping(n - 1, &here);
  }
  note("jump", n);
  if (above) std::longjmp(*above, 1);
}

// The exception lives, and can be rethrown, until its handler ends.
long inHandler(long n) {
  try {
    throw Item(n);
  } catch (const Item &item) {
    return n ? inHandler(n - 1) : item.id;
  }
}

struct Widget {
  Widget *parent = nullptr;
  virtual ~Widget() {}
  virtual long offset() const { return parent ? parent->offset() + 1 : 0; }
};
struct Window : Widget {
  long offset() const override { return parent ? parent->offset() + 50 : 7; }
};

// In C++11 the body can hold no loop.
constexpr long digits(long n) { return n < 10 ? 1 : 1 + digits(n / 10); }
static_assert(digits(12345) == 5, "still a constant expression");

// The inactive branch recurses too.
long configured(long n) {
  if (n == 0) return 0;
#if defined(COUNT_TWICE)
  return configured(n - 1) + configured(n - 1);
#else
  return configured(n - 1) + 1;
#endif
}

static void run(long n) {
  note("scratch", scratch(n, &n));
  note("variadic", variadic(n, 1L));
  jumping(n, nullptr);
  note("handler", inHandler(n));
  Widget *widget = new Window;
  for (long i = 0; i < n; ++i) {
    Widget *child = i % 4 == 1 ? new Window : new Widget;
    child->parent = widget;
    widget = child;
  }
  note("offset", widget->offset());
  note("digits", digits(n));
  note("configured", configured(n));
}
