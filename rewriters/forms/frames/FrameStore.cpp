// The kinds of FrameStore.
#include "rewriters/forms/frames/Frames.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

/// `{a, b}`, from \p First, if any, and the values of \p Entries.
static std::string bracedValues(ArrayRef<FrameStore::Entry> Entries,
                                StringRef First = "") {
  SmallVector<StringRef, 8> Values;
  if (!First.empty())
    Values.push_back(First);
  for (const FrameStore::Entry &Each : Entries)
    Values.push_back(Each.Value);
  return "{" + llvm::join(Values, ", ") + "}";
}

static std::string declareFrame(const FunctionEmitter &FE, const Twine &Type,
                                ArrayRef<FrameStore::Field> Fields,
                                StringRef Close = ";") {
  std::vector<std::string> Members;
  for (const FrameStore::Field &Each : Fields)
    Members.push_back(Each.Declaration);
  return FE.Style.list(FE.Lang.structHead(Type), Members, ";", Close);
}

/// Assigns each variable its field, which \p Access leads to.
static std::string copyBack(ArrayRef<FrameStore::Field> Fields,
                            StringRef Access) {
  std::string Lines;
  for (const FrameStore::Field &Each : Fields)
    Lines += Each.Variable + " = " + Access.str() + Each.Name + ";\n";
  return Lines;
}

namespace {

class Counter final : public FrameStore {
public:
  explicit Counter(FunctionEmitter &FE) : FrameStore(FE, "depth", "") {}

  std::string declare(ArrayRef<Field>) override {
    return depthCounter(Name) + " = 0;\n";
  }
  std::string push(ArrayRef<Entry>) override {
    return "++" + Name + ";\n" + FE.checkDepth(Name);
  }
  std::string restore(ArrayRef<Field>) override { return ""; }
  std::string pop() const override { return "--" + Name; }
  std::string isEmpty() const override { return Name + " == 0"; }
  std::string hasFrames() const override { return Name + " > 0"; }
  bool needsMemory() const override { return false; }
};

/// A std::vector, or the stack of the support code.
class Container final : public FrameStore {
public:
  Container(FunctionEmitter &FE, std::string Type)
      : FrameStore(FE, "frames", std::move(Type)),
        IsVector(FE.F.isConstexpr() || (FE.RC.TU.Wanted.SupportHeader.empty() &&
                                        !FE.RC.AvoidsRuntime)) {}

  std::string declare(ArrayRef<Field> Fields) override {
    return declareFrame(FE, Type, Fields) + declareStack();
  }

  std::string push(ArrayRef<Entry> Entries) override {
    // GCC builds the argument of push_back field by field and then copies it in
    // wider pieces, which stalls the processor: up to three times the time.
    std::string Lines = Name + (IsVector ? ".push_back(" : ".push(") +
                        bracedValues(Entries) + ");\n";
    if (IsVector && Entries.size() > 1)
      Lines =
          Name +
          (spillsOnlyScalars() ? ".emplace_back();\n" : ".push_back({});\n") +
          Name + ".back() = " + bracedValues(Entries) + ";\n";
    return Lines + FE.checkDepth(Name + ".size()");
  }

  std::string restore(ArrayRef<Field> Fields) override {
    std::string Top = Name + (IsVector ? ".back()" : ".top()");
    if (Fields.size() <= 2)
      return copyBack(Fields, Top + ".");
    const std::string &Frame = FE.Name.shared("frame");
    return FE.Types.join("const " + Type, "&" + Frame) + " = " + Top + ";\n" +
           copyBack(Fields, Frame + ".");
  }

  std::string pop() const override {
    return Name + (IsVector ? ".pop_back()" : ".pop()");
  }
  std::string isEmpty() const override { return Name + ".empty()"; }

private:
  /// Otherwise emplace_back() may need a constructor, of which -Weffc++ warns.
  bool spillsOnlyScalars() const {
    return llvm::all_of(FE.P.Vars, [](const Variable &V) {
      return !V.Spilled || V.Storage == StorageKind::Pointer ||
             (!V.Type.isNull() && V.Type->isScalarType());
    });
  }

  std::string declareStack() {
    if (IsVector) {
      FE.include("vector");
      return "std::vector<" + Type + "> " + Name + ";\n";
    }
    if (FE.RC.AvoidsRuntime)
      return FE.stackOf(Type) + " " + Name + ";\n";
    FE.require(Support::SmallStack);
    std::string Buffer = FE.Name.fresh("buffer");
    return FE.support("Buffer<") + Type + "> " + Buffer + ";\n" +
           FE.support("SmallStack<") + Type + "> " + Name + "(" + Buffer +
           ");\n";
  }

