// The plan of a group of functions: all that is decided before their bodies.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_GROUP_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_GROUP_H

#include "Dialect.h"
#include "Scopes.h"

namespace unrecurse::fuzz {

enum class Returns : uint8_t {
  Long,
  Int,
  Bool,
  Pair,
  Void,
  Reference,
  Item,
  Token
};

enum class Takes : uint8_t {
  Number,
  ConstReference,
  Link, ///< The head of a chain that runs through the callers' locals.
  Pointer,
  Reference,
  ItemReference,
  Item,
  Token
};

struct Parameter {
  Takes Kind;
  std::string Name;
  std::string Default = {};

  bool isObject() const { return Kind == Takes::Item || Kind == Takes::Token; }
};

/// Every function also takes its remaining depth, `n`, first.
struct Signature {
  std::string Name;
  Returns Result = Returns::Long;
  std::vector<Parameter> Parameters = {};

  bool returnsObject() const {
    return Result == Returns::Item || Result == Returns::Token;
  }
  /// Such a parameter may end on return or with the caller's full expression,
  /// so nothing observable may follow the call within that expression.
  bool takesObject() const;
};

struct Group {
  std::vector<Signature> Functions;
  /// The class that the functions are members of, if any.
  std::string Owner;
  /// Has no effects, so that its calls may be unordered: `f(a) + f(b)`.
  bool IsPure = false;
  /// Has a parameter T that stands for both `long` and `Item`.
  bool IsTemplate = false;
  bool IsConst = false;
  bool IsNoexcept = false;
  bool IsStatic = false;
  bool Throws = false;
  /// Also stops when a global budget is spent, and so can be run deep.
  bool UsesFuel = false;
  bool UsesLinks = false;
  /// Calls stand only in `return f(...)`, and all results are of one type.
  bool OnlyForwards = false;

  static Group plan(Random &Dice, const Dialect &Lang, const std::string &Name,
                    unsigned Size);

  bool isMember() const { return !Owner.empty(); }
  std::string itemType() const { return IsTemplate ? "T" : "Item"; }
  std::string ownerType() const { return IsTemplate ? Owner + "<T>" : Owner; }
  std::string resultType(Returns Result) const;
  /// The declaration without its body. Only the first one has default
  /// arguments, and a later one of a member stands outside its class.
  std::string declaration(const Signature &Function, bool IsFirst) const;
};

} // namespace unrecurse::fuzz

#endif
