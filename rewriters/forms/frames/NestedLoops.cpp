// The part of SpilledFramesWriter that writes Plan::Loops.
#include "matchers/ast/Types.h"
#include "matchers/passes/Liveness.h"
#include "rewriters/forms/frames/SpilledFrames.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// The head of a loop is easy to read up to this many characters.
static constexpr size_t ShortHead = 68;

/// Whether the head of a loop can see all that \p Pass uses.
static bool usesOnlyOuterNames(const Op &Pass, const Plan &P) {
  auto IsInner = [](const Variable *V) {
    return V->From >= Origin::Local && (V->BlockLocal || V->IsScoped);
  };
  auto IsVerbatimLocal = [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return Ref && !P.variableFor(Ref->getDecl()) &&
           Ref->getDecl()->getParentFunctionOrMethod();
  };
  return llvm::none_of(
      llvm::concat<const Value>(ArrayRef(Pass.Object), Pass.Arguments),
      [&](const Value &Each) {
        return llvm::any_of(usesOf(Each, P), IsInner) ||
               findNode(Each.E, IsVerbatimLocal);
      });
}

/// An operation that ends each iteration of \p Loop, or may as well. Null if
/// there is none.
const Op *SpilledFramesWriter::findLatch(const Op &Loop) const {
  const Block &Body = Loop.then();
  auto Pop =
      llvm::find_if(Body, [](const Op &Each) { return Each.Is == Kind::Pop; });
  if (Pop != Body.end() && Store->canPopLate()) {
    OpRange After(std::next(Pop), Body.end());
    bool UsesStack = false;
    forEachOp(After, [&](const Op &Each) {
      UsesStack |=
          Each.Is == Kind::Peek || (Each.Is == Kind::Pass && Each.Next);
    });
    if (!UsesStack && !leavesBy(After, Kind::Break) &&
        !leavesBy(OpRange(Body.begin(), Pop), Kind::Continue))
      return &*Pop;
  }
  return !Body.empty() && Body.back().Is == Kind::Pass &&
                 !leavesBy(Body, Kind::Continue) &&
                 usesOnlyOuterNames(Body.back(), P) &&
                 !Scopes->Usable.contains(&Body.back())
             ? &Body.back()
             : nullptr;
}

std::string SpilledFramesWriter::writeLoop(const Op &Loop) {
  llvm::SaveAndRestore OuterLatch(Latch, findLatch(Loop));
  llvm::SaveAndRestore OuterText(LatchText, std::string());
  std::string Condition = Loop.Operand ? FE.Print.condition(Loop.Operand) : "";
  Written Body = write(Loop.then(), true);
  std::string Head = "for (;" + (Loop.Operand ? " " + Condition : "") + ";" +
                     (LatchText.empty() ? "" : " " + LatchText) + ")";
  if (Loop.Operand && LatchText.empty())
    Head = "while (" + Condition + ")";
  bool IsSimple = !Body.Declares && P.Text.comments().empty() &&
                  llvm::none_of(Loop.then(), [](const Op &Each) {
                    return Each.Is == Kind::Source;
                  });
  return IsSimple ? Style.clause(Head, Body.Lines)
                  : Style.block(Head, Body.Lines);
}

std::string SpilledFramesWriter::writeLoops(std::string &Declarations,
                                            const std::string &Body) {
  auto [Before, Last] =
      StringRef(Declarations).drop_back(!Declarations.empty()).rsplit('\n');
  if (Last.empty())
    std::swap(Before, Last);
  StringRef Rest = Body;
  bool IsDeclaration = Last.ends_with(";") && Last.count(';') == 1 &&
                       !Last.starts_with("(void)") &&
                       !Last.contains("unrecurse");
  if (P.Loops.size() != 1 || !IsDeclaration || !Rest.consume_front("for (;") ||
      Last.size() + Rest.find('\n') > ShortHead)
    return Body;
  std::string Text = "for (" + Last.str() + Rest.str();
  Declarations = Before.empty() ? "" : Before.str() + "\n";
  return Text;
}

std::string SpilledFramesWriter::dispatch(const Op &Switch) {
  std::string Cases, Label;
  for (const Op::Arm &Arm : Switch.Arms) {
    Written Body = write(Arm.Ops);
    if (!endsWithJump(Arm.Ops))
      Body.Lines += "break;\n";
    Label = "case " + stepName(*Arm.Resume) + ":";
    Cases += underLabel(Label, Body);
  }
  return FE.switchOver(testStack(Switch.Operand), Cases, Label);
}

/// Declares the two ends of a range together, where they have one type.
std::string SpilledFramesWriter::initialize(const Op &Initialize) {
  std::string Text = StepWriter::initialize(Initialize);
  const Variable &V = *Initialize.Target;
  if (V.From < Origin::Iterator ||
      !FE.F.holdsFor(V.Loop->getRangeInit(), isStdValue))
    return Text;
  if (V.From == Origin::Iterator) {
    Iterator = Text;
    return "";
  }
  StringRef First = Iterator, Second = Text;
  if (First.starts_with("auto ") && Second.consume_front("auto ") &&
      First.size() + Second.size() <= ShortHead + 8)
    return First.drop_back(2).str() + ", " + Second.str();
  return Iterator + Text;
}

std::string SpilledFramesWriter::loopPart(const Op &Single) {
  std::string Before, Text;
  bool NeedsStatements = false;
  switch (Single.Is) {
  case Kind::Loop:
    return writeLoop(Single);
  case Kind::Switch:
    return dispatch(Single);
  case Kind::Break:
    return "break;\n";
  case Kind::Continue:
    return nextIteration();
  case Kind::Peek:
    return Store->peek();
  case Kind::Restore:
    return restore(*Single.Target, Single.Declares);
  case Kind::Pop:
    Declared |= !Store->canPopLate();
    Text = Store->pop();
    break;
  default: {
    bool Earlier = std::exchange(Declared, false);
    std::tie(Before, Text) = pass(Single);
    NeedsStatements = Declared;
    Declared |= Earlier;
  }
  }
  std::string Joined = llvm::join(
      llvm::split(StringRef(Text).drop_back(Text.empty() ? 0 : 2), ";\n"),
      ", ");
  if (&Single != Latch || NeedsStatements || Joined.size() > ShortHead / 2 ||
      StringRef(Joined).contains('\n'))
    return Before + Text;
  LatchText = Joined;
  return Before;
}

} // namespace clang::unrecurse
