// The kinds of FrameStore that allocate.
#include "rewriters/forms/frames/FrameStore.h"

namespace clang::unrecurse {

/// Beyond this many copies of the code that grows an array, the support code
/// is easier to read.
static constexpr unsigned MaxInlinePushes = 2;

namespace {

/// A std::vector, the user's stack, or one of the support code.
class Container final : public FrameStore {
public:
  Container(FunctionEmitter &FE, ArrayRef<Field> Fields)
      : FrameStore(FE, Fields), Is(chooseKind()) {}

  std::string declare() override {
    const Settings &Wanted = FE.RC.TU.Wanted;
    std::string Variable = " " + name() + ";\n";
    if (Is == Kind::Vector) {
      FE.include("vector");
      return "std::vector<" + frame() + ">" + Variable;
    }
    if (Is == Kind::Users) {
      if (!Wanted.StackHeader.empty())
        FE.include(Wanted.StackHeader);
      auto [Before, After] = StringRef(Wanted.Stack).split('%');
      return Before.str() + frame() + After.str() + Variable;
    }
    if (FE.RC.AvoidsRuntime)
      return FE.stackOf(frame()) + Variable;
    FE.require(Support::SmallStack);
    std::string Buffer = FE.Name.fresh("buffer");
    return FE.support("Buffer<") + frame() + "> " + Buffer + ";\n" +
           FE.support("SmallStack<") + frame() + "> " + name() + "(" + Buffer +
           ");\n";
  }

  std::string push(ArrayRef<Entry> Entries) override {
    bool IsWhole = Entries.size() == Fields.size();
    std::string Frame = isBare()  ? Entries[0].Value
                        : IsWhole ? bracedValues(Entries)
                                  : "{}";
    return name() + (Is == Kind::Support ? ".push(" : ".push_back(") + Frame +
           ");\n" + (IsWhole ? "" : update(Entries)) +
           FE.checkDepth(name() + ".size()");
  }

  std::string top(StringRef Field) const override {
    return name() + (Is == Kind::Support ? ".top()" : ".back()") +
           (isBare() ? "" : "." + Field.str());
  }
  std::string pop() const override {
    return name() + (Is == Kind::Support ? ".pop();\n" : ".pop_back();\n");
  }
  std::string isEmpty() const override { return name() + ".empty()"; }

private:
  enum class Kind { Vector, Users, Support };

  Kind chooseKind() const {
    const Settings &Wanted = FE.RC.TU.Wanted;
    if (FE.F.isConstexpr())
      return Kind::Vector;
    if (!Wanted.Stack.empty())
      return Kind::Users;
    // The stacks of the support code copy their frames.
    bool Moves = llvm::any_of(Fields, [](const Field &Each) {
      return Each.Holds && Each.Holds->Moves;
    });
    return Moves || (Wanted.SupportHeader.empty() && !FE.RC.AvoidsRuntime)
               ? Kind::Vector
               : Kind::Support;
  }

  Kind Is;
};

/// What the two stacks of C have in common.
class CStore : public FrameStore {
protected:
  using FrameStore::FrameStore;

  std::string literal(ArrayRef<Entry> Entries) const {
    if (isBare())
      return Entries[0].Value;
    SmallVector<Entry, 8> Named(Entries);
    if (Named.size() < Fields.size())
      for (Entry &Each : Named)
        Each.Value = "." + Each.Name + " = " + Each.Value;
    return "(" + frame() + ")" + (Named.empty() ? "{0}" : bracedValues(Named));
  }
};

/// An array that grows by `realloc`.
class GrowingArray final : public CStore {
public:
  GrowingArray(FunctionEmitter &FE, ArrayRef<Field> Fields)
      : CStore(FE, Fields), Used(FE.Name.fresh("used")),
        Capacity(FE.Name.fresh("capacity")) {}

  std::string declare() override {
    FE.include("stdlib.h");
    return frame("*" + name()) + " = " +
           (FE.Lang.hasClasses() ? "nullptr" : "NULL") + ";\nsize_t " + Used +
           " = 0, " + Capacity + " = 0;\n";
  }
  std::string end() const override { return libc("free(") + name() + ");\n"; }

  std::string push(ArrayRef<Entry> Entries) override {
    std::string Resize = libc("realloc(") + name() + ", " + Capacity +
                         " * sizeof *" + name() + ")";
    std::string Grow =
        Capacity + " = 2 * " + Capacity + " + 16;\n" + name() + " = " +
        (FE.Lang.hasNamedCasts() ? FE.Lang.cast(frame("*"), Resize)
                                 : "(" + frame("*") + ")" + Resize) +
        ";\n" + FE.Style.clause("if (!" + name() + ")", libc("abort();\n"));
    return FE.Style.block("if (" + Used + " == " + Capacity + ")", Grow) +
           name() + "[" + Used + "++] = " + assign(Entries) +
           FE.checkDepth(Used);
  }

