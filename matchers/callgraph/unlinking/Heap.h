// The abstract heap on one path through a destructor: nodes and their links.
// A node is created when the link to it is first read, and is assumed to differ
// from all earlier nodes, as it does in a list or a tree.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_HEAP_H
#define UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_HEAP_H

#include "matchers/ast/Syntax.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallSet.h"

namespace clang::unrecurse::unlinking {

using NodeId = unsigned;
using CellId = unsigned;
/// As a NodeId, the null pointer; as a CellId, the absence of a cell.
inline constexpr unsigned None = 0;

/// How a type holds nodes. A node held by value counts as null once moved from.
struct Shape {
  enum Holder { Raw, Unique, Shared, ByValue } Holds = Raw;
  enum Layout { Single, Sequence, Array, Map } Form = Single;
  bool IsQueue = false;
};

/// The shape of \p T, if it is a link to a \p Class or a container of links.
std::optional<Shape> shapeOf(QualType T, const CXXRecordDecl *Class);

/// Whether a \p T contains a \p Class or, with \p Borrowed, refers to one.
bool leadsTo(QualType T, const CXXRecordDecl *Class, bool Borrowed);

/// The possible sizes of a container, as a bit mask.
enum Size : unsigned { Zero = 1, One = 2, Many = 4, AnySize = 7 };
enum class Position { Front, Back, Current };

/// A variable, temporary, member or element that holds nodes.
struct Cell {
  Shape Type;
  NodeId Target = None;
  /// Out of scope, or an element that was merged back into its container.
  bool Stale = false;

  /// A container has a set of possible sizes and at most one tracked element.
  /// Its other elements are all null unless it is Occupied.
  unsigned Sizes = Zero;
  CellId Element = None;
  Position At = Position::Front;
  bool Occupied = false;

  bool isContainer() const { return Type.Form != Shape::Single; }
};

struct Node {
  std::optional<bool> IsNull;
  /// Whether it has a shared owner that is not among the cells.
  bool Kept = false;
  /// A loop has walked to this node, so it may alias any node from this id on.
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

  /// The number of reachable cells that are shared owners of \p N.
  unsigned countOwners(NodeId N) const;
  /// After a store to \p Written, forgets that link in nodes that may alias.
  void forgetAliases(CellId Written);

  /// Whether any element of \p C may hold a node.
  bool mayHoldNodes(const Cell &C) const;
  /// Stops tracking the element of \p Container.
  void merge(CellId Container);
  CellId track(CellId Container, Position At);

  /// Forgets the facts that do not hold in \p Later too, and returns whether
  /// there were any. \p Varying collects the cells that change between calls.
  bool widen(const Heap &Later, llvm::SmallSet<CellId, 8> &Varying);

private:
  bool widenLink(CellId Id, const Heap &Later,
                 llvm::SmallSet<CellId, 8> &Varying);
  bool widenContainer(CellId Id, const Heap &Later);
};

} // namespace clang::unrecurse::unlinking

#endif
