// Templates whose arguments differ round the cycle.
// deep: 10000
#include "probe.h"

struct Position { long score; const Position *moves[2]; };

// Each instantiation calls the other.
template <bool Maximise> long minimax(const Position &position) {
  long best = position.score;
  for (const Position *next : position.moves) {
    if (!next) continue;
    const long reply = minimax<!Maximise>(*next);
    if (Maximise ? reply > best : reply < best) best = reply;
  }
  return best + (Maximise ? -1 : 2);
}

// The two types trade places at every level.
template <class A, class B> A trade(const A &a, const B &b, long n) {
  if (n == 0) return a;
  B other = trade(b, a, n - 1);
  return A((long(other) + long(sizeof(A)) + n) % 100);
}

// A reader in the style of the header-only JSON libraries.
enum Flags : unsigned { Plain = 0, Traced = 1 };

template <class Letter> class Reader {
public:
  explicit Reader(const Letter *text) : at_(text) {}

  template <unsigned F, class Handler> bool value(Handler &handler) {
    switch (*at_) {
      case '[': return array<F>(handler);
      case '<': return this->template quoted<F | Traced>(handler);
      case 'x': ++at_; return handler.leaf();
      default:  return false;
    }
  }

private:
  template <unsigned F, class Handler> bool array(Handler &handler) {
    ++at_;
    typename Handler::Count count = 0;
    while (*at_ != ']') {
      if (!value<F>(handler))
        return false; // the handler hears nothing more
      ++count;
    }
    ++at_;
    if (F & Traced) note("traced", count);
    return handler.end(count);
  }

  template <unsigned F, class Handler> bool quoted(Handler &handler);

  const Letter *at_;
};

template <class Letter>
template <unsigned F, class Handler>
bool Reader<Letter>::quoted(Handler &handler)
{
    Scope quote(F);
    ++at_;
    return value<F>(handler) && *at_++ == '>';
}

struct Counter {
  using Count = int;
  long leaves = 0;
  bool leaf() { return ++leaves > 0; }
  bool end(Count count) { return note("end", count), true; }
};

struct Impatient {
  using Count = unsigned char;
  long patience;
  bool leaf() { return true; }
  bool end(Count) { return patience-- > 0; }
};

template <class Letter, class Handler> static void read(long n, Handler handler) {
  Letter *text = new Letter[3 * n + 2](), *at = text;
  for (long i = 0; i < n; ++i) *at++ = i % 5 == 2 ? '<' : '[';
  *at++ = 'x';
  for (long i = n; i-- > 0;) {
    if (i % 5 == 0) *at++ = 'x';
    *at++ = i % 5 == 2 ? '>' : ']';
  }
  note("read", Reader<Letter>(text).template value<Plain>(handler));
  delete[] text;
}

// The call names a dependent class, and not an object.
template <class T> struct Visitor {
  static long visit(long n) { return n == 0 ? 0 : T::descend(n) + 1; }
};
template <class T> struct Rewriter {
  static long descend(long n) {
    long below = Visitor<Rewriter>::visit(n - 1);
    return below % 9 + long(sizeof(T));
  }
};

static void run(long n) {
  note("qualified", Rewriter<short>::descend(n + 1));
  const Position *leaf = new Position{20, {}}, *game = leaf;
  for (long i = 0; i < n; ++i) game = new Position{i * 7 % 41, {i % 4 ? nullptr : leaf, game}};
  note("minimax", minimax<true>(*game));
  note("trade", trade('a', 2.5, n));
  read<char>(n, Counter());
  read<wchar_t>(n, Impatient{n / 2});
}
