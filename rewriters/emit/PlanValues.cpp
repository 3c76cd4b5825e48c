// The part of ExprPrinter that writes the values which a plan makes up: nodes
// with holes, their links, and the tests that precede a call.
#include "matchers/ast/Types.h"
#include "rewriters/emit/FunctionEmitter.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// Declares \p Declarator with the type of a link: that of the result, or of
/// its parts.
static std::string linkType(FunctionEmitter &FE, StringRef Declarator = "") {
  return FE.P.Added.size() == 2 ? FE.Declare.object(*FE.P.Added[0], Declarator)
                                : FE.Declare.likeResult(Declarator);
}

static bool hasConstructorTemplate(const CXXRecordDecl *Class) {
  return llvm::any_of(Class->decls(), [](const Decl *Member) {
    return isa<FunctionTemplateDecl>(Member) &&
           isa<CXXConstructorDecl>(Member->getAsFunction());
  });
}

static bool isOverloaded(const CallExpr *Helper) {
  const Expr *Name = bare(Helper->getCallee());
  if (const auto *Member = dyn_cast<MemberExpr>(Name))
    return Member->hadMultipleCandidates();
  const auto *Ref = dyn_cast<DeclRefExpr>(Name);
  return Ref && Ref->hadMultipleCandidates();
}

/// The null link of a new node. It gets a type where a bare `nullptr` could
/// change deduction or overload resolution.
static std::string emptyRest(FunctionEmitter &FE, const PostCallOp &Work) {
  const auto *Helper = dyn_cast<CallExpr>(Work.Whole);
  const FunctionDecl *Callee = Helper ? Helper->getDirectCallee() : nullptr;
  const CXXRecordDecl *Class = Work.Node->getAsCXXRecordDecl();
  bool Deduces =
      Helper && stdCallee(Helper).empty() &&
      (!Callee || Callee->getPrimaryTemplate() || isOverloaded(Helper));
  auto TakesArguments = [](const CXXConstructorDecl *Each) {
    return Each->isUserProvided() && Each->getNumParams() > 0 &&
           !Each->isCopyOrMoveConstructor();
  };
  bool Overloaded = Class && llvm::count_if(Class->ctors(), TakesArguments) > 1;
  if (!Deduces && !Overloaded && !(Class && hasConstructorTemplate(Class)))
    return FE.Lang.null();
  return Work.Link->getType()->isPointerType()
             ? FE.Lang.cast(linkType(FE), FE.Lang.null())
             : linkType(FE) + "()";
}

std::string nodeWithoutRest(FunctionEmitter &FE, const Expr *Whole,
                            ArrayRef<PostCallOp> Fills) {
  auto WithoutRest = [&](const Stmt *S) -> std::optional<Replacement> {
    for (const PostCallOp &Work : Fills)
      if (const auto *Parens = dyn_cast<ParenExpr>(S);
          (Parens && S->getBeginLoc().isFileID() ? bare(Parens) : S) ==
          bare(Work.Rest))
        if (auto At = FE.Text.exactlyOrExpand(S->getSourceRange()))
          return Replacement{*At, emptyRest(FE, Work), S->getBeginLoc()};
    return std::nullopt;
  };
  return FE.Print.expression(Whole, Binding::Argument, WithoutRest);
}

std::string ExprPrinter::link(const std::string &Owner,
                              const PostCallOp &Fill) {
  QualType Pointee = linkedType(Fill.Link->getType());
  std::string Name = Fill.Link->getName().str();
  if (FE.F.decl()->isDependentContext() ||
      isSameUnqualified(Fill.Node, Pointee))
    return Owner + "->" + Name;
  QualType Made =
      Pointee.isConstQualified() ? Fill.Node.withConst() : Fill.Node;
  StringRef Pointer = Owner;
  if (Pointer.starts_with("(*") && Pointer.count('(') == 1)
    Pointer = Pointer.drop_front().drop_back();
  return FE.Lang.cast(FE.Types.spell(Made, "&").value_or(""), "*" + Pointer) +
         "." + Name;
}

