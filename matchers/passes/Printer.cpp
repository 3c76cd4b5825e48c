// Prints a plan for --dump-plan and for tests. A variable is written `%name`,
// and source text stands between backquotes.
#include "matchers/passes/Passes.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

// Each list is in the order of its enumeration.
static constexpr StringRef OriginNames[] = {"parameter", "added",    "object",
                                            "local",     "result",   "operand",
                                            "range",     "iterator", "end"};
static constexpr StringRef StorageNames[] = {"value", "pointer", "slot",
                                             "closure"};
static constexpr StringRef ValueNames[] = {"",
                                           "",
                                           "",
                                           "",
                                           "arrow ",
                                           "begin ",
                                           "end ",
                                           "more ",
                                           "element ",
                                           "next ",
                                           "null",
                                           "node ",
                                           "",
                                           "",
                                           "not neutral ",
                                           "case of ",
                                           "at the call ",
                                           "some pointer",
                                           "no frames",
                                           "tag"};
static constexpr StringRef OpNames[] = {
    "source",   "evaluate", "initialize", "receive", "set-result",
    "store",    "advance",  "destroy",    "if",      "switch",
    "scope",    "call",     "tail-call",  "jump",    "break",
    "continue", "exit",     "return",     "defer",   "set-handler",
    "handle",   "loop",     "pass",       "peek",    "restore",
    "pop"};
static_assert(std::size(ValueNames) == size_t(Value::Kind::Tag) + 1);
static_assert(std::size(OpNames) == size_t(Op::Kind::Pop) + 1);

static std::string backquote(StringRef Text) {
  SmallVector<StringRef> Words;
  llvm::SplitString(Text, Words);
  return "`" + llvm::join(Words, " ") + "`";
}

namespace {
class Printer {
public:
  Printer(const Plan &P, raw_ostream &Out) : P(P), Out(Out) {
    assignNames(P.Vars, "%");
    assignNames(P.Steps, "");
  }

  void run() {
    for (const Variable &V : P.Vars)
      Out << "  " << Names[&V] << ": " << OriginNames[size_t(V.From)] << ", "
          << (V.BlockLocal ? "block-local" : StorageNames[size_t(V.Storage)])
          << (V.Pinned ? ", pinned" : "") << (V.Spilled ? ", spilled" : "")
          << '\n';
    if (!P.Prologue.empty())
      print("prologue", P.Prologue, 2);
    if (!P.Loops.empty())
      return print("loops", P.Loops, 2);
    for (const Step &Each : P.Steps)
      print(Names[&Each], Each.Ops, 2);
  }

private:
  template <typename Range>
  void assignNames(const Range &All, StringRef Sigil) {
    llvm::StringMap<unsigned> Counts;
    for (const auto &Each : All) {
      unsigned Earlier = Counts[Each.Hint]++;
      Names[&Each] = Sigil.str() + Each.Hint +
                     (Earlier ? "." + std::to_string(Earlier) : "");
    }
  }

  StringRef textOf(const Stmt *S) const {
    const SourceManager &SM = P.F.context().getSourceManager();
    SourceRange Range(SM.getFileLoc(S->getBeginLoc()),
                      SM.getFileLoc(S->getEndLoc()));
    return Lexer::getSourceText(CharSourceRange::getTokenRange(Range), SM,
                                P.F.context().getLangOpts());
  }

  /// The text of \p Root, with its evaluated subexpressions replaced.
  std::string remainderOf(const Expr *Root) {
    std::string Done;
    StringRef Rest = textOf(Root);
    walk(bare(Root), [&](const Stmt *S) {
      Value Known = P.Evaluated.lookup(dyn_cast<Expr>(S));
      StringRef Part = textOf(S);
      if (!Known || S == bare(Root) || Part.begin() < Rest.begin() ||
          Part.end() > Rest.end())
        return true;
      Done.append(Rest.begin(), Part.begin());
      Done += Known.E ? remainderOf(Known.E) : describe(Known);
      Rest = Rest.drop_front(Part.end() - Rest.begin());
      return false;
    });
    return Done + Rest.str();
  }

  std::string describe(const Value &V) {
    if (V.Is == Value::Kind::Truth)
      return V.Negated ? "false" : "true";
    if (V.Is == Value::Kind::Link)
      return describe(V.To->Owner) + "." + V.To->Fill->Link->getName().str();
    if (V.Is == Value::Kind::Sum)
      return Names.lookup(V.V) + " + " + std::to_string(V.Offset);
    return (V.Negated ? "not " : "") + ValueNames[size_t(V.Is)].str() +
           (V.E && !V.V ? backquote(remainderOf(V.E)) : Names.lookup(V.V));
  }

  void printCall(const Op &O) {
    auto Describe = [&](const Value &V) { return describe(V); };
    Out << ' ' << (O.Object ? describe(O.Object) + "." : "")
        << O.Site->Callee->decl()->getDeclName() << '('
        << llvm::join(llvm::map_range(O.Arguments, Describe), ", ") << ')';
  }

  void printLine(const Op &O) {
    Out << OpNames[size_t(O.Is)] << (O.Constexpr ? " constexpr" : "");
    if (O.Site)
      printCall(O);
    else if (O.Target)
      Out << ' ' << Names[O.Target] << (O.Operand ? " =" : "");
    else if (O.Object)
      Out << ' ' << describe(O.Object) << " =";
    if (O.Operand)
      Out << (O.Site ? ", pushing if " : " ") << describe(O.Operand);
    if (O.Text.Begin < O.Text.End)
      Out << ' ' << backquote(P.Text.buffer().slice(O.Text.Begin, O.Text.End));
    if (O.Next)
      Out << (O.Site ? ", resume at " : " ") << Names[O.Next];
    for (const Variable &V : P.Vars)
      if (O.Live.contains(&V))
        Out << ", live " << Names[&V]
            << (O.Saved.contains(&V) ? " = " + describe(O.Saved.lookup(&V))
                                     : "");
    Out << '\n';
  }

  std::string labelOf(const Op &O, const Op::Arm &Arm) const {
    if (O.Is == Op::Kind::If)
      return &Arm.Ops == &O.then() ? "then" : "else";
    if (Arm.Resume)
      return Names.lookup(Arm.Resume);
    SmallVector<std::string> Labels;
    for (const SwitchCase *Label : Arm.Labels) {
      const auto *Case = dyn_cast_or_null<CaseStmt>(Label);
      Labels.push_back(Case ? "case " + backquote(textOf(Case->getLHS()))
                            : "default");
    }
    return Labels.empty() ? "body" : llvm::join(Labels, ", ");
  }

  void print(StringRef Label, const Block &Ops, unsigned Indent) {
    Out.indent(Indent) << Label << ":\n";
    for (const Op &O : Ops) {
      Out.indent(Indent + 2);
      printLine(O);
      for (const Op::Arm &Arm : O.Arms)
        if (!Arm.Ops.empty())
          print(labelOf(O, Arm), Arm.Ops, Indent + 4);
      for (const auto &[Exit, Replacement] : O.Exits)
        print("at " + backquote(textOf(Exit)), Replacement, Indent + 4);
    }
  }

  const Plan &P;
  raw_ostream &Out;
  llvm::DenseMap<const void *, std::string> Names;
};
} // namespace

std::string printPlan(const Plan &P) {
  std::string Text;
  llvm::raw_string_ostream Out(Text);
  Printer(P, Out).run();
  return Text;
}

} // namespace clang::unrecurse