  bool IsVector;
};

class CStack final : public FrameStore {
public:
  CStack(FunctionEmitter &FE, std::string Type)
      : FrameStore(FE, "frames", std::move(Type)),
        Frame(FE.Name.shared("frame")) {}

  std::string declare(ArrayRef<Field> Fields) override {
    return declareFrame(FE, Type, Fields, " *" + Frame + ";") +
           FE.stackOf(Type) + " " + Name + ";\n";
  }

  std::string push(ArrayRef<Entry> Entries) override {
    SmallVector<std::string, 8> Values;
    for (const Entry &Each : Entries)
      if (Each.Needed)
        Values.push_back("." + Each.Name + " = " + Each.Value);
    return move("push") + "*" + Frame + " = (" + Type + "){" +
           (Values.empty() ? "0" : llvm::join(Values, ", ")) + "};\n" +
           FE.checkDepth(FE.Lang.stackDepth(Name));
  }

  std::string restore(ArrayRef<Field> Fields) override {
    return move("pop") + copyBack(Fields, Frame + "->");
  }

  std::string isEmpty() const override { return call("empty"); }
  std::string begin() const override { return call("begin") + ";\n"; }
  std::string end() const override { return call("end") + ";\n"; }

private:
  std::string call(StringRef Verb) const {
    return FE.Lang.stackCall(Name, Verb);
  }
  std::string move(StringRef Verb) const {
    return Frame + " = (" + FE.Types.join(Type, "*") + ")" +
           FE.Lang.stackCall(Name, Verb, Frame) + ";\n";
  }

  std::string Frame;
};

/// For a list whose cells depend on their finished tail: the cells are
/// allocated on the way down and chained backwards, with a frame in each.
///
///   Cell *rest = sums(at + 1, end);
///   return new Cell{*at + (rest ? rest->sum : 0), rest};
///
/// becomes
///
///   while (at != end) {
///     frames = ::new (::operator new(sizeof(Cell))) Frame{frames, at};
///     at = at + 1;
///   }
///   while (frames) {
///     void *memory = frames;
///     at = frames->at;
///     frames = frames->below;
///     Cell *rest = result;
///     result = ::new (memory) Cell{*at + (rest ? rest->sum : 0), rest};
///   }
///
/// Right under the conditions of matchers/structures/FinishedCell.h.
class CellChain final : public FrameStore {
public:
  CellChain(FunctionEmitter &FE, std::string Type, const CXXNewExpr *Made)
      : FrameStore(FE, "frames", std::move(Type)),
        Below(FE.Name.fresh("below")), Memory(FE.Name.fresh("memory")),
        Cell(FE.Types.spell(Made->getAllocatedType()).value_or("")) {
    FE.Print.Heads[Made] = {Made->getBeginLoc(), "::new (" + Memory + ")"};
  }

  std::string declare(ArrayRef<Field> Fields) override {
    FE.include("new");
    SmallVector<Field, 4> All{{FE.Types.join(Type, "*" + Below)}};
    llvm::append_range(All, Fields);
    return "// A frame waits in the memory of the node that it will become.\n" +
           declareFrame(FE, Type, All) + "static_assert(sizeof(" + Type +
           ") <= sizeof(" + Cell + "), \"a frame must fit\");\n" +
           FE.Types.join(Type, "*" + Name) + " = nullptr;\n";
  }

  std::string push(ArrayRef<Entry> Entries) override {
    return Name + " = ::new (::operator new(sizeof(" + Cell + "))) " + Type +
           bracedValues(Entries, Name) + ";\n";
  }

  std::string restore(ArrayRef<Field> Fields) override {
    return FE.Types.join("void", "*" + Memory) + " = " + Name + ";\n" +
           copyBack(Fields, Name + "->") + Name + " = " + Name + "->" + Below +
           ";\n";
  }

  std::string isEmpty() const override { return "!" + Name; }
  std::string hasFrames() const override { return Name; }
  bool needsMemory() const override { return false; }

private:
  std::string Below, Memory, Cell;
};

} // namespace

std::unique_ptr<FrameStore>
makeFrameStore(FunctionEmitter &FE, std::string Type, const CXXNewExpr *Cell) {
  if (Type.empty())
    return std::make_unique<Counter>(FE);
  if (Cell)
    return std::make_unique<CellChain>(FE, std::move(Type), Cell);
  if (FE.Lang.hasTemplates())
    return std::make_unique<Container>(FE, std::move(Type));
  return std::make_unique<CStack>(FE, std::move(Type));
}

} // namespace clang::unrecurse
