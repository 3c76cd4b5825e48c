// The nodes that a walk or a builder works on, and the code that grows and
// shows a tree of them without recursion.
//
// Text for such a unit says NODE for the type of a node, LINK for that of a
// link, SELF for the unit's name and NIL for a null pointer.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_SHAPE_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_SHAPE_H

#include "Context.h"
#include "Links.h"

namespace unrecurse::fuzz {

enum class Layout : uint8_t {
  Named,
  /// A first child and a next sibling, which a loop follows.
  Siblings,
  Array,
  /// A vector in C++; a pointer and a count in C.
  Container
};

enum class Ownership : uint8_t { Malloc, New, Unique, Shared };

class Shape {
public:
  /// Draws who owns the nodes, and what the links are called.
  Shape(UnitContext &Unit, Layout Form, unsigned Arity, bool MayOwn = true);

  bool owns() const { return Owner >= Ownership::Unique; }
  bool isContainer() const { return Form == Layout::Container; }

  /// \p Link as a plain pointer.
  std::string get(const std::string &Link) const;
  std::string moved(const std::string &Link) const;

  /// For a container. \p Node is the way to its members, such as `node->`.
  std::string count(const std::string &Node) const;
  std::string back(const std::string &Node) const;
  /// Here \p Pointer points to the node.
  std::string append(const std::string &Pointer, const std::string &Link) const;

  /// A new node. \p Children are in the order of Links, or empty for none.
  std::string make(const std::string &Key, Names Children = {},
                   const std::string &Parent = "NIL") const;
  /// A new node that is all zeros.
  std::string blank() const;
  /// Whether make() fixes the order of its operands and the allocation.
  bool makesInOrder() const;
  /// Frees `node` alone.
  std::string release() const;

  /// The type with \p Method in it, `grow_SELF(n, seed, odd)`, in whose tree
  /// the node number `odd` has another key, and `show_SELF(root)`.
  std::string declarations(const std::string &Method) const;
  /// Replaces NODE, LINK, SELF and NIL.
  std::string expand(const std::string &Text) const;

  Layout Form;
  Ownership Owner;
  /// As they are declared. A container has none.
  Names Links;
  /// The destructor and the allocator are traced.
  bool Logs = false;
  /// A throw between two allocations would show when each was made.
  bool LogsOperatorNew = true;
  /// Each subtree has a `weight` that fits a long, but a path need not.
  bool IsWeighted = false;
  /// A binary search for 500 follows the longest path of a deep tree.
  bool IsOrdered = false;

private:
  std::string linkType() const;
  std::string members() const;
  std::string maker() const;
  std::string appender() const;
  std::string descent() const;
  std::string attacher() const;
  std::string grower() const;
  std::string shower() const;

  UnitContext &Unit;
  /// `make_unique` and `make_shared` stand in for `new` where they can.
  bool UsesFactory;
};

} // namespace unrecurse::fuzz

#endif
