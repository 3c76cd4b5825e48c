// The operations on the abstract heap, and its widening at the head of a loop.
#include "matchers/callgraph/unlinking/Heap.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/ClassUsageIndex.h"

namespace clang::unrecurse::unlinking {

/// Resolves `decltype(next)`, which Clang leaves dependent in a template.
static QualType resolved(QualType T) {
  const auto *Of = T->isDependentType() ? T->getAs<DecltypeType>() : nullptr;
  return Of ? Of->getUnderlyingExpr()->getType() : T;
}

static bool isClass(QualType T, const CXXRecordDecl *Class) {
  return !T.isNull() && declaresSameEntity(T->getAsCXXRecordDecl(), Class);
}

static std::optional<Shape> shapeOfElement(QualType T, Shape::Layout Form,
                                           const CXXRecordDecl *Class) {
  if (isClass(T, Class))
    return Shape{Shape::ByValue, Form};
  if (!isClass(linkedType(T), Class))
    return std::nullopt;
  return Shape{T->isPointerType()                ? Shape::Raw
               : stdClassName(T) == "unique_ptr" ? Shape::Unique
                                                 : Shape::Shared,
               Form};
}

std::optional<Shape> shapeOf(QualType T, const CXXRecordDecl *Class) {
  T = resolved(T);
  if (const ArrayType *Array = T->getAsArrayTypeUnsafe())
    return shapeOfElement(Array->getElementType(), Shape::Array, Class);
  StringRef Name = stdClassName(T);
  SmallVector<QualType, 3> Arguments = typeArguments(T);
  if (Name.ends_with("map") && Arguments.size() > 1)
    return shapeOfElement(Arguments[1], Shape::Map, Class);
  if (Arguments.empty() ||
      !llvm::is_contained({"array", "deque", "forward_list", "list", "queue",
                           "stack", "vector"},
                          Name))
    return shapeOfElement(T, Shape::Single, Class);
  std::optional<Shape> Result =
      shapeOfElement(resolved(Arguments[0]),
                     Name == "array" ? Shape::Array : Shape::Sequence, Class);
  if (Result)
    Result->IsQueue = Name == "queue";
  return Result;
}

/// Whether destroying a \p Holder may run the destructor written for \p Class.
static bool mayStandFor(const CXXRecordDecl *Holder,
                        const CXXRecordDecl *Class) {
  if (writtenClass(Holder) == writtenClass(Class))
    return true;
  return Holder->hasDefinition() && Holder->isPolymorphic() &&
         Class->isDerivedFrom(Holder);
}

bool leadsTo(QualType T, const CXXRecordDecl *Class, bool Borrowed) {
  if (T.isNull())
    return false;
  T = elementOf(resolved(T));
  if (T->isPointerType() || T->isReferenceType())
    return Borrowed && leadsTo(T->getPointeeType(), Class, Borrowed);
  const CXXRecordDecl *Holder = T->getAsCXXRecordDecl();
  if (Holder && mayStandFor(Holder, Class))
    return true;
  // A class of the user's that destroys nodes would be on the cycle itself.
  if ((Holder && !isInSystemHeader(Holder)) || (!Borrowed && isStdHandle(T)) ||
      llvm::is_contained({"allocator", "enable_shared_from_this", "weak_ptr"},
                         stdClassName(T)) ||
      (!Borrowed && Holder && !T->isDependentType() && !destructorOf(T)))
    return false;
  return llvm::any_of(typeArguments(T), [&](QualType Part) {
    return leadsTo(Part, Class, Borrowed);
  });
}

NodeId Heap::addNode() {
  Nodes.emplace_back();
  return Nodes.size() - 1;
}

CellId Heap::addEmpty(Shape Type) {
  Cells.push_back({Type});
  if (Type.Form == Shape::Array)
    Cells.back().Sizes = AnySize;
  return Cells.size() - 1;
}

CellId Heap::addUnknown(Shape Type) {
  CellId Id = addEmpty(Type);
  if (Cells[Id].isContainer()) {
    Cells[Id].Sizes = AnySize;
    Cells[Id].Occupied = true;
  } else {
    Cells[Id].Target = addNode();
  }
  return Id;
}

CellId Heap::link(NodeId N, const FieldDecl *Field, Shape Type) {
  if (CellId Known = Nodes[N].Links.lookup(Field))
    return Known;
  CellId Id = addUnknown(Type);
  if (NodeId Below = Cells[Id].Target)
    Nodes[Below].AliasesFrom = Nodes[N].AliasesFrom;
  return Nodes[N].Links[Field] = Id;
}

unsigned Heap::countOwners(NodeId N) const {
  llvm::SmallSetVector<CellId, 16> Reached(Locals.begin(), Locals.end());
  auto Enter = [&](NodeId From) {
    Reached.insert_range(llvm::make_second_range(Nodes[From].Links));
  };
  llvm::for_each(Dying, Enter);
  unsigned Count = 0;
  for (size_t I = 0; I < Reached.size(); ++I) {
    const Cell &C = Cells[Reached[I]];
    Count += C.Target == N && C.Type.Holds == Shape::Shared;
    Reached.insert(C.Element);
    Enter(C.Target);
  }
  return Count;
}

void Heap::forgetAliases(CellId Written) {
  SmallVector<CellId> Aliases;
  for (auto [N, Holder] : llvm::enumerate(Nodes))
    for (auto [Field, Id] : Holder.Links)
      if (Id == Written || Cells[Id].Element == Written)
        for (auto [M, Other] : llvm::enumerate(Nodes))
          if (M != N && (Holder.AliasesFrom <= M || Other.AliasesFrom <= N))
            Aliases.push_back(Other.Links.lookup(Field));
  llvm::erase(Aliases, None);
  for (CellId Id : Aliases) {
    merge(Id);
    CellId Unknown = addUnknown(Cells[Id].Type);
    Cells[Id] = Cells[Unknown];
  }
}

bool Heap::mayHoldNodes(const Cell &C) const {
  unsigned WithRest = C.Element ? Many : One | Many;
  return (C.Occupied && (C.Sizes & WithRest)) ||
         !isNull(Cells[C.Element].Target);
}

void Heap::merge(CellId Container) {
  Cell &C = Cells[Container];
  C.Occupied = mayHoldNodes(C);
  if (CellId Element = std::exchange(C.Element, None))
    Cells[Element].Stale = true;
}

CellId Heap::track(CellId Container, Position At) {
  if (Cells[Container].Element && Cells[Container].At == At)
    return Cells[Container].Element;
  merge(Container);
  Shape Type{Cells[Container].Type.Holds};
  CellId Id = Cells[Container].Occupied ? addUnknown(Type) : addEmpty(Type);
  Cells[Container].At = At;
  return Cells[Container].Element = Id;
}

/// Whether the node in \p Id outlives that cell.
static bool hasOtherOwner(const Heap &H, CellId Id) {
  NodeId N = H.Cells[Id].Target;
  return H.Cells[Id].Type.Holds == Shape::Shared &&
         (H.isNull(N) || H.Nodes[N].Kept || H.countOwners(N) > 1);
}

bool Heap::widenLink(CellId Id, const Heap &Later,
                     llvm::SmallSet<CellId, 8> &Varying) {
  NodeId Old = Cells[Id].Target, New = Later.Cells[Id].Target;
  bool Same = Old == New || (isNull(Old) && Later.isNull(New));
  if (Same || Varying.contains(Id)) {
    bool Holds = Same && !Varying.contains(Id) ? Later.Nodes[Old].Kept
                                               : hasOtherOwner(Later, Id);
    return !Holds && std::exchange(Nodes[Old].Kept, false);
  }
  Varying.insert(Id);
  NodeId Any = addNode();
  Nodes[Any].Kept = hasOtherOwner(*this, Id) && hasOtherOwner(Later, Id);
  if (Cells[Id].Type.Holds == Shape::Raw && llvm::is_contained(Locals, Id))
    Nodes[Any].AliasesFrom = Old ? Old : std::min(New, Any);
  Cells[Id].Target = Any;
  return true;
}

bool Heap::widenContainer(CellId Id, const Heap &Later) {
  const Cell Old = Cells[Id], &New = Later.Cells[Id];
  if (Old.Element != New.Element)
    merge(Id);
  Cell &C = Cells[Id];
  C.Sizes |= New.Sizes;
  C.Occupied |= C.Element ? New.Occupied : Later.mayHoldNodes(New);
  return C.Sizes != Old.Sizes || C.Occupied != Old.Occupied ||
         C.Element != Old.Element;
}

bool Heap::widen(const Heap &Later, llvm::SmallSet<CellId, 8> &Varying) {
  assert(Later.Cells.size() >= Cells.size() && "cells are never removed");
  bool Changed = false;
  for (CellId Id = 1; Id < Cells.size(); ++Id)
    if (!Cells[Id].Stale)
      Changed |= Cells[Id].isContainer() ? widenContainer(Id, Later)
                                         : widenLink(Id, Later, Varying);
  return Changed;
}

} // namespace clang::unrecurse::unlinking
