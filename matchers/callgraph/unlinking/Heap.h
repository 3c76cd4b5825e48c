// What is known about nodes and their links on one path through a destructor.
// A node is made up when its link is first read, and is taken to differ from
// those before it, as in a list or a tree.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_HEAP_H
#define UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_HEAP_H

#include "matchers/ast/Syntax.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallSet.h"

namespace clang::unrecurse::unlinking {

using NodeId = unsigned;
using CellId = unsigned;
/// The null pointer as a node, and no cell.
inline constexpr unsigned None = 0;

/// How a type holds nodes. A node held by value counts as null once moved from.
struct Shape {
  enum Holder { Raw, Unique, Shared, ByValue } Holds = Raw;
  enum Layout { Single, Sequence, Array, Map } Form = Single;
  bool IsQueue = false;
};

/// None unless \p T is a link to a \p Class, or a standard container of links.
std::optional<Shape> shapeOf(QualType T, const CXXRecordDecl *Class);

/// Whether a \p T has a \p Class in it, or with \p Borrowed a pointer to one.
bool leadsTo(QualType T, const CXXRecordDecl *Class, bool Borrowed);

enum Size : unsigned { Zero = 1, One = 2, Many = 4, AnySize = 7 };
enum class Position { Front, Back, Current };

/// A variable, temporary, member or element that holds nodes.
struct Cell {
  Shape Type;
  NodeId Target = None;
  /// An element that has been merged into the rest of its container.
  bool Stale = false;

  /// A container has a set of sizes, at most one element that is tracked, and
  /// the rest, which are all null unless it is Occupied.
  unsigned Sizes = Zero;
  CellId Element = None;
  Position At = Position::Front;
  bool Occupied = false;

  bool isContainer() const { return Type.Form != Shape::Single; }
};

struct Node {
  std::optional<bool> IsNull;
  /// It has a shared owner that is not among the cells.
  bool Kept = false;
  /// A cursor has walked to it, so it may be any node from this one on.
  NodeId AliasesFrom = ~0U;
  llvm::SmallMapVector<const FieldDecl *, CellId, 4> Links;
};

struct Heap {
  Heap() { Nodes[None].IsNull = true; }

  std::vector<Node> Nodes{1};
  std::vector<Cell> Cells{1};
  /// Variables and temporaries, oldest first.
  SmallVector<CellId, 8> Locals;
  /// The nodes whose destructors are running.
  SmallVector<NodeId, 2> Dying;

  bool isNull(NodeId N) const { return Nodes[N].IsNull == true; }
  NodeId addNode();
  CellId addEmpty(Shape Type);
  CellId addUnknown(Shape Type);
  CellId link(NodeId N, const FieldDecl *Field, Shape Type);

  /// How many of the cells that can be reached share \p N.
  unsigned countOwners(NodeId N) const;
  /// Forgets the same link of each node that may be the one with \p Written.
  void forgetAliases(CellId Written);

  /// Whether any element of \p C may hold a node.
  bool mayHoldNodes(const Cell &C) const;
  /// Stops tracking the element of \p Container.
  void merge(CellId Container);
  CellId track(CellId Container, Position At);

  /// Forgets what is not true in \p Later as well, and returns whether there
  /// was any. \p Varying has the cells that earlier calls found to change.
  bool widen(const Heap &Later, llvm::SmallSet<CellId, 8> &Varying);

private:
  bool widenLink(CellId Id, const Heap &Later,
                 llvm::SmallSet<CellId, 8> &Varying);
  bool widenContainer(CellId Id, const Heap &Later);
};

} // namespace clang::unrecurse::unlinking

#endif
