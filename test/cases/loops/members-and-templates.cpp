// Loops in members that go on with another object, and in templates.
// std: c++14
// deep: 50000
// heap: same
#include "probe.h"

class Environment
{
public:
    Environment(long name, Environment *outer) : name_(name), outer_(outer) {}

    /** The innermost environment that binds `name`, or null. */
    const Environment *find(long name) const
    {
        if (name == name_)
            return this;
        return outer_ ? outer_->find(name) : nullptr;
    }

    Environment &global() noexcept
    {
        if (!outer_)
            return *this;
        return (*outer_).global();
    }

    long depth() const;
    void touch();
    long uses() const { return uses_ * 3 + name_; }

private:
    void count() { ++uses_; }

    long name_;
    long uses_ = 0;
    Environment *outer_;
};

long Environment::depth() const
{
    return this->outer_ == nullptr ? 0 : outer_->depth() + 1;
}

void Environment::touch()
{
    count(); // an implicit `this`, which must follow the walk
    if (outer_)
        outer_->touch();
}

template <typename T> struct Chain {
  T value;
  Chain *rest;

  const T &operator[](long index) const {
    return index == 0 ? value : (*rest)[index - 1];
  }

  static long size(const Chain *chain) {
    if (!chain) return 0;
    return 1 + Chain::size(chain->rest);
  }
};

template <class Iterator, class Test>
Iterator findIf(Iterator first, Iterator last, const Test &test) {
  if (first == last || test(*first))
    return first;
  // Not this one.
  return findIf(++first, last, test);
}

// A loop is allowed in a constant expression from C++14 on.
constexpr long triangle(long n) { return n == 0 ? 0 : n + triangle(n - 1); }
static_assert(triangle(10) == 55, "still a constant expression");

static void run(long n) {
  Environment *inner = new Environment(0, nullptr);
  auto *numbers = new Chain<long>{-1, nullptr};
  auto *letters = new Chain<char>{'z', nullptr};
  int *squares = new int[n + 1]();
  for (long i = 1; i <= n; ++i) {
    inner = new Environment(i, inner);
    numbers = new Chain<long>{i, numbers};
    letters = new Chain<char>{char('a' + i % 26), letters};
    squares[i] = int(i % 100 * (i % 100));
  }
  inner->touch();
  note("find", inner->find(n / 3)->uses());
  note("unbound", inner->find(-1) == nullptr);
  note("global", inner->global().uses());
  note("depth", inner->depth());
  note("number", (*numbers)[n]);
  note("letter", (*letters)[n / 2]);
  note("sizes", Chain<long>::size(numbers) + Chain<char>::size(letters));
  note("negative", findIf(squares, squares + n, [](int x) { return x < 0; }) - squares);
  note("large", findIf(squares, squares + n, [](long x) { return x > 30; }) - squares);
  note("triangle", triangle(n));
  delete[] squares;
}
