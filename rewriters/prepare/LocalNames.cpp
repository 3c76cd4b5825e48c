// Resolves the name conflicts that keep a declaration from being hoisted, by
// renaming it or by qualifying the names that it would hide.
#include "matchers/lowering/StorageKinds.h"
#include "rewriters/prepare/Hoisting.h"
#include "rewriters/prepare/Prepare.h"
#include "rewriters/text/Naming.h"

namespace clang::unrecurse {

namespace {

class ConflictResolver {
public:
  ConflictResolver(const Function &F, RewriteContext &RC,
                   std::vector<Edit> &Edits)
      : F(F), Text(F), Index(F, Text, RC), RC(RC), Edits(Edits) {}

  /// Adds the edits for the conflicts of \p D, which \p In declares. Returns
  /// false if no edits can resolve them.
  bool resolve(const NamedDecl *D, const DeclStmt *In);

private:
  std::optional<SmallVector<const Occurrence *>> usesOf(const NamedDecl *D,
                                                        const DeclStmt *In);
  bool rename(const NamedDecl *D, const DeclStmt *In);
  bool removeUsing(const UsingDecl *Using, const DeclStmt *In);
  Edit edit(Span At, const Twine &New) const {
    return RC.editAt(Text.locationOf(At.Begin), At.End - At.Begin, New.str());
  }

