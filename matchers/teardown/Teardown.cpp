#include "matchers/teardown/TeardownContext.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

bool runsThroughDestructor(const Group &G) {
  return llvm::any_of(G.Patterns, llvm::IsaPred<CXXDestructorDecl>);
}

static bool mayThrowOnDestruction(QualType T);

static bool mayThrowOnDestruction(const CXXRecordDecl *Class) {
  if (const CXXDestructorDecl *Destructor = Class->getDestructor()) {
    const auto *Prototype = Destructor->getType()->castAs<FunctionProtoType>();
    if (!isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()))
      return !Prototype->isNothrow();
  }
  return llvm::any_of(Class->fields(), [](const FieldDecl *Field) {
    return mayThrowOnDestruction(Field->getType());
  });
}

static bool mayThrowOnDestruction(QualType T) {
  const CXXDestructorDecl *Destructor = destructorOf(T);
  return Destructor && mayThrowOnDestruction(Destructor->getParent());
}

static void checkClass(const CXXRecordDecl *Class, const TeardownContext &S,
                       Verdict &Outcome) {
  SourceLocation Where = Class->getLocation();
  ClassUsageIndex::Classes Instances = S.Usage.instancesOf(Class);
  if (!Class->getLangOpts().CPlusPlus11)
    Outcome.refuse(Where, "the new destructor needs C++11",
                   "compile as C++11 or later");
  if (nameOf(Class).empty())
    Outcome.refuse(Where, "the class has no name to give a destructor",
                   "name it");
  if (llvm::count_if(Class->methods(), llvm::IsaPred<CXXDestructorDecl>) > 1)
    Outcome.refuse(Where, "the class has several constrained destructors");
  if (const CXXDestructorDecl *Destructor = ownerFor(Class).Destructor;
      Destructor && !S.TheUnit.Assume.PlainValues &&
      llvm::any_of(S.Usage.Configs.of(Destructor).Unseen,
                   [](const UnseenCode &Each) {
                     return Each.Is == UnseenCode::Kind::Macro;
                   }))
    Outcome.refuse(Destructor->getLocation(),
                   "a macro in the destructor may have effects in another "
                   "configuration",
                   "pass --assume=plain-values if their order does not matter");
  checkOtherMembers(Class, S.fieldsOnCycle(Class), S, Outcome);
  if (Instances.empty())
    Outcome.refuse(Where,
                   "the template is never instantiated here, so what its "
                   "destructor does is unknown",
                   "run on a file that uses it");
  for (const CXXRecordDecl *Instance : Instances)
    if (mayThrowOnDestruction(Instance))
      Outcome.refuse(Where, "its destructor may throw", "make it noexcept");
}

/// The place at which the bodies of the members of \p Class are compiled.
static SourceLocation endOfOutermost(const CXXRecordDecl *Class) {
  while (const auto *Outer = dyn_cast<CXXRecordDecl>(Class->getLexicalParent()))
    Class = Outer;
  return Class->getEndLoc();
}

/// A class that \p T owns, and that a file with \p Owner may lack. With
/// \p AtOnce, the rest of that file comes too late.
static const CXXRecordDecl *
findIncomplete(QualType T, const CXXRecordDecl *Owner, bool AtOnce) {
  if (isStdValue(T) || stdClassName(T) == "unique_ptr") {
    for (QualType Part : typeArguments(T))
      if (const CXXRecordDecl *Found = findIncomplete(Part, Owner, AtOnce))
        return Found;
    return nullptr;
  }
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || isInSystemHeader(Class) || T->isDependentType())
    return nullptr;
  const SourceManager &SM = Owner->getASTContext().getSourceManager();
  SourceLocation Defined =
      SM.getExpansionLoc(writtenClass(Class)->getLocation());
  SourceLocation Used = SM.getExpansionLoc(endOfOutermost(Owner));
  bool Complete = writtenClass(Class)->hasDefinition() &&
                  ((!AtOnce && SM.isWrittenInSameFile(Defined, Used)) ||
                   SM.isBeforeInTranslationUnit(Defined, Used));
  return Complete ? nullptr : Class;
}

/// Clang instantiates a constexpr function where it is first named, and not at
/// the end of the file.
static bool isCompiledAtOnce(const FieldDecl *Field) {
  return !Field->getParent()->isDependentType() &&
         hasConstexprDestructor(Field->getType()->getAsCXXRecordDecl());
}

/// An implicit destructor is compiled only where it is used; a written one is
/// compiled wherever its class is.
static void checkCompleteness(const Owner &Node, Verdict &Outcome) {
  for (const FieldDecl *Field : Node.Class->fields())
    if (const CXXRecordDecl *Missing = findIncomplete(
            Field->getType(), Node.Class, isCompiledAtOnce(Field)))
      Outcome.refuse(Field->getLocation(),
                     "'" + Missing->getName() +
                         "' is incomplete where the destructor would stand",
                     "declare the destructor, and default it in a source file");
}

