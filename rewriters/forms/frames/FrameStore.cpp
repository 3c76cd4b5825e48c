#include "rewriters/forms/frames/FrameStore.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

std::string bracedValues(ArrayRef<FrameStore::Entry> Entries, StringRef First) {
  SmallVector<StringRef, 8> Values;
  if (!First.empty())
    Values.push_back(First);
  for (const FrameStore::Entry &Each : Entries)
    Values.push_back(Each.Value);
  return "{" + llvm::join(Values, ", ") + "}";
}

std::string declareFrame(const FunctionEmitter &FE, const Twine &Head,
                         ArrayRef<FrameStore::Field> Fields, StringRef Close) {
  std::vector<std::string> Members;
  for (const FrameStore::Field &Each : Fields)
    Members.push_back(Each.Declaration);
  return FE.Style.list(Head, Members, ";", Close);
}

std::string copyBack(ArrayRef<FrameStore::Field> Fields, StringRef Access) {
  std::string Lines;
  for (const FrameStore::Field &Each : Fields)
    Lines += Each.Variable + " = " + Access.str() + Each.Name + ";\n";
  return Lines;
}

namespace {

class Counter final : public FrameStore {
public:
  explicit Counter(FunctionEmitter &FE)
      : FE(FE), Name(FE.Name.fresh("depth")) {}

  std::string declare(ArrayRef<Field>) override {
    return FunctionEmitter::depthCounter(Name) + " = 0;\n";
  }
  std::string push(ArrayRef<Entry>) override {
    return "++" + Name + ";\n" + FE.checkDepth(Name);
  }
  std::string restore(ArrayRef<Field>) override { return ""; }
  std::string pop() const override { return "--" + Name; }
  std::string isEmpty() const override { return Name + " == 0"; }
  std::string hasFrames() const override { return Name + " > 0"; }
  bool needsMemory() const override { return false; }

private:
  FunctionEmitter &FE;
  std::string Name;
};

/// A std::vector, or the stack of the support code.
class Container final : public FrameStore {
public:
  Container(FunctionEmitter &FE, std::string Type)
      : FE(FE), Type(std::move(Type)), Name(FE.Name.fresh("frames")),
        IsVector(FE.F.isConstexpr() ||
                 (FE.RC.TU.Wanted.SupportHeader.empty() && !FE.RC.Bare)) {}

  std::string declare(ArrayRef<Field> Fields) override {
    return declareFrame(FE, "struct " + Type, Fields) + declareStack();
  }

  std::string push(ArrayRef<Entry> Entries) override {
    // GCC builds the argument of push_back field by field and then copies it in
    // wider pieces, which stalls the processor: up to three times the time.
    if (IsVector && Entries.size() > 1)
      return Name +
             (savesOnlyScalars() ? ".emplace_back();\n" : ".push_back({});\n") +
             Name + ".back() = " + bracedValues(Entries) + ";\n" +
             FE.checkDepth(Name + ".size()");
    return Name + (IsVector ? ".push_back(" : ".push(") +
           bracedValues(Entries) + ");\n" + FE.checkDepth(Name + ".size()");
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
  bool savesOnlyScalars() const {
    return llvm::all_of(FE.P.Vars, [](const Variable &V) {
      return !V.Spilled || V.Storage == Variable::StorageKind::Pointer ||
             (!V.Type.isNull() && V.Type->isScalarType());
    });
  }

  std::string declareStack() {
    if (IsVector) {
      FE.include("vector");
      return "std::vector<" + Type + "> " + Name + ";\n";
    }
    if (FE.RC.Bare)
      return FE.stackOf(Type) + " " + Name + ";\n";
    FE.require(Support::SmallStack);
    std::string Buffer = FE.Name.fresh("buffer");
    return FE.support("Buffer<") + Type + "> " + Buffer + ";\n" +
           FE.support("SmallStack<") + Type + "> " + Name + "(" + Buffer +
           ");\n";
  }

  FunctionEmitter &FE;
  std::string Type, Name;
  bool IsVector;
};

class CStack final : public FrameStore {
public:
  CStack(FunctionEmitter &FE, std::string Type)
      : FE(FE), Type(std::move(Type)), Name(FE.Name.fresh("frames")),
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
           FE.checkDepth(Name + ".depth");
  }

  std::string restore(ArrayRef<Field> Fields) override {
    return move("pop") + copyBack(Fields, Frame + "->");
  }

  std::string isEmpty() const override {
    return "unrecurse_empty(&" + Name + ")";
  }
  std::string begin() const override {
    return "unrecurse_begin(&" + Name + ");\n";
  }
  std::string end() const override { return "unrecurse_end(&" + Name + ");\n"; }

private:
  std::string move(const std::string &Verb) const {
    return Frame + " = (" + FE.Types.join(Type, "*") + ")unrecurse_" + Verb +
           "(&" + Name + ", sizeof *" + Frame + ");\n";
  }

  FunctionEmitter &FE;
  std::string Type, Name, Frame;
};

} // namespace

std::unique_ptr<FrameStore> makeStack(FunctionEmitter &FE, std::string Type) {
  if (FE.isC())
    return std::make_unique<CStack>(FE, std::move(Type));
  return std::make_unique<Container>(FE, std::move(Type));
}

std::unique_ptr<FrameStore> makeCounter(FunctionEmitter &FE) {
  return std::make_unique<Counter>(FE);
}

} // namespace clang::unrecurse
