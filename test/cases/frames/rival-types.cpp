// A nearer declaration has the name of a deduced type that a frame must name.
#include "probe.h"

struct Weight { long value; };
Weight weigh(long n) { return {n % 7}; }

namespace library {
namespace detail {
template <class T> struct Box { T value; };
} // namespace detail
template <template <class> class Holder> struct Parcel { Holder<long> held; };
using Boxed = Parcel<detail::Box>;
template <class T> Parcel<detail::Box> wrap(T n) { return {{n % 5}}; }
} // namespace library

namespace detail {
struct Tally { long value; };
} // namespace detail
template <class T> T make(long n) { return T{n % 3}; }
auto tally = make<detail::Tally>;

namespace app {
namespace detail {}
struct Weight { char value; };

long nearer(long n) {
  if (!n) return 0;
  auto weight = weigh(n);
  weight.value += 1000;
  return nearer(n - 1) % 11 + weight.value;
}

long nearerNamespace(long n) {
  if (!n) return 0;
  auto counted = tally(n);
  return nearerNamespace(n - 1) % 11 + counted.value;
}

long templateArgument(long n) {
  if (!n) return 0;
  auto parcel = library::wrap(n);
  return templateArgument(n - 1) % 13 + parcel.held.value;
}
} // namespace app

struct Base { typedef char Weight; };
struct Derived : Base {
  long inherited(long n) {
    if (!n) return 0;
    auto weight = weigh(n);
    return inherited(n - 1) % 17 + weight.value;
  }
};

template <class Weight> long templateParameter(long n) {
  if (!n) return sizeof(Weight);
  auto weight = weigh(n);
  return templateParameter<Weight>(n - 1) % 19 + weight.value;
}

namespace client {
using namespace app;
long used(long n) {
  if (!n) return 0;
  auto weight = weigh(n);
  return used(n - 1) % 23 + weight.value;
}
} // namespace client

static void run(long n) {
  note("nearer", app::nearer(n));
  note("nearer namespace", app::nearerNamespace(n));
  note("template argument", app::templateArgument(n));
  note("inherited", Derived().inherited(n));
  note("template parameter", templateParameter<short>(n));
  note("used", client::used(n));
}