std::string ExprPrinter::addressOfLink(const std::string &Owner,
                                       const PostCallOp &Fill) {
  std::string Address = "&" + link(Owner, Fill);
  return linkedType(Fill.Link->getType()).isConstQualified()
             ? FE.Lang.cast(linkType(FE, "*"), Address, "const_cast")
             : Address;
}

/// Whether arithmetic needs no parentheses in place of \p Ref.
static bool isCompared(const DeclRefExpr *Ref, const Function &F) {
  const auto *Above = dyn_cast<BinaryOperator>(F.writtenParent(Ref));
  return Above && Above->isComparisonOp();
}

std::optional<std::string> ExprPrinter::substitute(const DeclRefExpr *Ref) {
  const auto *Parameter =
      Ref && Substituting ? dyn_cast<ParmVarDecl>(Ref->getDecl()) : nullptr;
  if (!Parameter || Parameter->getDeclContext() != FE.F.decl())
    return std::nullopt;
  const Expr *Argument =
      Substituting->Arguments[Parameter->getFunctionScopeIndex()];
  const auto *Binary = dyn_cast<BinaryOperator>(bare(Argument));
  bool IsArithmetic =
      Binary && (Binary->isAdditiveOp() || Binary->isMultiplicativeOp());
  llvm::SaveAndRestore Inside(Substituting, {});
  // An owner is tested as well as its pointer.
  const auto *Get = dyn_cast<CXXMemberCallExpr>(bare(Argument));
  if (Get && nameOf(Get->getMethodDecl()) == "get" &&
      !ownedType(Get->getImplicitObjectArgument()->getType()).isNull() &&
      FE.F.instantiationsOf(Ref)[0].Full->getType()->isBooleanType())
    return expression(Get->getImplicitObjectArgument(), Binding::Prefix);
  return value(FE.P.valueOf(Argument), IsArithmetic && isCompared(Ref, FE.F)
                                           ? Binding::Argument
                                           : Binding::Postfix);
}

std::string ExprPrinter::anyPointer(const CallSite &Site) {
  SmallVector<std::string, 2> Pointers;
  for (auto [Index, Argument] : llvm::enumerate(Site.Arguments))
    if (FE.P.parameter(Index).Decl->getType()->isPointerType() &&
        !passesOn(FE.F, Site, Index))
      Pointers.push_back(value(FE.P.valueOf(Argument), Binding::Prefix));
  return llvm::join(Pointers, " || ");
}

std::string ExprPrinter::planValue(const Value &Of, Binding Needed) {
  using Kind = Value::Kind;
  switch (Of.Is) {
  case Kind::Null:
    return FE.Lang.null();
  case Kind::Node:
    return nodeWithoutRest(FE, Of.E, FE.P.Flow->Fills.at(Of.E));
  case Kind::Link:
    return linkedType(Of.To->Fill->Link->getType()).isConstQualified()
               ? bound("*" + addressOf(Of), Binding::Prefix, Needed)
               : link(value(Of.To->Owner, Binding::Postfix), *Of.To->Fill);
  case Kind::Sum:
    return object(*Of.V) + (Of.Offset ? " + " + llvm::itostr(Of.Offset) : "");
  case Kind::Differs:
    return object(*Of.V) + (Of.Negated ? " == " : " != ") +
           expression(Of.E, Binding::Prefix);
  case Kind::Matches:
    return expression(Of.E, Binding::Prefix) + (Of.Negated ? " != " : " == ") +
           expression(Of.Case->getLHS(), Binding::Prefix);
  case Kind::Substituted: {
    llvm::SaveAndRestore AtCall(Substituting, Of.Site);
    return Of.Negated ? negation(Value::of(Of.E).negated(), Needed)
                      : expression(Of.E, Needed);
  }
  case Kind::AnyPointer:
    return anyPointer(*Of.Site);
  default:
    assert(StackTest && "only a writer of frames has a stack");
    return StackTest(Of);
  }
}

} // namespace clang::unrecurse
