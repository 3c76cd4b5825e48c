// The part of the Interpreter that models smart pointers and containers.
#include "matchers/callgraph/unlinking/Interpreter.h"

namespace clang::unrecurse::unlinking {

/// Whether moving a \p Class moves each of its links.
static bool movesMemberwise(const CXXRecordDecl *Class) {
  return llvm::any_of(Class->ctors(),
                      [](const CXXConstructorDecl *Constructor) {
                        return Constructor->isMoveConstructor() &&
                               Constructor->isDefaulted();
                      }) &&
         llvm::none_of(Class->methods(), [](const CXXMethodDecl *Method) {
           return Method->isMoveAssignmentOperator() && !Method->isDefaulted();
         });
}

/// Returns the node in \p From, and sets From to null if that is a move.
NodeId Interpreter::take(Value From, Shape::Holder Into) {
  NodeId N = pointee(From);
  Shape::Holder Holds =
      From.Is == Value::Place ? Now.Cells[From.Id].Type.Holds : Shape::Raw;
  if (From.Is == Value::Object ||
      ((Holds == Shape::ByValue || Into == Shape::ByValue) &&
       (Holds != Into || !From.Moved || !movesMemberwise(Class))))
    fail();
  if (Holds == Shape::Unique || (Holds != Shape::Raw && From.Moved))
    Now.Cells[From.Id].Target = None;
  return N;
}

void Interpreter::release(NodeId N, Shape::Holder Holds) {
  if (Holds == Shape::Raw || Now.isNull(N))
    return;
  if (Holds == Shape::Shared) {
    if (Now.countOwners(N) > 0)
      return;
    // This node may have been the unknown owner of any other node.
    bool Kept = Now.Nodes[N].Kept;
    for (Node &Each : Now.Nodes)
      Each.Kept = false;
    if (Kept) {
      for (auto [Field, Id] : Now.Nodes[N].Links)
        if (Now.Cells[Id].Type.Holds == Shape::Shared)
          Now.Nodes[Now.Cells[Id].Target].Kept = true;
      return;
    }
  }
  destroy(N);
}

void Interpreter::clear(CellId Id) {
  const Cell Old = Now.Cells[Id];
  Now.Cells[Id].Target = Now.Cells[Id].Element = None;
  Now.Cells[Id].Occupied = false;
  Now.Cells[Id].Sizes = Old.Type.Form == Shape::Array ? AnySize : Zero;
  release(Old.Target, Old.Type.Holds);
  if (Old.Element) {
    clear(Old.Element);
    Now.Cells[Old.Element].Stale = true;
  }
  if (Now.mayHoldNodes(Old))
    release(Now.addNode(), Old.Type.Holds);
}

void Interpreter::swap(Value Left, Value Right) {
  if (Left.Is != Value::Place || Right.Is != Value::Place ||
      Now.Cells[Left.Id].Stale || Now.Cells[Right.Id].Stale ||
      (!isContainer(Left) && Now.Cells[Left.Id].Type.Holds == Shape::ByValue)) {
    fail();
    return;
  }
  std::swap(Now.Cells[Left.Id], Now.Cells[Right.Id]);
  for (CellId Id : {Left.Id, Right.Id})
    if (!Now.isNull(Now.Cells[Id].Target) || Now.mayHoldNodes(Now.Cells[Id]))
      Now.forgetAliases(Id);
}

Value Interpreter::construct(Shape Type, ArrayRef<Value> Given) {
  CellId Id = Now.addEmpty(Type);
  Now.Locals.push_back(Id);
  Value Result{Value::Place, Id, true};
  if (Type.Form == Shape::Single) {
    if (Given.size() > 1)
      return fail();
    NodeId N = Given.empty() ? None : take(Given[0], Type.Holds);
    Now.Cells[Id].Target = N;
  } else if (Given.size() == 2 && Given[0].Is == Value::Begin) {
    append(Id, Given[0], Given[1]);
  } else if (Given.size() == 1 && isContainer(Given[0])) {
    if (Given[0].Moved)
      swap(Result, Given[0]);
    else
      append(Id, {Value::Begin, Given[0].Id}, {Value::End, Given[0].Id});
    Now.Cells[Id].Type = Type;
  } else {
    for (Value V : Given)
      push(Id, Position::Back, V);
  }
  return Result;
}

/// As in the standard owners, the old value is destroyed after the store.
void Interpreter::assign(CellId To, Value From) {
  size_t Locals = Now.Locals.size();
  Shape Type = Now.Cells[To].Type;
  if (Type.Form == Shape::Single && Type.Holds == Shape::ByValue) {
    NodeId N = take(From, Type.Holds);
    return release(std::exchange(Now.Cells[To].Target, N), Type.Holds);
  }
  bool IsEmpty = From.Is == Value::Exactly && From.Id == 0;
  swap({Value::Place, To},
       IsEmpty ? construct(Type, {}) : construct(Type, From));
  destroyLocals(Locals);
}

CellId Interpreter::element(CellId Container, Position At) {
  if (!(Now.Cells[Container].Sizes &= ~Zero))
    Now.Abandoned = true;
  return Now.track(Container, At);
}

void Interpreter::push(CellId Container, Position At, Value V) {
  NodeId N = take(V, Now.Cells[Container].Type.Holds);
  if (Now.Cells[Container].At == At)
    Now.merge(Container);
  Cell &C = Now.Cells[Container];
  C.Sizes = (C.Sizes & Zero ? One : 0U) | (C.Sizes & ~Zero ? Many : 0U);
  C.Occupied |= !Now.isNull(N);
  Now.forgetAliases(Container);
}

void Interpreter::pop(CellId Container, Position At) {
  CellId Last = element(Container, At);
  Cell &C = Now.Cells[Container];
  C.Sizes = (C.Sizes & One ? Zero : 0U) | (C.Sizes & Many ? One | Many : 0U);
  C.Element = None;
  clear(Last);
  Now.Cells[Last].Stale = true;
}

void Interpreter::append(CellId Container, Value First, Value Last) {
  if (First.Is != Value::Begin || Last.Is != Value::End ||
      First.Id != Last.Id || First.Id == Container) {
    fail();
    return;
  }
  Now.merge(First.Id);
  Cell &From = Now.Cells[First.Id], &To = Now.Cells[Container];
  if (From.Sizes == Zero)
    return;
  // A map drops duplicate keys, and copying a node copies all below it.
  if (To.Type.Form == Shape::Map || (From.Type.Holds == Shape::ByValue &&
                                     !(First.Moved && movesMemberwise(Class))))
    fail();
  if (To.At == Position::Back)
    Now.merge(Container);
  To.Sizes |= One | Many;
  To.Occupied |= From.Occupied;
  From.Occupied &= !First.Moved || From.Type.Holds == Shape::Raw;
  Now.forgetAliases(Container);
}

Value Interpreter::sizeOf(CellId Container) {
  unsigned Count = choose(3);
  if (!(Now.Cells[Container].Sizes &= 1U << Count))
    Now.Abandoned = true;
  return {Count < 2 ? Value::Exactly : Value::AtLeast, Count};
}

Value Interpreter::useCount(NodeId N) {
  if (!isTrue({Value::Pointer, N}))
    return {Value::Exactly, 0};
  unsigned Known = Now.countOwners(N);
  if (!Now.Nodes[N].Kept && choose(2))
    return {Value::Exactly, Known};
  Now.Nodes[N].Kept = true;
  return {Value::AtLeast, Known + 1};
}

Value Interpreter::callOwner(CellId Owner, StringRef Name,
                             ArrayRef<Value> Given) {
  Value Self{Value::Place, Owner};
  NodeId N = pointee(Self);
  if (Name == "get" || Name == "operator bool")
    return {Value::Pointer, N};
  if (Name == "use_count")
    return useCount(N);
  if (Name == "unique")
    return compare(OO_EqualEqual, useCount(N), {Value::Exactly, 1});
  if (Name == "release")
    return {Value::Pointer, take(Self, Shape::Raw)};
  if (Name == "reset" && Given.size() <= 1)
    assign(Owner, Given.empty() ? Value{Value::Exactly} : Given[0]);
  else if (Name == "swap" && Given.size() == 1)
    swap(Self, Given[0]);
  else
    fail();
  return {};
}

Value Interpreter::callContainer(CellId Container, StringRef Name,
                                 ArrayRef<Value> Given) {
  const Cell C = Now.Cells[Container];
  auto IsOneOf = [&](std::initializer_list<StringRef> Names, size_t Count) {
    return Given.size() == Count && llvm::is_contained(Names, Name);
  };
  if (IsOneOf({"size"}, 0))
    return sizeOf(Container);
  if (IsOneOf({"empty"}, 0)) {
    bool Empty = choose(2);
    if (!(Now.Cells[Container].Sizes &= Empty ? Zero : One | Many))
      Now.Abandoned = true;
    return {Value::Exactly, Empty};
  }
  if (IsOneOf({"at"}, 1) && Given[0].Is == Value::Index &&
      Given[0].Id == Container && C.Type.Form != Shape::Map)
    return {Value::Place, C.Element};
  // Nothing else is modelled while a loop iterates over the container.
  if (C.Element && C.At == Position::Current)
    return fail();
  if (IsOneOf({"begin", "rbegin"}, 0))
    return {Value::Begin, Container};
  if (IsOneOf({"end", "rend"}, 0))
    return {Value::End, Container};
  if (IsOneOf({"front", "back", "top"}, 0))
    return {Value::Place, element(Container, Name == "front" ? Position::Front
                                                             : Position::Back)};
  bool AtEnd = !Given.empty() && Given[0].Is == Value::End;
  if (IsOneOf({"clear"}, 0)) {
    clear(Container);
  } else if (IsOneOf({"swap"}, 1)) {
    swap({Value::Place, Container}, Given[0]);
  } else if (C.Type.Form != Shape::Sequence) {
    fail();
  } else if (IsOneOf({"push_back", "emplace_back", "push", "emplace"}, 1)) {
    push(Container, Position::Back, Given[0]);
  } else if (IsOneOf({"push_front", "emplace_front"}, 1)) {
    push(Container, Position::Front, Given[0]);
  } else if (IsOneOf({"pop_back", "pop_front"}, 0)) {
    pop(Container, Name == "pop_back" ? Position::Back : Position::Front);
  } else if (IsOneOf({"pop"}, 0)) {
    pop(Container, C.Type.IsQueue ? Position::Front : Position::Back);
  } else if (IsOneOf({"insert"}, 3) ||
             (IsOneOf({"splice"}, 2) && isContainer(Given[1]))) {
    if (!AtEnd)
      Now.merge(Container);
    if (Name == "insert") {
      append(Container, Given[1], Given[2]);
    } else {
      // Splicing relinks the elements, so it calls no move constructor.
      Now.merge(Given[1].Id);
      Cell Moved = std::exchange(Now.Cells[Given[1].Id], Cell{C.Type});
      if (C.At == Position::Back)
        Now.merge(Container);
      Now.Cells[Container].Sizes |= Moved.Sizes == Zero ? 0U : One | Many;
      Now.Cells[Container].Occupied |= Moved.Occupied;
      Now.forgetAliases(Container);
    }
  } else if (!IsOneOf({"reserve"}, 1) && !IsOneOf({"shrink_to_fit"}, 0)) {
    fail();
  }
  // Some of these return an iterator. Unlike Other, this value fails if used.
  return {Value::Inserter, None};
}

std::optional<Value> Interpreter::callLibrary(StringRef Name,
                                              ArrayRef<Value> Given) {
  assert(!Given.empty() && "a call without arguments cannot touch a node");
  Value First = Given[0];
  if (Given.size() == 1) {
    if (Name == "move" || Name == "make_move_iterator")
      return Value{First.Is, First.Id, true, First.Lambda};
    if (isContainer(First) && Name == "back_inserter")
      return Value{Value::Inserter, First.Id};
    if (isContainer(First) && (Name == "begin" || Name == "end"))
      return callContainer(First.Id, Name, {});
  } else if (Given.size() == 2) {
    if (Name == "swap") {
      swap(First, Given[1]);
      return Value();
    }
    if (Name == "exchange" && First.Is == Value::Place) {
      Value Old =
          construct(Now.Cells[First.Id].Type, Value{First.Is, First.Id, true});
      assign(First.Id, Given[1]);
      return Old;
    }
    if (Name == "reverse" && First.Is == Value::Begin) {
      Now.merge(First.Id);
      return Value();
    }
  } else if ((Name == "move" || Name == "copy") && Given.size() == 3 &&
             Given[2].Is == Value::Inserter && Given[2].Id) {
    First.Moved |= Name == "move";
    append(Given[2].Id, First, Given[1]);
    return Given[2];
  }
  return std::nullopt;
}

} // namespace clang::unrecurse::unlinking
