// tail-fill for a copy constructor: a second constructor copies one node, and
// the first links such copies up.
//
//   Node(const Node &other)
//       : value(other.value),
//         next(other.next ? new Node(*other.next) : nullptr) {}
//
// becomes
//
//   Node(const Node &other) : Node(other, Unlinked()) {
//     auto *hole = &next;
//     for (const Node *from = other.next; from; from = from->next) {
//       *hole = new Node(*from, Unlinked());
//       hole = &(*hole)->next;
//     }
//   }
//   struct Unlinked {};
//   Node(const Node &other, Unlinked) : value(other.value), next(nullptr) {}
//
// Right if nothing observable happens to a node after its link is copied, and
// its destructor only frees the finished nodes when a copy throws.
#include "matchers/teardown/ListCopy.h"
#include "rewriters/edit/ClassText.h"

namespace clang::unrecurse {
namespace {

class CopyWriter {
public:
  CopyWriter(const ListCopy &Plan, RewriteContext &RC)
      : Plan(Plan), RC(RC), F(Plan.Constructor),
        Body(RC, F->getBeginLoc(), F->getBody()->getSourceRange()),
        Style(bracesOf(F->getParent(), RC).Style),
        Start(Body.offsetOf(F->getBeginLoc())), Tag(fresh("Unlinked")) {}

  void write() {
    bracesOf(F->getParent(), RC).checkForConditions(false);
    Body.checkForConditions(true);
    StringRef Indent = indentationAt(Body.Text, Start);
    std::string Delegation = " : " + F->getParent()->getNameAsString() + "(" +
                             F->getParamDecl(0)->getNameAsString() + ", " +
                             Tag + "())";
    std::string Loop = Style.function(Delegation, loop());
    Body.replace(Start, Body.Close + 1,
                 Body.Text.slice(Start, endOfHead()).rtrim().str() +
                     Style.finish(Loop + "struct " + Tag + " {};\n", Indent) +
                     Indent.str() + singleCopy());
  }

private:
  std::string fresh(StringRef Hint) const {
    return freshName(Hint, F->getParent(), F, RC);
  }

  unsigned endOf(SourceRange Range) const {
    return Body.offsetOf(Range.getBegin()) + RC.textOf(Range).size();
  }

  /// Where the initializers begin, or else the body.
  unsigned endOfHead() const {
    for (const Token &Each : Body.tokens(
             Body.offsetOf(F->getFunctionTypeLoc().getRParenLoc()), Body.Open))
      if (Each.is(tok::colon))
        return Body.offsetOf(Each.getLocation());
    return Body.Open;
  }

  unsigned beginOfStep() const {
    return Body.offsetOf(Plan.Step->getBeginLoc());
  }
  unsigned endOfStep() const { return endOf(Plan.Step->getSourceRange()); }

  /// The constructor as it was, with the tag and without the step.
  std::string singleCopy() const {
    unsigned Parameter = endOf(F->getParamDecl(0)->getSourceRange());
    std::string Head = Body.Text.slice(Start, Parameter).str() + ", " + Tag;
    if (isa<IfStmt>(Plan.Step))
      return Head + Body.Text.slice(Parameter, Body.Open).str() + "{}";
    return Head + Body.Text.slice(Parameter, beginOfStep()).str() + "nullptr" +
           Body.Text.slice(endOfStep(), Body.Close + 1).str();
  }

  std::string loop() const {
    std::string Link = Plan.Link->getNameAsString();
    std::string Hole = fresh("hole");
    std::string From = fresh("from");
    bool Raw = Plan.Link->getType()->isPointerType();
    std::string Next = Link + (Raw ? "" : ".get()");
    std::string Star = Style.StarWithType ? "* " : " *";
    unsigned Begin = Body.offsetOf(Plan.Allocation->getBeginLoc());
    unsigned End = Body.offsetOf(Plan.Original->getBeginLoc());
    std::string Copy = Body.Text.slice(Begin, End).str() + "*" + From + ", " +
                       Tag + "()" +
                       Body.Text[Body.offsetOf(Plan.Allocation->getEndLoc())];
    std::string Fill = Raw || !isa<CXXNewExpr>(Plan.Allocation)
                           ? "*" + Hole + " = " + Copy + ";\n"
                           : Hole + "->reset(" + Copy + ");\n";
    std::string Comments = isa<IfStmt>(Plan.Step)
                               ? Body.commentsIn(Body.Open, Body.Close)
                               : Body.commentsIn(beginOfStep(), endOfStep());
    return Comments + "auto" + Star + Hole + " = &" + Link + ";\n" +
           Style.block("for (const " + F->getParent()->getName() + Star + From +
                           " = " + F->getParamDecl(0)->getName() + "." + Next +
                           "; " + From + "; " + From + " = " + From + "->" +
                           Next + ")",
                       Fill + Hole + " = &(*" + Hole + ")->" + Link + ";\n");
  }

  const ListCopy &Plan;
  RewriteContext &RC;
  const CXXConstructorDecl *F;
  Braces Body;
  Layout Style;
  unsigned Start;
  std::string Tag;
};

} // namespace

bool tryCopyConstructor(const Candidate &C, RewriteContext &RC) {
  if (!isCopyConstructorAlone(C.G))
    return false;
  ListCopy Plan = planListCopy(C.G, RC.TU.TheUnit, RC.Outcome);
  if (RC.Outcome.refused())
    return true;
  const CXXConstructorDecl *F = Plan.Constructor;
  for (SourceLocation Where :
       {F->getBeginLoc(), F->getParamDecl(0)->getLocation(),
        F->getParent()->getBraceRange().getBegin(), F->getBody()->getBeginLoc(),
        F->getEndLoc(), Plan.Step->getBeginLoc(),
        Plan.Allocation->getBeginLoc(), Plan.Allocation->getEndLoc(),
        Plan.Original->getBeginLoc()})
    if (Where.isMacroID())
      RC.Outcome.refuse(Where, "a macro defines it");
  if (!RC.Outcome.refused())
    CopyWriter(Plan, RC).write();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
