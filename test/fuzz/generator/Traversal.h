// What walks and builders share: how the function gets its node and reaches the
// children, and the one construct that may make a plain loop wrong.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_TRAVERSAL_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_TRAVERSAL_H

#include "Shape.h"
#include "Spelling.h"

namespace unrecurse::fuzz {

enum class NearMiss : uint8_t {
  None,
  // Any function can have these.
  WritesGlobal,
  Throws,
  Guard,
  LocalInBaseCase,
  Shadows,
  Configured,
  // The callee reaches up into the tree that is being read.
  WritesParent,
  Relinks,
  ReadsParent,
  // A result is more than stored, accumulated or passed up.
  ResultLogged,
  ResultDropped,
  ResultReused,
  // These are in the nodes.
  LoggingNodes,
  SharedSubtree,
  HeavyWeights,
  // The link that waits for a result is read, or is not empty.
  ReadsHole,
  FilledHole
};

/// Where a statement stands among the recursive calls.
enum class Moment : uint8_t { Before, Between, After };

enum class Receiver : uint8_t { Pointer, Reference, This };

struct Child {
  std::string Link;
  /// The same link in any other node, such as `left` or `child[i]`.
  std::string Field;
  /// A name for its result that no other child of the node has.
  std::string Local;
};

class Traversal {
public:
  Traversal(UnitContext &Unit, Shape Nodes);

protected:
  using ChildWriter = llvm::function_ref<std::string(const Child &)>;

  /// Half the time, picks one of \p Own or of those that suit any function.
  void pickMiss(std::vector<NearMiss> Own);
  /// Lets the function be a member or take a reference, and guard its calls.
  void pickReceiver();
  /// Whether the miss needs a call's result in a variable.
  bool missesResult() const;
  /// Whether two calls may not be operands of one operator.
  bool hasEffects() const;

  /// The way to \p Member of the function's node.
  std::string at(const std::string &Member) const;
  std::string address() const;
  /// A value for `k`, which reads what the miss changes.
  std::string argument();
  std::string callWith(const std::string &Link,
                       const std::string &Arguments) const;
  std::string call(const Child &Next);
  /// The call, or \p Fallback if it is guarded and the link is null.
  std::string callOr(const Child &Next, const std::string &Fallback);
  std::string guarded(const Child &Next, const std::string &Statements) const;

  /// The statements of the miss that belong at \p Now.
  std::string aside(Moment Now);
  /// The statements of the miss wherever they belong, as calls follow at once.
  std::string asideFirst();
  Exit baseCase(const std::string &Value) const;
  /// The test for a null node, if the function has one.
  std::vector<Branch> nullTest(const std::string &Value);

  /// The children of a node that has a fixed number, in the order of the calls.
  std::vector<Child> children() const;
  /// \p Write for each child, in a row or in a loop. \p Between follows the
  /// first call of a row, and each call of a loop.
  std::string overChildren(ChildWriter Write, const std::string &Between);

  /// The parameter for the node, with a comma, unless it is `this`.
  std::string nodeParameter();
  /// Declarations, the function, and a driver that runs \p Statements for two
  /// values of `k`. \p Parameters precede `k`.
  std::string unit(const std::string &Result, const std::string &Parameters,
                   const std::string &Body, const std::string &Statements);
  /// Declares the driver's variable \p Name, which holds a tree.
  std::string holder(const std::string &Name, const std::string &Value,
                     const std::string &Type = "LINK") const;
  /// Declares `root`.
  std::string grownRoot() const;
  std::string attempted(const std::string &Statements) const;

  UnitContext &Unit;
  Random &Dice;
  Shape Nodes;
  NearMiss Miss = NearMiss::None;
  Receiver Takes = Receiver::Pointer;
  bool TestsNull = true;
  bool GuardsCalls = false;
  bool WritesNode = false;
  /// `node` is a smart pointer.
  bool HoldsNode = false;
  /// A loop must count `i`, and may not add children.
  bool PairsChildren = false;
  /// The number that belongs to this call.
  std::string Key = "node->key";
  /// What each call passes between the node and `k`, with a comma.
  std::string PassedOn;

private:
  bool allows(NearMiss Wanted) const;
  std::string meddling();
  std::string relinking();
  std::string loopFilter(const Child &Next);
  std::pair<std::string, Child> loopHead();

  Names Order;
  Moment MissAt;
  std::string ShadowName;
  /// The loop indexes a container, so that a callee may append to it.
  bool Indexes;
};

} // namespace unrecurse::fuzz

#endif
