// Lists of each kind of link, with nothing to see, with payloads that end after
// the nodes below, and with payloads that end before them.
// std: c++11
// heap: same
// deep: 100000
#include "probe.h"
#include <memory>
#include <string>

struct Silent {
  std::string name;
  std::unique_ptr<Silent> next;
};

struct Late {
  Item payload;
  std::unique_ptr<Late> next;
};

struct Early {
  std::unique_ptr<Early> next;
  Item payload;
};

struct BothSides {
  Item late;
  std::unique_ptr<BothSides> next;
  std::unique_ptr<Scope> early;
};

class Defaulted {
public:
  Defaulted(long id, std::unique_ptr<Defaulted> rest)
      : node(id), path(std::move(rest)) {}
  ~Defaulted() = default; // stays here

private:
  Scope node;
  std::unique_ptr<Defaulted> path;
};

struct OutOfLine {
  ~OutOfLine();
  std::unique_ptr<OutOfLine> next;
};
OutOfLine::~OutOfLine() = default;

struct Raw {
  Raw *previous, *next;
  ~Raw() { delete next; }
};

struct RawLate {
  long id;
  RawLate *next;
  ~RawLate() {
    if (next != NULL) {
      delete next; // the rest
      next = NULL;
    }
    note("after", id);
  }
};

struct Announcing {
  long id;
  std::unique_ptr<Announcing> next;
  ~Announcing() { note("before", id); }
};

template <class T> class Stack {
public:
  void push(T value) { top.reset(new Node{std::move(value), std::move(top)}); }

private:
  struct Node {
    T value;
    std::unique_ptr<Node> next;
  };
  std::unique_ptr<Node> top;
};

static void run(long n) {
  Silent silent;
  std::unique_ptr<Late> late;
  std::unique_ptr<Early> early;
  std::unique_ptr<BothSides> both;
  std::unique_ptr<Defaulted> defaulted;
  std::unique_ptr<OutOfLine> outOfLine;
  std::unique_ptr<Announcing> announcing;
  Raw *raw = nullptr;
  RawLate *rawLate = nullptr;
  Stack<Item> items;
  Stack<int> numbers;
  for (long i = 0; i < n; ++i) {
    std::unique_ptr<Silent> rest(new Silent(std::move(silent)));
    silent = Silent{"name", std::move(rest)};
    late.reset(new Late{Item(i), std::move(late)});
    early.reset(new Early{std::move(early), Item(i)});
    both.reset(new BothSides{Item(i), std::move(both),
                             std::unique_ptr<Scope>(new Scope(i))});
    defaulted.reset(new Defaulted(i, std::move(defaulted)));
    outOfLine.reset(new OutOfLine{std::move(outOfLine)});
    announcing.reset(new Announcing{i, std::move(announcing)});
    raw = new Raw{nullptr, raw};
    rawLate = new RawLate{i, rawLate};
    items.push(Item(i));
    numbers.push(1);
  }
  delete raw;
  delete rawLate;
}