  std::string top(StringRef Field) const override {
    return name() + "[" + Used + " - 1]" + (isBare() ? "" : "." + Field.str());
  }
  std::string pop() const override { return "--" + Used + ";\n"; }
  std::string isEmpty() const override { return Used + " == 0"; }
  std::string hasFrames() const override { return Used + " > 0"; }

private:
  /// A member could hide the function of the C library.
  std::string libc(StringRef Call) const {
    return (FE.Lang.hasNamespaces() ? "::" : "") + Call.str();
  }

  std::string assign(ArrayRef<Entry> Entries) const {
    if (isBare() || FE.Lang.hasCompoundLiterals())
      return literal(Entries) + ";\n";
    return Entries.size() == Fields.size() ? bracedValues(Entries) + ";\n"
                                           : "{};\n" + update(Entries);
  }

  std::string Used, Capacity;
};

/// The stack of the support code, which calls the user's hooks.
class SupportStack final : public CStore {
public:
  SupportStack(FunctionEmitter &FE, ArrayRef<Field> Fields)
      : CStore(FE, Fields), Frame(FE.Name.shared("frame")) {}

  std::string declare() override {
    return frame("*" + Frame) + ";\n" + FE.stackOf(frame()) + " " + name() +
           ";\n" + call("begin") + ";\n";
  }
  std::string end() const override { return call("end") + ";\n"; }

  std::string push(ArrayRef<Entry> Entries) override {
    return find("push") + "*" + Frame + " = " + literal(Entries) + ";\n" +
           FE.checkDepth(FE.Lang.stackDepth(name()));
  }
  std::string peek() const override { return find("top"); }
  std::string top(StringRef Field) const override {
    return Frame + "->" + Field.str();
  }
  std::string pop() const override {
    return FE.Lang.stackCall(name(), "pop", Frame) + ";\n";
  }
  std::string isEmpty() const override { return call("empty"); }

private:
  bool isBare() const override { return false; }
  std::string call(StringRef Verb) const {
    return FE.Lang.stackCall(name(), Verb);
  }
  std::string find(StringRef Verb) const {
    return Frame + " = (" + frame("*") + ")" +
           FE.Lang.stackCall(name(), Verb, Frame) + ";\n";
  }

  std::string Frame;
};

} // namespace

/// Whether the user has chosen how memory is allocated, or has taken a name
/// that the array needs.
static bool needsSupportStack(const FunctionEmitter &FE) {
  auto IsTaken = [&](StringRef Name) {
    const IdentifierInfo *Id = FE.F.unit().Configs.Files.identifier(Name);
    return (Id && Id->hadMacroDefinition()) || declaresName(FE.F.decl(), Name);
  };
  return !FE.RC.TU.Wanted.SupportHeader.empty() ||
         llvm::any_of(ArrayRef<StringRef>{"UNRECURSE_MALLOC", "UNRECURSE_FAIL",
                                          "abort", "free", "malloc", "realloc",
                                          "size_t"},
                      IsTaken);
}

/// Whether C++ code has to do without std::vector, and can keep its frames as C
/// does.
static bool allocatesAsC(const FunctionEmitter &FE,
                         ArrayRef<FrameStore::Field> Fields) {
  auto IsScalar = [](const FrameStore::Field &Each) {
    const Variable *V = Each.Holds;
    return !V || V->Storage == StorageKind::Pointer ||
           (!V->Type.isNull() && V->Type->isScalarType() &&
            !(V->Decl && V->Decl->hasAttrs()));
  };
  return FE.RC.AvoidsRuntime && FE.RC.TU.Wanted.Stack.empty() &&
         !FE.F.isConstexpr() && !FE.F.unit().LimitsDepth &&
         llvm::all_of(Fields, IsScalar);
}

std::unique_ptr<FrameStore> makeStack(FunctionEmitter &FE,
                                      ArrayRef<FrameStore::Field> Fields,
                                      unsigned Pushes) {
  bool IsC = !FE.Lang.hasTemplates();
  if ((IsC || allocatesAsC(FE, Fields)) && Pushes <= MaxInlinePushes &&
      !needsSupportStack(FE))
    return std::make_unique<GrowingArray>(FE, Fields);
  if (IsC)
    return std::make_unique<SupportStack>(FE, Fields);
  return std::make_unique<Container>(FE, Fields);
}

} // namespace clang::unrecurse
