// The kinds of FrameStore that need no memory of their own.
#include "matchers/structures/FinishedCell.h"
#include "rewriters/forms/frames/FrameStore.h"

namespace clang::unrecurse {

namespace {

/// For frames without fields, which are all alike.
class Counter final : public FrameStore {
public:
  explicit Counter(FunctionEmitter &FE)
      : FrameStore(FE, {}), Name(FE.Name.fresh("depth")) {}

  std::string declareType() override { return ""; }
  std::string declare() override { return depthCounter(Name) + " = 0;\n"; }
  std::string push(ArrayRef<Entry>) override {
    return "++" + Name + ";\n" + FE.checkDepth(Name);
  }
  std::string top(StringRef) const override {
    llvm_unreachable("a frame has no fields");
  }
  std::string pop() const override { return "--" + Name + ";\n"; }
  std::string isEmpty() const override { return Name + " == 0"; }
  std::string hasFrames() const override { return Name + " > 0"; }
  bool needsMemory() const override { return false; }

private:
  std::string Name;
};

/// A list of waiting nodes, each of which leads to the one before it.
class Chain : public FrameStore {
public:
  Chain(FunctionEmitter &FE, ArrayRef<Field> Fields)
      : FrameStore(FE, Fields), Name(FE.Name.fresh("waiting")) {}

  bool canPopLate() const override { return false; }
  std::string isEmpty() const override { return "!" + Name; }
  std::string hasFrames() const override { return Name; }
  bool needsMemory() const override { return false; }

protected:
  std::string Name;
};

/// For a list whose cells depend on their finished tail: the cells are
/// allocated on the way down and chained backwards, with a frame in each.
///
///   Cell *rest = sums(at + 1, end);
///   return new Cell{*at + (rest ? rest->sum : 0), rest};
///
/// becomes
///
///   for (; at != end; ++at)
///     waiting = ::new (::operator new(sizeof(Cell))) Pending{waiting, at};
///   while (waiting) {
///     at = waiting->at;
///     void *memory = waiting;
///     waiting = waiting->below;
///     Cell *rest = result;
///     result = ::new (memory) Cell{*at + (rest ? rest->sum : 0), rest};
///   }
///
/// Right under the conditions of findNodeToHoldFrame().
class CellChain final : public Chain {
public:
  CellChain(FunctionEmitter &FE, ArrayRef<Field> Saved, const CXXNewExpr *Made)
      : Chain(FE, Saved), Below(FE.Name.fresh("below")),
        Memory(FE.Name.fresh("memory")),
        Cell(FE.Types.spell(Made->getAllocatedType()).value_or("")) {
    FE.Print.Heads[Made] = {Made->getBeginLoc(), "::new (" + Memory + ")"};
    Fields.insert(Fields.begin(), {frame("*" + Below), Below, Fields[0].Holds});
  }

  std::string declareType() override {
    FE.include("new");
    return "// A frame waits in the memory of the node that it will become.\n" +
           FrameStore::declareType() + "static_assert(sizeof(" + frame() +
           ") <= sizeof(" + Cell + "), \"a frame must fit\");\n";
  }
  std::string declare() override { return frame("*" + Name) + " = nullptr;\n"; }
  std::string push(ArrayRef<Entry> Entries) override {
    return Name + " = ::new (::operator new(sizeof(" + Cell + "))) " + frame() +
           bracedValues(Entries, Name) + ";\n";
  }
  std::string top(StringRef Field) const override {
    return Name + "->" + Field.str();
  }
  std::string pop() const override {
    return FE.Types.join("void", "*" + Memory) + " = " + Name + ";\n" + Name +
           " = " + top(Below) + ";\n";
  }

private:
  bool isBare() const override { return false; }

  std::string Below, Memory, Cell;
};

/// For a list whose cells are made first: a cell waits for its tail with its
/// link turned backwards.
///
///   cell->next = copy(list->next);      cell->next = waiting;
///   if (!cell->next)               ->   waiting = cell;
///     ...                               list = list->next;
///
/// Right under the conditions of findLinkToHoldFrame().
class LinkChain final : public Chain {
public:
  LinkChain(FunctionEmitter &FE, ArrayRef<Field> Saved, const FieldDecl *Link)
      : Chain(FE, Saved), Link(Link->getName()) {}

  std::string declare() override {
    return FE.Lang.comment("While a node waits for its `" + Link +
                           "`, that leads to the one before.") +
           frame(Name) + " = " + FE.Lang.null() + ";\n";
  }
  std::string push(ArrayRef<Entry> Entries) override {
    const std::string &Node = Entries[0].Value;
    return Node + "->" + Link + " = " + Name + ";\n" + Name + " = " + Node +
           ";\n";
  }
  std::string top(StringRef) const override { return Name; }
  std::string pop() const override {
    return Name + " = " + Name + "->" + Link + ";\n";
  }

private:
  bool isBare() const override { return true; }

  std::string Link;
};

} // namespace

std::unique_ptr<FrameStore>
makeRecycledStore(FunctionEmitter &FE, ArrayRef<FrameStore::Field> Fields,
                  const Effects &CalleeEffects) {
  if (Fields.empty())
    return std::make_unique<Counter>(FE);
  if (FE.RC.TU.Wanted.Forced == Form::Frames)
    return nullptr;
  if (const FieldDecl *Link = findLinkToHoldFrame(FE.P))
    return std::make_unique<LinkChain>(FE, Fields, Link);
  if (const CXXNewExpr *Cell = findNodeToHoldFrame(FE.P, CalleeEffects))
    return std::make_unique<CellChain>(FE, Fields, Cell);
  return nullptr;
}

} // namespace clang::unrecurse
