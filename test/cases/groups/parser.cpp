// A descent parser: private members in and out of line, each with its own result type.
// deep: 10000
#include "probe.h"
#include <optional>
#include <string>
#include <vector>

struct SyntaxError { long offset; };

class Parser {
public:
  explicit Parser(const std::string &text) : text_(text) {}

  /// sum := product (('+' | '-') product)*
  long sum() {
    Nesting nesting(*this);
    long value = product().id;
    while (peek() == '+' || peek() == '-') {
      const bool adds = text_[at_++] == '+';
      value += adds ? product().id : -product().id;
    }
    return value % 1009;
  }

  long deepest = 0, depth = 0;

private:
  struct Nesting {
    explicit Nesting(Parser &p) : parser(p) {
      if (++parser.depth > parser.deepest) parser.deepest = parser.depth;
    }
    ~Nesting() { note("leave", parser.depth--); }
    Parser &parser;
  };

  Item product();
  bool unary(long &value, int sign = 1);
  std::optional<long> primary();
  void arguments(std::vector<long> *into);

  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  bool accept(char wanted) { return peek() == wanted && ++at_; }
  void expect(char wanted) {
    if (!accept(wanted)) throw SyntaxError{long(at_)};
  }

  const std::string &text_;
  size_t at_ = 0;
};

// product := unary ('*' unary)*
Item Parser::product() {
  long value = 1;
  do {
    long factor;
    if (!unary(factor)) throw SyntaxError{long(at_)};
    value = value * factor % 1009;
  } while (accept('*'));
  return Item(value);
}

bool Parser::unary(long &value, int sign)
{
    if (accept('-'))
        return unary(value, -sign);
    if (auto operand = primary())
    {
        value = sign * *operand;
        return true;
    }
    return false;
}

std::optional<long> Parser::primary() {
  if (peek() >= '0' && peek() <= '9') return text_[at_++] - '0';
  if (accept('(')) {
    long inner = sum();
    expect(')');
    return inner;
  }
  if (!accept('[')) return std::nullopt;
  // A list stands for its last element plus its length.
  std::vector<long> values;
  arguments(&values);
  expect(']');
  return values.back() + long(values.size());
}

void Parser::arguments(std::vector<long> *into) {
  into->push_back(sum());
  if (accept(',')) arguments(into);
}

static void parse(const std::string &text) {
  Parser parser(text);
  try {
    note("value", parser.sum());
  } catch (const SyntaxError &error) {
    note("error", error.offset);
  }
  note("deepest", parser.deepest);
  note("depth", parser.depth);
}

static void run(long n) {
  std::string open, close;
  for (long i = 0; i < n; ++i) open += i % 3 ? "2*-(1+" : "[4,";
  for (long i = n; i-- > 0;) close += i % 3 ? ")-3" : ",5]";
  parse(open + "7" + close);
  parse(open + "?" + close);
}
