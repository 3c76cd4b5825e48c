// Structures that no single loop can take apart, and that only free memory.
// deep: 50000
#include "probe.h"
#include <array>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

struct Value {
  std::variant<long, std::string, std::vector<Value>,
               std::map<std::string, Value>>
      data;
};

struct Expr {
  virtual ~Expr() = default;
  virtual long sign() const { return 1; }
};
struct Negate : Expr {
  std::unique_ptr<Expr> operand;
  long sign() const override { return -1; }
};
class Sum : public Expr {
public:
  Sum(Expr *a, Expr *b) : left(a), right(b) {}
  ~Sum() override {
    delete left;
    delete right;
  }

private:
  Expr *left, *right;
};

struct Statement;
struct Block {
  std::deque<std::unique_ptr<Statement>> statements;
};
struct Statement {
  std::optional<Block> body;
};

struct Trie {
  std::unique_ptr<Trie> letters[3];
  std::array<std::shared_ptr<const Trie>, 2> digits;
};

#define RELEASE(member) delete member
class Tagged {
public:
  explicit Tagged(Tagged *inner) : many(new std::vector<Tagged *>{inner}) {}
  ~Tagged() { clear(); }
  void clear() {
    if (many)
      for (Tagged *each : *many)
        RELEASE(each);
    delete many;
    many = nullptr;
  }

private:
  std::vector<Tagged *> *many;
};

struct Widget {
  std::vector<Widget *> children;
  std::map<int, Widget *> byId;
  std::unique_ptr<Widget> popup;
  char *title = nullptr;
  ~Widget() {
    for (size_t i = 0; i < children.size(); ++i)
      delete children[i];
    for (auto it = byId.begin(); it != byId.end(); ++it)
      delete it->second;
    popup.reset();
    free(title);
  }
};

template <class T> struct Tree {
  T value;
  std::vector<Tree> children;
};

static void run(long n) {
  Value value;
  Expr *expr = new Expr;
  Block block;
  auto trie = std::make_unique<Trie>();
  Tagged *tagged = nullptr;
  auto *widget = new Widget;
  Tree<std::string> tree;
  for (long i = 0; i < n; ++i) {
    Value outer;
    if (i % 2)
      outer.data.emplace<2>().push_back(std::move(value));
    else
      outer.data.emplace<3>()["key"] = std::move(value);
    value = std::move(outer);

    auto *negate = new Negate;
    negate->operand.reset(expr);
    expr = new Sum(new Expr, negate);

    auto statement = std::make_unique<Statement>(Statement{std::move(block)});
    block = Block();
    block.statements.push_back(std::move(statement));

    auto above = std::make_unique<Trie>();
    if (i % 2)
      above->letters[i % 3] = std::move(trie);
    else
      above->digits[1] = std::move(trie);
    trie = std::move(above);

    tagged = new Tagged(tagged);

    auto *parent = new Widget;
    if (i % 3 == 0)
      parent->children = {new Widget, widget};
    else if (i % 3 == 1)
      parent->byId[1] = widget;
    else
      parent->popup.reset(widget);
    widget = parent;

    Tree<std::string> root{"root", {}};
    root.children.push_back(std::move(tree));
    tree = std::move(root);
  }
  note("sign", expr->sign());
  delete expr;
  delete tagged;
  delete widget;
}
