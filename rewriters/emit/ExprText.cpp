// The part of ExprPrinter that picks the source text for an expression or for
// statements, and copies it with the replacements of ExprReplacements.cpp.
#include "rewriters/emit/FunctionEmitter.h"
#include "rewriters/prepare/Hoisting.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// Avoids -Wmisleading-indentation where an `if` or a loop comes to begin a
/// line, and another statement follows it there.
static void breakAfterIfsAndLoops(ArrayRef<const Stmt *> Run,
                                  const BodyText &Text,
                                  std::vector<Replacement> &Changes) {
  if (Run.size() < 2 || Run[0]->getBeginLoc().isMacroID() ||
      startsLine(Text.buffer(), Text.extentOf(Run[0]->getBeginLoc()).Begin))
    return;
  for (auto [Governing, Next] : llvm::zip(Run, Run.drop_front())) {
    if (!isa<IfStmt>(Governing) && !isLoop(Governing))
      return;
    Span Gap{Text.extentOf(Governing).End, Text.extentOf(Next).Begin};
    if (Gap.Begin > Gap.End ||
        !Text.buffer().slice(Gap.Begin, Gap.End).trim(' ').empty())
      return;
    Changes.push_back({Gap, "\n", Next->getBeginLoc()});
  }
}

std::string ExprPrinter::text(Span Whole, ArrayRef<const Stmt *> Roots,
                              Override Own, std::vector<Replacement> Changes) {
  findReplacements(Whole, Roots, nullptr, Own, Changes);
  breakAfterIfsAndLoops(Roots, FE.P.Text, Changes);
  for (const Replacement &Each : InInactiveCode)
    if (Whole.contains(Each.At) &&
        llvm::none_of(Changes, [&](const Replacement &Other) {
          return Other.At.Begin < Each.At.Begin && Each.At.End < Other.At.End;
        }))
      Changes.push_back(Each);
  return FE.Text.copy(Whole, std::move(Changes));
}

std::string ExprPrinter::expression(const Expr *Full, Binding Needed,
                                    Override Own) {
  // A default argument stands outside the body.
  if (!FE.F.parent(Full) && !FE.F.parent(bare(Full)))
    return bound(FE.Text.verbatim(bare(Full)->getSourceRange()),
                 bindingOf(bare(Full)), Needed);
  const Expr *Shown = nullptr;
  Span Whole;
  for (const Expr *E = Full; E; E = unwrapOnce(E)) {
    std::optional<Span> At = FE.Text.exactly(E->getSourceRange());
    // The use of a macro says more than its argument.
    if (At && !(Shown && Shown->getBeginLoc().isMacroID() &&
                At->Begin != Whole.Begin)) {
      Shown = E;
      Whole = *At;
    }
  }
  if (!Shown) {
    SourceLocation Begin = Full->getBeginLoc();
    const SourceManager &SM = FE.RC.sources();
    FE.RC.expand(Begin.isFileID() ? SM.getExpansionLoc(Full->getEndLoc())
                 : SM.isMacroArgExpansion(Begin) ? SM.getExpansionLoc(Begin)
                                                 : Begin);
    return "";
  }
  std::vector<Replacement> Changes;
  findReplacements(Whole, {Shown}, bare(Full), Own, Changes);
  Binding Has = bindingOf(isa<ParenExpr>(Shown->IgnoreImplicit())
                              ? Shown->IgnoreImplicit()
                              : bare(Shown));
  std::string Text = FE.Text.copy(Whole, std::move(Changes));
  if (StringRef(Text).starts_with("*"))
    Has = std::min(Has, Binding::Prefix);
  return bound(std::move(Text), Has, Needed);
}

std::optional<std::string> ExprPrinter::argumentList(const Value &Of) {
  if (Of.Is != Value::Kind::Source)
    return std::nullopt;
  const Expr *E = Of.E->IgnoreImplicit();
  if (const auto *Copy = dyn_cast<CXXConstructExpr>(E);
      Copy && Copy->isElidable() && Copy->getParenOrBraceRange().isInvalid())
    E = bare(E);
  SourceRange Range;
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E);
      Construct && !isa<CXXTemporaryObjectExpr>(E)) {
    Range = Construct->getParenOrBraceRange();
    if (Range.isInvalid() && writtenArguments(E).empty())
      return "()";
  } else if (const auto *List = dyn_cast<CXXParenListInitExpr>(E)) {
    Range = {List->getBeginLoc(), List->getEndLoc()};
  } else if (isa<InitListExpr, ParenListExpr>(E)) {
    Range = E->getSourceRange();
  }
  if (Range.isInvalid())
    return isa<InitListExpr>(bare(E))
               ? std::optional(expression(Of.E, Binding::Any))
               : std::nullopt;
  if (!FE.F.parent(E))
    return FE.Text.verbatim(Range);
  std::optional<Span> Whole = FE.Text.exactlyOrExpand(Range);
  return Whole ? text(*Whole, SmallVector<const Stmt *, 4>(E->children())) : "";
}

std::string ExprPrinter::unevaluated(const Expr *E) {
  llvm::SaveAndRestore Mode(Unevaluated, true);
  return expression(E, Binding::Any);
}

std::string ExprPrinter::hoisted(const DeclStmt *Declaration) {
  checkHoisting(Declaration, FE.P, FE.RC);
  llvm::SaveAndRestore Mode(Unevaluated, true);
  llvm::SaveAndRestore Above(FE.Declare.MayUseAliases, false);
  std::optional<Span> Whole = FE.Text.exactly(Declaration);
  if (!Whole)
    FE.RC.expand(Declaration->getBeginLoc());
  return Whole ? text(FE.Text.withTrailingComment(*Whole), {Declaration}) : "";
}

} // namespace clang::unrecurse