static void checkBody(const Owner &Node, Verdict &Outcome) {
  const Stmt *Body = Node.Destructor->getBody();
  if (!Body || isa<CXXTryStmt>(Body))
    return Outcome.refuse(Node.Destructor->getLocation(),
                          Body ? "its body is a function-try-block"
                               : "its destructor is defined in another file",
                          Body ? "move the try into the body"
                               : "run on that file");
  walk(Body, [&](const Stmt *S) {
    if (isa<ReturnStmt, GotoStmt>(S))
      Outcome.refuse(S->getBeginLoc(),
                     "the destructor may jump past the place for the loop",
                     "use an if statement instead");
    return !isa<LambdaExpr>(S);
  });
}

/// Before C++23, a constexpr function cannot have a smart pointer as a local.
static bool mayBeConstexpr(Teardown::Method How, const TeardownContext &S) {
  return How != Teardown::Method::Sequence ||
         S.TheUnit.Ctx.getLangOpts().CPlusPlus23;
}

static bool isWrittenConstexpr(const Owner &Node) {
  return Node.Destructor && Node.Destructor->isConstexprSpecified();
}

/// Other files may give a template's payloads a constexpr destructor.
static bool needsConstexpr(const Owner &Node, const TeardownContext &S) {
  ClassUsageIndex::Classes Instances = S.Usage.instancesOf(Node.Class);
  bool IsOpen = S.Usage.isVisibleElsewhere(Node.Class);
  if (!Node.Class->isDependentType() || !IsOpen)
    return llvm::any_of(Instances, [&](const CXXRecordDecl *Each) {
      return hasConstexprDestructor(Each) &&
             (IsOpen ? Each->isLiteral()
                     : S.Usage.isInConstantExpression(Each));
    });
  return llvm::all_of(Node.Class->fields(), [&](const FieldDecl *Field) {
    const CXXDestructorDecl *Own =
        destructorOf(fieldIn(Instances[0], Field)->getType());
    return !Own || hasConstexprDestructor(Own->getParent()) ||
           (Field->getType()->isDependentType() &&
            !llvm::is_contained(Node.Links, Field));
  });
}

static void complete(Owner &Node, Teardown::Method How,
                     const TeardownContext &S, Verdict &Outcome) {
  if (Node.Destructor && !Node.Destructor->isDefaulted())
    return checkBody(Node, Outcome);
  if (!Node.Destructor)
    Node.Declared =
        membersToDeclare(Node.Class, S.Usage, S.TheUnit.Code, Outcome);
  if (Node.Destructor && Node.Destructor->isOutOfLine())
    return;
  checkCompleteness(Node, Outcome);
  Node.NeedsConstexpr = mayBeConstexpr(How, S) && needsConstexpr(Node, S);
}

static std::optional<ObservableEffect>
findObservableEffect(const TeardownContext &S) {
  DestructorPurity Purity = S.purity();
  for (const CXXRecordDecl *Class : S.Classes)
    for (const CXXRecordDecl *Variant : S.variantsOf(Class))
      if (std::optional<ObservableEffect> Effect = Purity.ofClass(Variant))
        return Effect;
  return std::nullopt;
}

static Teardown choose(const TeardownContext &S, Verdict &Outcome) {
  Verdict OnLoop;
  if (std::optional<Teardown> Loop = planUnlinkingLoop(S, OnLoop);
      Loop &&
      (mayBeConstexpr(Loop->How, S) || !isWrittenConstexpr(Loop->Owners[0])))
    return *Loop;
  std::optional<ObservableEffect> Effect = findObservableEffect(S);
  if (!Effect)
    return planDisposal(S, Outcome);
  if (const std::optional<Refusal> &Why = OnLoop.refusal())
    Outcome.refuse(Why->Where, Why->Reason, Why->Advice);
  Outcome.refuse(
      Effect->Where,
      Effect->What + ", and no loop over these links keeps the order "
                     "in which the nodes end",
      Effect->IsInValue
          ? "pass --assume=plain-values if that order does not matter"
          : "unlink the nodes in a loop before they are destroyed, "
            "unless that is done already");
  return {};
}

Teardown planTeardown(const Group &G, Unit &TheUnit, Verdict &Outcome) {
  TeardownContext S(G, TheUnit);
  for (const CXXRecordDecl *Class : S.Classes)
    checkClass(Class, S, Outcome);
  if (Outcome.refused())
    return {};
  Teardown Plan = choose(S, Outcome);
  for (Owner &Node : Plan.Owners)
    complete(Node, Plan.How, S, Outcome);
  return Plan;
}

} // namespace clang::unrecurse