  const Function &F;
  BodyText Text;
  NameIndex Index;
  RewriteContext &RC;
  std::vector<Edit> &Edits;
};

} // namespace

/// The occurrences that name \p D. None if one of them cannot be edited, or may
/// name something else.
std::optional<SmallVector<const Occurrence *>>
ConflictResolver::usesOf(const NamedDecl *D, const DeclStmt *In) {
  Span Scope = Index.scopeOf(D, In);
  for (const Decl *Other : F.decl()->decls())
    if (const auto *Class = dyn_cast<RecordDecl>(Other);
        Class && Class != D &&
        Scope.contains(Text.extentOf(Class->getLocation()).Begin) &&
        !Class->lookup(D->getDeclName()).empty())
      return std::nullopt;
  SmallVector<const Occurrence *> Uses;
  for (const Occurrence &Each : Index.occurrences()) {
    if (Each.Name != D->getNameAsString() ||
        (Each.Meant != D && !Scope.contains(Each.At.Begin)))
      continue;
    if (Each.InMacro && nameOf(D).empty())
      return std::nullopt;
    if (Each.InMacro)
      RC.expand(Text.locationOf(Each.At.Begin));
    else if (Each.Ref && Text.isStringified(Each.Ref->getLocation()))
      RC.expand(RC.sources().getExpansionLoc(Each.Ref->getLocation()));
    else
      Uses.push_back(&Each);
  }
  return Uses;
}

bool ConflictResolver::rename(const NamedDecl *D, const DeclStmt *In) {
  std::optional<SmallVector<const Occurrence *>> Uses = usesOf(D, In);
  if (!Uses)
    return false;
  std::string Name = RC.TU.claimName(nameOf(D).str());
  auto Add = [&](Span At) {
    // An inner declaration of the same name may have been renamed with it.
    Edit Change = edit(At, Name);
    if (std::ranges::find(Edits, Change.Offset, &Edit::Offset) == Edits.end())
      Edits.push_back(std::move(Change));
  };
  for (const Occurrence *Each : *Uses)
    Add(Each->At);
  for (const DeclRefExpr *Ref : referencesIn(F.body()))
    if (Ref->hasQualifier() && Ref->getDecl() == D)
      Add(Text.extentOf(RC.sources().getFileLoc(Ref->getLocation())));
  return true;
}

/// Qualifies the uses of \p Using, and drops it.
bool ConflictResolver::removeUsing(const UsingDecl *Using, const DeclStmt *In) {
  std::optional<SmallVector<const Occurrence *>> Uses = usesOf(Using, In);
  if (!Uses || !In->isSingleDecl() || In->getBeginLoc().isMacroID() ||
      !isa<CompoundStmt>(F.parent(In)))
    return false;
  // Qualifying a call turns off argument-dependent lookup, and hides other
  // using-declarations.
  bool Calls = llvm::any_of(Using->shadows(), [](const UsingShadowDecl *Each) {
    return Each->getTargetDecl()->getAsFunction();
  });
  for (const Occurrence *Each : *Uses) {
    const auto *Found =
        Each->Ref ? dyn_cast<UsingShadowDecl>(Each->Ref->getFoundDecl())
                  : nullptr;
    if ((Calls || Each->Meant) && (!Found || Found->getIntroducer() != Using))
      return false;
  }
  StringRef Qualifier = RC.textOf(Using->getQualifierLoc().getSourceRange());
  Edits.push_back(edit(Text.extentOf(In), ""));
  for (const Occurrence *Each : *Uses)
    Edits.push_back(edit(Each->At, Qualifier + Each->Name));
  return true;
}

/// `::a::b::`, under which \p D is found; none unless a namespace declares it.
static std::optional<std::string> qualifierOf(const NamedDecl *D) {
  const DeclContext *Scope = D->getDeclContext()->getRedeclContext();
  if (!Scope->isFileContext() || D->getFriendObjectKind() ||
      D->isLocalExternDecl())
    return std::nullopt;
  std::string Qualifier = "::";
  for (; Scope; Scope = Scope->getParent())
    if (const auto *Space = dyn_cast<NamespaceDecl>(Scope);
        Space && !Space->isAnonymousNamespace() && !Space->isInline())
      Qualifier.insert(0, "::" + Space->getName().str());
  return Qualifier;
}

bool ConflictResolver::resolve(const NamedDecl *D, const DeclStmt *In) {
  auto Conflicts = Index.conflictsOf(D, In);
  if (Conflicts.empty())
    return true;
  const auto *Var = dyn_cast<VarDecl>(D);
  if (isa<TypeDecl, NamespaceAliasDecl, EnumConstantDecl>(D) ||
      (Var && !Var->hasExternalStorage()))
    return !isa<UnresolvedUsingTypenameDecl>(D) && rename(D, In);
  if (const auto *Using = dyn_cast<UsingDecl>(D);
      Using && removeUsing(Using, In))
    return true;
  for (const Occurrence *Each : Conflicts) {
    if (!Each->Ref || Each->InMacro || !RC.Lang.hasNamespaces() ||
        Text.isStringified(Each->Ref->getLocation()))
      return false;
    std::optional<std::string> Qualifier = qualifierOf(Each->Meant);
    if (!Qualifier)
      return false;
    if (Edit Change = edit(Each->At, *Qualifier + Each->Name);
        !llvm::is_contained(Edits, Change))
      Edits.push_back(std::move(Change));
  }
  return true;
}

/// The declarations of \p F that may be hoisted, with the one at \p Culprit.
static SmallVector<const DeclStmt *> mayBeHoisted(const Function &F,
                                                  SourceLocation Culprit) {
  SmallVector<const DeclStmt *> Found;
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *In = dyn_cast<DeclStmt>(S);
        In && canHoist(In, F) &&
        (In->getBeginLoc() == Culprit || F.containsSite(F.parent(In))))
      Found.push_back(In);
    return !isa<LambdaExpr>(S);
  });
  return Found;
}

void prepareLocalNames(const Recursion &Cycle, RewriteContext &RC) {
  if (!RC.Outcome.refused() || RC.Outcome.refusal()->Reason != HoistingConflict)
    return;
  SourceLocation Culprit = RC.Outcome.refusal()->Where;
  std::vector<Edit> Edits;
  for (const Function &F : Cycle.functions()) {
    ConflictResolver Resolver(F, RC, Edits);
    // Innermost first, because an outer scope contains the names of an inner
    // one.
    SmallVector<const DeclStmt *> Declarations = mayBeHoisted(F, Culprit);
    for (const DeclStmt *In : llvm::reverse(Declarations))
      for (const NamedDecl *Each : namesIn(In))
        if (!Resolver.resolve(Each, In) && In->getBeginLoc() == Culprit)
          return;
  }
  if (!RC.Macros.empty())
    return prepareMacros(RC);
  RC.Preparation = std::move(Edits);
  RC.note(Culprit, "names are changed, so that this declaration can move to "
                   "the top of the function");
}

} // namespace clang::unrecurse
